using System.Text.RegularExpressions;

namespace GnpsVerify;

/// <summary>Messages advise flags of the command line. A caller of the library is told the members that do the same.</summary>
internal static partial class MemberNames
{
    private const string Check = nameof(CheckOptions);
    private const string Load = nameof(ModelOptions);
    private const string Monitor = nameof(MonitorOptions);
    private const string Synth = nameof(SynthOptions);

    public static IReadOnlyDictionary<string, string> ByFlag { get; } =
        new Dictionary<string, string>
        {
            ["--arithmetic exact"] = $"{Load}.{nameof(ModelOptions.ExactArithmetic)}",
            ["--cycles-per-step"] = $"{Load}.{nameof(ModelOptions.CyclesPerStep)}",
            ["--import-path"] = $"{Load}.{nameof(ModelOptions.ImportPaths)}",
            ["--multipliers"] = $"{Load}.{nameof(ModelOptions.Multipliers)}",
            ["--no-ram"] = $"{Load}.{nameof(ModelOptions.Ram)} = false",
            ["--ram"] = $"{Load}.{nameof(ModelOptions.Ram)} = true",
            ["--set"] = $"{Load}.{nameof(ModelOptions.Constants)}",
            ["--cycles"] = $"{Check}.{nameof(CheckOptions.Cycles)}",
            ["--emitted"] = $"{Check}.{nameof(CheckOptions.Emitted)}",
            ["--fail-on-overflow"] = $"{Check}.{nameof(CheckOptions.FailOnOverflow)}",
            ["--input"] = nameof(CheckOptions.InputTable),
            ["--latency"] = $"{Check}.{nameof(CheckOptions.Latency)}",
            ["--map"] = $"{Check}.{nameof(CheckOptions.Map)}",
            ["--min-coverage"] = $"{Check}.{nameof(CheckOptions.MinCoverage)}",
            ["--min-reached"] = $"{Check}.{nameof(CheckOptions.MinReached)}",
            ["--no-jump"] = $"{Check}.{nameof(CheckOptions.Jumps)} = false",
            ["--out"] = $"{Check}.{nameof(CheckOptions.OutputFolder)}",
            ["--period"] = $"{Check}.{nameof(CheckOptions.ClockPeriodNanoseconds)}",
            ["--rtl"] = nameof(CheckOptions.RtlFiles),
            ["--seed"] = nameof(CheckOptions.Seed),
            ["--sim icarus"] = $"{nameof(Simulator)}.{nameof(Simulator.Icarus)}",
            ["--sim verilator"] = $"{nameof(Simulator)}.{nameof(Simulator.Verilator)}",
            ["--stalls"] = $"{Check}.{nameof(CheckOptions.Stalls)}",
            ["--tie"] = $"{Check}.{nameof(CheckOptions.Ties)}",
            ["--timeout"] = $"the option {nameof(CheckOptions.Timeout)}",
            ["--top"] = $"the option {nameof(CheckOptions.Top)}",
            ["--vcd-depth"] = $"{Check}.{nameof(CheckOptions.VcdDepth)}",
            ["--import-timing"] = $"{Monitor}.{nameof(MonitorOptions.Timing)}",
            ["--no-step-column"] = $"{Monitor}.{nameof(MonitorOptions.StepColumn)} = false",
            ["--skip-lines"] = $"{Monitor}.{nameof(MonitorOptions.SkipLines)}",
            ["--steps"] = $"{Monitor}.{nameof(MonitorOptions.Steps)}",
            ["--trace"] = $"{Monitor}.{nameof(MonitorOptions.Trace)}",
            ["--device"] = $"{Synth}.{nameof(SynthOptions.Device)}",
            ["--estimate"] = $"{Synth}.{nameof(SynthOptions.Estimate)}",
            ["--freq"] = $"{Synth}.{nameof(SynthOptions.MinMegahertz)}",
            ["--package"] = $"{Synth}.{nameof(SynthOptions.Package)}",
            ["--target"] = $"{Synth}.{nameof(SynthOptions.Target)}",
            ["--json"] = $"{nameof(CheckResult.ToJson)}()",
        };

    /// <summary>A command that is to be typed stays as it is, and so does what a tool has printed.</summary>
    public static string In(string text) =>
        string.Join('\n', text.Split('\n').Select(line => Quotation().IsMatch(line) ? line : Flag().Replace(line, Member)));

    [GeneratedRegex(@"gnps-verify \S|^\s*(log\s+)?\| ")]
    private static partial Regex Quotation();

    [GeneratedRegex(
        @"(?<![\w'/-])(?<flag>--(sim \w+|arithmetic exact|[a-z]+(-[a-z]+)*))( (?<key>[\w.]+)=(?<value>\w+)| (?<number>\d+)\b)?"
    )]
    private static partial Regex Flag();

    private static string Member(Match written)
    {
        var groups = written.Groups;
        if (!ByFlag.TryGetValue(groups["flag"].Value, out var member))
            return written.Value;
        if (groups["key"].Success)
            return $"{member}[\"{groups["key"]}\"] = {groups["value"]}";
        return groups["number"].Success ? $"{member} = {groups["number"]}" : member;
    }
}
