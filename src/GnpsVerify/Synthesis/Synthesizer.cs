using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Tools;

namespace GnpsVerify.Synthesis;

/// <summary>Synthesis with Yosys and, for iCE40, placing and routing with nextpnr and a bitstream from icepack.</summary>
internal sealed class Synthesizer(RtlHarness harness, SynthesisOptions options, Toolbox tools, CancellationToken cancel)
{
    private const int MostPinWarnings = 10;

    private readonly List<string> _notes = [];

    public async Task<SynthesisResult> RunAsync()
    {
        if (!options.IsIce40 && (options.Megahertz is not null || options.Pins is not null))
            throw new InputException(Code.Usage, "--freq and --pins need nextpnr, which is used for iCE40 only", "Use --target ice40.");
        using var scratch = new ScratchFolder();
        var device = options.IsIce40 ? options.Device : null;
        var wantedBlocks = await new Mapping(harness, scratch, tools, cancel).MapAsync(options.Target, device);
        if (wantedBlocks > device?.MultiplierBlocks)
            _notes.Add(
                $"the products would take {wantedBlocks} multiplier blocks, and the {device} has {device.MultiplierBlocks}, so the smallest are built of logic cells"
            );

        var words = new CellNetlist(scratch[Mapping.Words], harness.Top);
        var mapped = new CellNetlist(scratch[CellMapper.Netlist], harness.Top);
        var written = new CellNetlist(scratch[Mapping.Written], harness.Top);
        var result = Counted(mapped, written) with { Fault = NetlistCheck.Fault(words, mapped) };
        if (result.Fault is null)
        {
            var owners = harness.IsOurs
                ? new Ownership(
                    harness.Design,
                    harness.Design.ModulesWithRtl.ToDictionary(m => m, m => Lowering.ModuleLowering.Lower(harness.Design, m)),
                    words
                )
                : null;
            var measuring = owners is null
                ? Task.FromResult<Dictionary<Owner, RuleCost>>([])
                : new RuleCosts(words, mapped, owners).MeasureAsync(options, tools, cancel);
            var placer = new Placer(options, scratch, tools, cancel);
            var placing = options.IsIce40 ? PlaceAsync(result, mapped, placer) : Task.FromResult(new Placed(result, null, null));
            await Task.WhenAll(measuring, placing);

            var costs = await measuring;
            var placed = await placing;
            var costliestFirst = costs
                .Values.Where(cost => cost.Cells > 0)
                .OrderByDescending(cost => cost.MultiplierBlocks)
                .ThenByDescending(cost => cost.Cells)
                .ThenBy(cost => cost.Line);
            var longest = placed.Path is null
                ? null
                : new PathNamer(harness, words, mapped, owners, costs).Name(placed.Path, placed.Design!);
            result = placed.Result with { Rules = [.. costliestFirst], LongestPath = longest };
            if (options.Pins is not null && options.Bitstream is not null && result.Verdict != Verdict.Fail)
            {
                await placer.WriteBitstreamAsync(options.Bitstream, harness.Design.Workspace);
                result = result with { Bitstream = Paths.Display(options.Bitstream) };
            }
        }
        if (options.Pins is not null && result.Bitstream is null && File.Exists(options.Bitstream))
            _notes.Add($"no bitstream was written; {Paths.Display(options.Bitstream)} is from an earlier run");
        return result with { Notes = _notes.Count > 0 ? _notes : null };
    }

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

    private async Task<Placed> PlaceAsync(SynthesisResult result, CellNetlist mapped, Placer placer)
    {
        // nextpnr would crash.
        if (options.Device.Name == "lp384" && mapped.Cells.Exists(cell => cell.IsRam))
            throw new InputException(
                Code.CannotPlace,
                "the design needs a RAM block, and the lp384 has none",
                "Take another --device, or add --no-ram."
            );
        var clockPort = harness.Probes[0].RtlPath;
        var otherClock = NetlistCheck.OtherClock(mapped, clockPort);
        var isPlain = otherClock is null && result.MultiplierBlocks == 0;
        var logicCells = await placer.PackAsync(CellMapper.Netlist);
        var registered = new RegisteredPorts(mapped, clockPort);
        var timing = await placer.TimeAsync(registered, isPlain);

        var clock = new[] { timing.Megahertz, await ClockOnPinsAsync(placer, isPlain) }.Min();
        if (clock < timing.Megahertz)
            _notes.Add("the clock is that of the placement on your pins, and the longest path that of the placement without them");
        var doubt = otherClock
            ?? (timing.HasLoop ? "a loop without a register runs through a multiplier block, and cannot be timed" : null);
        var isMet = clock >= options.Megahertz;
        result = result with
        {
            LogicCells = logicCells,
            Device = $"{options.Device}-{options.PackageOrDefault}",
            MaxMegahertz = clock is null ? null : Math.Floor(clock.Value * 100) / 100,
            MeetsFrequency = options.Megahertz is null || (isMet && doubt is not null) ? null : isMet,
            Inconclusive = doubt,
        };
        return new Placed(result, timing.Longest, registered);
    }

    // On the user's pins the design is placed anew, and that placement must meet the clock as well.
    private async Task<double?> ClockOnPinsAsync(Placer placer, bool isPlain)
    {
        if (options.Pins is null)
            return null;
        var (timing, warnings) = await placer.PlaceOnPinsAsync(CellMapper.Netlist, isPlain, optionalPort: harness.Design.StepDone?.Name);
        _notes.AddRange(warnings.Take(MostPinWarnings));
        if (warnings.Count > MostPinWarnings)
            _notes.Add($"{options.Pins.Path}: and {Printable.Count(warnings.Count - MostPinWarnings, "more warning")}");
        return timing.Megahertz;
    }

    private sealed record Placed(SynthesisResult Result, PlacedPath? Path, RegisteredPorts? Design);
}
