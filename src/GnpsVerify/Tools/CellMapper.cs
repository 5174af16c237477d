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
    private const string ToBlock = "techmap -map +/ice40/dsp_map.v";
    private const string PiecePrefix = "gnps_piece_";

    // The sums of a wide product's pieces are made too wide.
    private static readonly string[] Trimming =
    [
        "select a:mul2dsp",
        "setattr -unset mul2dsp",
        "opt_expr -fine",
        "wreduce",
        "select -clear",
    ];

    /// <summary>Leaves the <see cref="Netlist"/> in the scratch folder, between two lists of commands. It returns the blocks that all products would take.</summary>
    public async Task<int> MapAsync(YosysDesign design, string top, string[] before, string[] after)
    {
        Task RunAsync(string[] script) => Yosys.RunOrThrowAsync(tools, scratch, design, [.. before, .. script], cancel);
        Task FinishAsync(string[] synthesis) => RunAsync([.. synthesis, Yosys.RemoveRemarks, $"write_json {Netlist}", .. after]);

        List<string> wanted = [];
        if (blocks > 0)
        {
            // Newer versions cannot write the library's cells with their bodies.
            await RunAsync([.. Split(top), $"{ToBlock} t:{Piece}", .. Trimming, "opt", "blackbox =A:whitebox", $"write_json {Pieces}"]);
            wanted = CostliestFirst(YosysItem.ModulesIn(scratch[Pieces]).First(module => module.Name == top));
        }
        if (wanted.Count <= blocks)
            await FinishAsync(["proc", Yosys.RemoveRemarks, $"synth_{target}{Flags} -top \\{top}"]);
        else
            await FinishAsync([.. Split(top), .. GiveBlocks(wanted.Take(blocks).Where(IsPiece)), $"synth_ice40 -top \\{top} -run coarse:"]);
        return wanted.Count;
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
            $"rename -enumerate -pattern {PiecePrefix}% t:{Piece}",
        ];

    private static string[] GiveBlocks(IEnumerable<string> pieces) =>
        [
            .. pieces.Select(piece => $"{ToBlock} c:{piece}"),
            // No piece is this wide, so each of the others becomes a plain product again, with its signs put right.
            $"chtype -map {Piece} $__mul",
            $"{Splitting} -D DSP_A_MINWIDTH=17",
            .. Trimming,
            "ice40_dsp",
            "chtype -set $mul t:$__soft_mul",
        ];

    // The name goes into a script, so that of a user's cell must not pass for one.
    private static bool IsPiece(string name) =>
        name.StartsWith(PiecePrefix, StringComparison.Ordinal) && name[PiecePrefix.Length..].All(char.IsAsciiDigit);

    // Blocks that the RTL instantiates come first. Among equals the place in the RTL decides, so that two mappings of a design agree.
    private static List<string> CostliestFirst(YosysItem module)
    {
        var pins = module.All("cells").SelectMany(cell => cell.All("connections")).Concat(module.All("ports"));
        var read = pins.SelectMany(pin => pin.Nets).CountBy(net => net).Where(uses => uses.Value > 1).Select(uses => uses.Key).ToHashSet();
        return
        [
            .. module
                .All("cells")
                .Where(cell => cell.Type == Block)
                .OrderByDescending(cell => IsPiece(cell.Name) ? BitProducts(cell, read) : int.MaxValue)
                .ThenBy(cell => cell.Text("attributes", "src"), StringComparer.Ordinal)
                .Select(cell => cell.Name),
        ];
    }

    // Logic needs a gate and an adder for each pair of bits, but for zeros, copies of the sign, and pairs above the bits that are read.
    private static int BitProducts(YosysItem piece, HashSet<int> read)
    {
        int[] Nets(string pin) => piece.Find("connections", pin)!.Value.Nets;
        List<int> Places(int[] nets)
        {
            var signPlace = Array.FindLastIndex(nets, net => net != nets[^1]) + 1;
            return [.. Enumerable.Range(0, signPlace + 1).Where(place => nets[place] > 0)];
        }

        var highest = Array.FindLastIndex(Nets("O"), read.Contains);
        var second = Places(Nets("B"));
        return Places(Nets("A")).Sum(first => second.Count(place => first + place <= highest));
    }
}
