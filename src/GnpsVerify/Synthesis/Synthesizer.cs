using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Tools;

namespace GnpsVerify.Synthesis;

/// <summary>Synthesis with Yosys and, for iCE40, placing and routing with nextpnr and a bitstream from icepack.</summary>
internal sealed class Synthesizer(RtlHarness harness, SynthesisOptions options, Toolbox tools, CancellationToken cancel)
{
    private const string Netlist = "netlist.json";

    public async Task<SynthesisResult> RunAsync()
    {
        if (!options.IsIce40 && (options.Megahertz is not null || options.Pins is not null))
            throw new InputException(null, "--freq and --pins need nextpnr, which is used for iCE40 only", "Use --target ice40.");
        using var scratch = new ScratchFolder();
        var placer = options.IsIce40 ? new Placer(options, scratch, tools, cancel) : null;
        var (usesBlocks, notes) = (options.HasMultiplierBlocks, new List<string>());
        var packed = await MapAsync(scratch, placer, usesBlocks);
        if (packed is { HasTooManyMultipliers: true })
        {
            notes.Add(
                $"the {options.Device} has too few multiplier blocks for this design, so all of its products are built of logic cells"
            );
            packed = await MapAsync(scratch, placer, usesBlocks = false);
        }

        var (words, mapped) = (new CellNetlist(scratch["words.json"], harness.Top), new CellNetlist(scratch[Netlist], harness.Top));
        var owners = harness.IsOurs ? new Ownership(harness.Design, words) : null;
        var measuring = owners is null
            ? Task.FromResult<Dictionary<Owner, RuleCost>>([])
            : RuleCosts.MeasureAsync(words, owners, Yosys.Synthesis(options.Target, "top", usesBlocks), tools, cancel);
        var registered = placer is null ? null : new RegisteredPorts(mapped, harness.Probes[0].RtlPath);
        var timing = placer?.TimeAsync(registered!, mapped.Cells.Exists(cell => cell.IsMultiplier)) ?? Task.FromResult<PlacedPath?>(null);
        await Task.WhenAll(measuring, timing);

        var (costs, path) = (await measuring, await timing);
        var result = Counted(mapped, new CellNetlist(scratch["written.json"], harness.Top)) with
        {
            Rules =
            [
                .. costs
                    .Values.Where(cost => cost.Cells > 0)
                    .OrderByDescending(cost => cost.MultiplierBlocks)
                    .ThenByDescending(cost => cost.Cells)
                    .ThenBy(cost => cost.Line),
            ],
            Notes = notes.Count > 0 ? notes : null,
            LogicCells = packed?.LogicCells,
            LongestPath = path is null ? null : new PathNamer(harness, words, mapped, owners, costs).Name(path, registered!),
        };
        return placer is null ? result : await JudgeAsync(result, 1000 / path?.Nanoseconds, placer);
    }

    private async Task<(int LogicCells, bool HasTooManyMultipliers)?> MapAsync(ScratchFolder scratch, Placer? placer, bool usesBlocks)
    {
        string[] script =
        [
            "design -save elaborated",
            "proc",
            Yosys.RemoveRemarks,
            "flatten",
            "opt",
            "write_json written.json",
            "wreduce",
            "opt",
            "write_json words.json",
            "design -load elaborated",
            .. Yosys.Synthesis(options.Target, harness.Top, usesBlocks),
            $"write_json {Netlist}",
        ];
        await Yosys.RunOrThrowAsync(tools, scratch, harness.ForYosys, script, cancel);
        // nextpnr would crash.
        if (
            options is { IsIce40: true, Device: "lp384" }
            && new CellNetlist(scratch[Netlist], harness.Top).Cells.Exists(cell => cell.IsRam)
        )
            throw new InputException(
                null,
                "the design needs a RAM block, and the lp384 has none",
                "Take another --device, or add --no-ram."
            );
        return placer is null ? null : await placer.PackAsync(Netlist);
    }

    private static SynthesisResult Noted(SynthesisResult result, string note) => result with { Notes = [.. result.Notes ?? [], note] };

    private SynthesisResult Counted(CellNetlist mapped, CellNetlist written) =>
        new(
            harness.Design.Path,
            options.Target,
            mapped.Cells.Count,
            mapped.Cells.Count(cell => cell.IsLut),
            mapped.Cells.Count(cell => cell.IsFlipFlop),
            written.Cells.Count(cell => cell.Type == "$mul"),
            new SortedDictionary<string, int>(mapped.Cells.CountBy(cell => cell.Type).ToDictionary(), StringComparer.Ordinal)
        )
        {
            Rtl = harness.Checked,
            MultiplierBlocks = mapped.Cells.Count(cell => cell.IsMultiplier),
            RamBlocks = mapped.Cells.Count(cell => cell.IsRam),
        };

    // On the user's pins the design is placed anew, and that placement must meet the clock as well.
    private async Task<SynthesisResult> JudgeAsync(SynthesisResult result, double? registered, Placer placer)
    {
        var onPins = options.Pins is null ? null : await placer.PlaceOnPinsAsync(Netlist, optionalPort: harness.Design.StepDone?.Name);
        var clock = new[] { registered, onPins }.Min();
        if (onPins < registered)
            result = Noted(
                result,
                "the clock is that of the placement on your pins, and the longest path that of the placement without them"
            );
        result = result with
        {
            Device = $"{options.Device}-{options.PackageOrDefault}",
            MaxMegahertz = clock is null ? null : Math.Floor(clock.Value * 100) / 100,
            MeetsFrequency = options.Megahertz is null ? null : clock >= options.Megahertz,
        };
        if (options.Pins is null || options.Bitstream is null)
            return result;
        if (result.MeetsFrequency == false)
            return File.Exists(options.Bitstream)
                ? Noted(result, $"no bitstream was written; {Paths.Display(options.Bitstream)} is from an earlier run")
                : result;
        await placer.WriteBitstreamAsync(options.Bitstream);
        return result with { Bitstream = Paths.Display(options.Bitstream) };
    }
}
