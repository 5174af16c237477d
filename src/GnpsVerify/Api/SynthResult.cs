using System.Text.Json;
using GnpsVerify.Reports;
using GnpsVerify.Synthesis;

namespace GnpsVerify;

/// <summary>What a design costs on an FPGA, and whether that is within its budget.</summary>
public sealed class SynthResult
{
    private readonly SynthesisResult _result;

    internal SynthResult(SynthesisResult result, double? wantedMegahertz)
    {
        _result = result;
        Units = [.. result.Units?.Select(unit => new SynthUnit(unit)) ?? []];
        WorstPaths = [.. result.WorstPaths?.Select(path => new SynthPath(path)) ?? []];
        Report = MemberNames.In(
            $"{TextReport.Label(result.Verdict)} {result.Model} for {result.Target}\n{SynthesisText.Body(result, wantedMegahertz)}"
        );
    }

    /// <summary>It is undecided if the clock that was found may be too high.</summary>
    public Outcome Outcome => Enum.Parse<Outcome>(_result.Verdict.ToString());

    /// <summary>The number of LUTs.</summary>
    public int Luts => _result.Luts;

    /// <summary>The number of flip-flops.</summary>
    public int FlipFlops => _result.FlipFlops;

    /// <summary>The number of multiplier blocks.</summary>
    public int MultiplierBlocks => _result.MultiplierBlocks;

    /// <summary>The number of RAM blocks.</summary>
    public int RamBlocks => _result.RamBlocks;

    /// <summary>The number of logic cells, for an iCE40.</summary>
    public int? LogicCells => _result.LogicCells;

    /// <summary>The highest clock, if it was placed and has a path to time.</summary>
    public double? MaxMegahertz => _result.MaxMegahertz;

    /// <summary>In an estimate, the clock with wires that take no time. No placement reaches it.</summary>
    public double? MegahertzBound => _result.Estimate?.MegahertzBound;

    /// <summary>The longest paths to up to ten signals, the longest first. In an estimate they have no delay of wires.</summary>
    public IReadOnlyList<SynthPath> WorstPaths { get; }

    /// <summary>The units that the cycles of a scheduled step share.</summary>
    public IReadOnlyList<SynthUnit> Units { get; }

    /// <summary>The full report, as the command line prints it.</summary>
    public string Report { get; }

    /// <summary>Throws for every outcome but a pass.</summary>
    /// <exception cref="VerificationException">With the full report as its message.</exception>
    public void ThrowIfNotPassed()
    {
        if (Outcome != Outcome.Pass)
            throw new VerificationException(Report);
    }

    /// <summary>The figures as the command line's JSON has them.</summary>
    public string ToJson() => JsonSerializer.Serialize(_result, ReportJson.Default.SynthesisResult) + "\n";

    /// <summary>The full report.</summary>
    public override string ToString() => Report;
}
