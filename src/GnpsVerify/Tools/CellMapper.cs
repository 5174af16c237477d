using GnpsVerify.Files;

namespace GnpsVerify.Tools;

/// <summary>
/// Has Yosys map a design to the cells of a family, with at most so many multiplier <paramref name="blocks"/> of an iCE40.
/// Yosys itself gives blocks to all products or to none. Where they are too few, they go to the products that would take the most logic.
/// </summary>
internal sealed class CellMapper(string target, int blocks, ScratchFolder scratch, Toolbox tools, CancellationToken cancel)
{
    public const string Netlist = "netlist.json";

    private const string Block = "SB_MAC16";
    private const string Pieces = "pieces.json";

    // A product, or a part of one, that fits a block.
    private const string Piece = "$__MUL16X16";
    private const string Splitting = $"techmap -map +/mul2dsp.v -D DSP_A_MAXWIDTH=16 -D DSP_B_MAXWIDTH=16 -D DSP_NAME={Piece}";

    /// <summary>Leaves the <see cref="Netlist"/> in the scratch folder, between two lists of commands. It returns the blocks that all products would take.</summary>
    public async Task<int> MapAsync(YosysDesign design, string top, string[] before, string[] after)
    {
        Task RunAsync(string[] script) => Yosys.RunOrThrowAsync(tools, scratch, design, [.. before, .. script], cancel);
        string[] ending = [Yosys.RemoveRemarks, $"write_json {Netlist}", .. after];

        await RunAsync(["proc", Yosys.RemoveRemarks, $"synth_{target}{Flags} -top \\{top}", .. ending]);
        var wanted = blocks == 0 ? 0 : File.ReadLines(scratch[Netlist]).Count(line => line.Contains($"\"type\": \"{Block}\""));
        if (wanted <= blocks)
            return wanted;

        // Newer versions cannot write the library's cells with their bodies.
        await RunAsync([.. Split(top), "blackbox =A:whitebox", $"write_json {Pieces}"]);
        await RunAsync([.. Split(top), .. GiveBlocks(Costliest(top)), $"synth_ice40 -top \\{top} -run coarse:", .. ending]);
        return wanted;
    }

    // The other families use their multiplier blocks unasked.
    private string Flags =>
        target == "xilinx" ? " -flatten -noiopad -noclkbuf"
        : blocks > 0 ? " -dsp"
        : "";

    // This and GiveBlocks are the steps of 'synth_ice40 -dsp', which has no label at which to stop between them.
    private static string[] Split(string top) =>
        [
            "proc",
            Yosys.RemoveRemarks,
            $"synth_ice40 -top \\{top} -run :coarse",
            "opt -nodffe -nosdff",
            "fsm",
            "opt",
            "wreduce",
            "peepopt",
            "opt_clean",
            "share",
            "opt_expr",
            "opt_clean",
            "memory_dff",
            "wreduce t:$mul",
            $"{Splitting} -D DSP_A_MINWIDTH=2 -D DSP_B_MINWIDTH=2 -D DSP_Y_MINWIDTH=11",
            $"rename -hide t:{Piece}",
            $"rename -enumerate -pattern piece_% t:{Piece}",
        ];

    private static string[] GiveBlocks(IEnumerable<string> pieces) =>
        [
            .. pieces.Select(piece => $"techmap -map +/ice40/dsp_map.v c:{piece}"),
            // No piece is this wide, so each of the others becomes a plain product again, with its signs put right.
            $"chtype -map {Piece} $__mul",
            $"{Splitting} -D DSP_A_MINWIDTH=17",
            "select a:mul2dsp",
            "setattr -unset mul2dsp",
            "opt_expr -fine",
            "wreduce",
            "select -clear",
            "ice40_dsp",
            "chtype -set $mul t:$__soft_mul",
        ];

    // Blocks that the RTL instantiates are taken already. Among equals the place in the RTL decides, so that two mappings of a design agree.
    private IEnumerable<string> Costliest(string top)
    {
        var cells = YosysItem.ModulesIn(scratch[Pieces]).First(module => module.Name == top).All("cells").ToList();
        return cells
            .Where(cell => cell.Type == Piece)
            .OrderByDescending(BitProducts)
            .ThenBy(cell => cell.Text("attributes", "src"), StringComparer.Ordinal)
            .Take(blocks - cells.Count(cell => cell.Type == Block))
            .Select(cell => cell.Name);
    }

    // Logic needs a gate and an adder for each pair of bits. Zeros and copies of the sign are not worth counting.
    private static int BitProducts(YosysItem piece)
    {
        int[] Nets(string pin) => piece.Find("connections", pin)!.Value.Nets;
        List<int> Places(int[] nets) =>
            [
                .. Enumerable
                    .Range(0, nets.Length)
                    .Where(place => nets[place] > 0 && (place == 0 || nets[(place - 1)..].Distinct().Count() > 1)),
            ];

        var width = Nets("Y").Length;
        var second = Places(Nets("B"));
        return Places(Nets("A")).Sum(first => second.Count(place => first + place < width));
    }
}
