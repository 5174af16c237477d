using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Lowering;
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
        options.Progress("mapping with Yosys");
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
            result = await MeasureAsync(result, words, mapped, new Placer(options, scratch, tools, cancel));
        if (options.Pins is not null && result.Bitstream is null && File.Exists(options.Bitstream))
            _notes.Add($"no bitstream was written; {Paths.Display(options.Bitstream)} is from an earlier run");
        if (harness is { IsOurs: true, Design.Multipliers: { } allowed } && result.MultiplierBlocks > allowed)
            _notes.Add(
                $"it takes more multiplier blocks than the model's {allowed}. Set multiplier_bits to the size of this device's blocks"
            );
        return result with { Notes = _notes.Count > 0 ? _notes : null };
    }

    private async Task<SynthesisResult> MeasureAsync(SynthesisResult result, CellNetlist words, CellNetlist mapped, Placer placer)
    {
        var design = harness.Design;
        Ownership? owners = null;
        if (harness.IsOurs)
        {
            var modules = design.ModulesWithRtl.ToDictionary(module => module, module => ModuleLowering.Lower(design, module));
            owners = new Ownership(design, modules, words);
            result = result with { Units = UnitUse.AllOf(design, modules) is [_, ..] units ? units : null };
        }
        if (options.Estimate)
            result = result with { Estimate = new Estimate(null, [.. Unknown()]) };
        if (options.IsIce40)
            result = await PackAsync(result, mapped, placer);

        var measuring =
            owners is null || options.Estimate ? Task.FromResult<Dictionary<Owner, RuleCost>>([]) : CostsAsync(words, mapped, owners);
        var placing = options.IsIce40 ? TimeAsync(result, mapped, placer) : Task.FromResult(new Timed(result, [], null));
        await Task.WhenAll(measuring, placing);

        var costs = await measuring;
        var timed = await placing;
        var costliestFirst = costs
            .Values.Where(cost => cost.Cells > 0)
            .OrderByDescending(cost => cost.MultiplierBlocks)
            .ThenByDescending(cost => cost.Cells)
            .ThenBy(cost => cost.Line);
        var worst = timed.Design is null ? null : new PathNamer(harness, words, mapped, owners, costs).Worst(timed.Paths, timed.Design);
        result = timed.Result with { Rules = [.. costliestFirst], WorstPaths = worst };
        if (options.Pins is null || options.Bitstream is null || result.Verdict == Verdict.Fail)
            return result;
        await placer.WriteBitstreamAsync(options.Bitstream, design.Workspace);
        return result with { Bitstream = Paths.Display(options.Bitstream) };
    }

    private Task<Dictionary<Owner, RuleCost>> CostsAsync(CellNetlist words, CellNetlist mapped, Ownership owners)
    {
        options.Progress("measuring each rule with Yosys");
        return new RuleCosts(words, mapped, owners).MeasureAsync(options, tools, cancel);
    }

    private IEnumerable<string> Unknown()
    {
        if (options.IsIce40)
        {
            yield return "the clock, and which path limits it: the delays above leave out the wires, which often take longer than the cells";
            yield return "whether the design can be placed and routed";
        }
        if (harness.IsOurs)
            yield return "the cost by rule";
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

    private async Task<SynthesisResult> PackAsync(SynthesisResult result, CellNetlist mapped, Placer placer)
    {
        // nextpnr would crash.
        if (options.Device.Name == "lp384" && mapped.Cells.Exists(cell => cell.IsRam))
            throw new InputException(
                Code.CannotPlace,
                "the design needs a RAM block, and the lp384 has none",
                "Take another --device, or add --no-ram."
            );
        var (logicCells, excess) = await placer.PackAsync(CellMapper.Netlist);
        if (excess.Count > 0 && !options.Estimate)
            throw new NoRoomException([
                Diagnostic.Error(
                    Code.CannotPlace,
                    $"nextpnr cannot place the design: {string.Join("; ", excess)}",
                    "Take a larger --device, or make the design smaller, as by sharing its products with --multipliers."
                ),
            ]);
        return result with
        {
            LogicCells = logicCells,
            Device = $"{options.Device}-{options.PackageOrDefault}",
            OverBudget = excess.Count > 0 ? excess : null,
        };
    }

    private async Task<Timed> TimeAsync(SynthesisResult result, CellNetlist mapped, Placer placer)
    {
        var clockPort = harness.Probes[0].RtlPath;
        var registered = new RegisteredPorts(mapped, clockPort);
        if (options.Estimate)
        {
            options.Progress("timing the cells with nextpnr");
            var unplaced = await placer.TimeUnplacedAsync(registered);
            return new Timed(Bounded(result, unplaced.Megahertz), unplaced.Paths, registered);
        }
        var otherClock = NetlistCheck.OtherClock(mapped, clockPort);
        var isPlain = otherClock is null && result.MultiplierBlocks == 0;
        options.Progress($"placing and routing {Printable.Count(result.LogicCells!.Value, "logic cell")} with nextpnr");
        var timing = await placer.TimeAsync(registered, isPlain);

        var clock = new[] { timing.Megahertz, await ClockOnPinsAsync(placer, isPlain) }.Min();
        if (clock < timing.Megahertz)
            _notes.Add("the clock is that of the placement on your pins, and the longest path that of the placement without them");
        var doubt = otherClock
            ?? (timing.HasLoop ? "a loop without a register runs through a multiplier block, and cannot be timed" : null);
        var isMet = clock >= options.Megahertz;
        result = result with
        {
            MaxMegahertz = clock is null ? null : Math.Floor(clock.Value * 100) / 100,
            MeetsFrequency = options.Megahertz is null || (isMet && doubt is not null) ? null : isMet,
            Inconclusive = doubt,
        };
        return new Timed(result, timing.Paths, registered);
    }

    // Wires only add to the delays, so a clock can be ruled out, and never confirmed.
    private SynthesisResult Bounded(SynthesisResult result, double? bound)
    {
        result = result with
        {
            Estimate = result.Estimate! with { MegahertzBound = bound is null ? null : Math.Ceiling(bound.Value * 100) / 100 },
        };
        return options.Megahertz is null ? result
            : bound < options.Megahertz ? result with { MeetsFrequency = false }
            : result with
            {
                Inconclusive = $"only placing can tell whether the design meets {options.Megahertz} MHz. Leave --estimate out",
            };
    }

    // On the user's pins the design is placed anew, and that placement must meet the clock as well.
    private async Task<double?> ClockOnPinsAsync(Placer placer, bool isPlain)
    {
        if (options.Pins is null)
            return null;
        options.Progress("placing and routing on the pins");
        var (timing, warnings) = await placer.PlaceOnPinsAsync(CellMapper.Netlist, isPlain, optionalPort: harness.Design.StepDone?.Name);
        _notes.AddRange(warnings.Take(MostPinWarnings));
        if (warnings.Count > MostPinWarnings)
            _notes.Add($"{options.Pins.Path}: and {Printable.Count(warnings.Count - MostPinWarnings, "more warning")}");
        return timing.Megahertz;
    }

    private sealed record Timed(SynthesisResult Result, IEnumerable<PlacedPath> Paths, RegisteredPorts? Design);
}
