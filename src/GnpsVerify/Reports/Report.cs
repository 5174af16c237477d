using System.Text.Json;
using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;
using GnpsVerify.Synthesis;

namespace GnpsVerify.Reports;

/// <summary>The runs of one command, as <c>--json</c> writes them.</summary>
internal sealed record Report([property: JsonPropertyOrder(1)] IReadOnlyList<RunResult> Runs)
{
    public const int CurrentVersion = 1;

    [JsonRequired]
    public int Version { get; init; } = CurrentVersion;

    public Verdict Verdict =>
        Error is not null ? Verdict.Error : Runs.Select(run => run.Verdict).Append(Results.Reasons.VerdictOf(Reasons ?? [])).Max();

    /// <summary>What keeps the whole from passing, beside its runs and its <see cref="Error"/>.</summary>
    public IReadOnlyList<Reason>? Reasons => OrNull(ReasonsOfWhole());

    /// <summary>They stay with the report, so that it is judged by them whenever it is read.</summary>
    public CoverageGates? Gates { get; init; }

    public IReadOnlyList<SkippedTest>? Skipped { get; init; }

    /// <summary>Set if a command had only skipped tests to run.</summary>
    public bool? AllSkipped { get; init; }

    /// <summary>The runs that were due and were not made, as after <c>--fail-fast</c>.</summary>
    public IReadOnlyList<RunId>? NotRun { get; init; }

    [JsonIgnore]
    public bool IsMerged { get; private init; }

    public Shard? Shard { get; init; }

    /// <summary>A fault of the command as a whole.</summary>
    public RunError? Error { get; init; }

    /// <summary>Those that belong to no run, as of a scenario that was left out.</summary>
    public IReadOnlyList<Finding>? Warnings { get; init; }

    /// <summary>What the runs of each model covered together, where there are several or there is a gate.</summary>
    [JsonPropertyOrder(2)]
    public IReadOnlyList<ModelCoverage> Coverage => ModelCoverage.Of(Runs).FindAll(model => model.Runs > 1 || Gates is not null);

    /// <summary>A run's model, with the constants that were set.</summary>
    public static string Title(RunResult run) => run.Model + RunId.Describe(run.Constants);

    public static Report Read(string path, Workspace workspace)
    {
        var json = workspace.ReadAll(path);
        try
        {
            using var document = JsonDocument.Parse(json);
            if (
                document.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("version", out var version)
                && version.ToString() != $"{CurrentVersion}"
            )
                throw new InputException(
                    Code.WrongFile.At(new SourceSpan(path, 1)),
                    $"this report has version {version}, and only version {CurrentVersion} is known",
                    "Use a newer gnps-verify."
                );
            var report = document.Deserialize(ReportJson.Default.Report);
            if (
                report?.Runs is null
                || !report.IsWellFormed()
                || report.Shard is { Count: < 1 or > 1_000_000 }
                || (report is { Runs.Count: 0, Shard: null, Error: null, AllSkipped: not true })
            )
                throw new JsonException("It holds no runs.");
            return report with { Runs = [.. report.Runs.Zip(document.RootElement.GetProperty("runs").EnumerateArray(), AsStored)] };
        }
        catch (JsonException fault)
        {
            throw new InputException(
                Code.WrongFile.At(new SourceSpan(path, fault.LineNumber + 1 ?? 1)),
                $"this is not a report of runs: {fault.Message}",
                "Give a file that --json wrote for verify, test, prove, compare or monitor."
            );
        }
    }

    /// <summary>All runs of the reports; an error if they are shards and do not make up exactly one whole.</summary>
    public static Report Merge(IReadOnlyList<Report> reports)
    {
        var faults = reports.Select(report => report.Error?.Message).OfType<string>().ToList();
        void Refuse(string cause) => faults.Add($"{Diagnostic.Error(Code.BadShards, cause)}");

        var shards = reports.Where(report => report.Shard is not null);
        foreach (var plan in shards.GroupBy(report => (report.Shard!.Plan, report.Shard.Count, report.Shard.Runs)))
        {
            var (given, count) = (plan.CountBy(report => report.Shard!.Index).ToDictionary(), plan.Key.Count);
            var missing = Enumerable.Range(1, count).Where(index => !given.ContainsKey(index)).Select(index => $"{index}/{count}").ToList();
            if (missing.Count > 0)
                Refuse(
                    $"missing shard {Printable.List(missing)} of the list of runs {plan.Key.Plan}. Every shard must be run with the same models and options."
                );
            else if (given.FirstOrDefault(shard => shard.Value > 1).Key is > 0 and var twice)
                Refuse($"shard {twice}/{count} is given twice.");
            else if (plan.Select(report => report.Shard!.Sources).OfType<string>().Distinct().Count() > 1)
                Refuse("the shards were run on different versions of the models, the scenarios or the RTL. Run them all again.");
            else if (plan.Sum(report => report.Runs.Count + (report.NotRun?.Count ?? 0)) is var held && held != plan.Key.Runs)
                Refuse($"the shards hold {held} of {plan.Key.Runs} runs.");
        }
        return new Report([
            .. reports
                .SelectMany(report => report.Runs)
                .OrderBy(run => run.Model, StringComparer.Ordinal)
                .ThenBy(run => run.Seed)
                .ThenBy(run => run.Simulator, StringComparer.Ordinal),
        ])
        {
            IsMerged = true,
            Gates = CoverageGates.Of(reports.Max(report => report.Gates?.MinCoverage), reports.Max(report => report.Gates?.MinReached)),
            Skipped = OrNull(reports.SelectMany(report => report.Skipped ?? []).Distinct()),
            AllSkipped = reports.Max(report => report.AllSkipped),
            NotRun = OrNull(reports.SelectMany(report => report.NotRun ?? [])),
            Warnings = OrNull(reports.SelectMany(report => report.Warnings ?? []).Distinct()),
            Error =
                faults.Count == 0
                    ? null
                    : new RunError(ErrorKind.Input, string.Join('\n', faults), [.. faults.Select(fault => new Finding(fault))]),
        };
    }

    public string ToJson() => JsonSerializer.Serialize(this, ReportJson.Default.Report) + "\n";

    /// <summary>An empty list is left out of the JSON.</summary>
    public static List<T>? OrNull<T>(IEnumerable<T> items) => items.ToList() is [_, ..] some ? some : null;

    private IEnumerable<Reason> ReasonsOfWhole()
    {
        foreach (var reason in Gates?.ReasonsFor(Runs, Skipped ?? []) ?? [])
            yield return reason;
        if (AllSkipped == true)
            yield return new Reason(Verdict.Undecided, new Finding("every test that was chosen is skipped, so none was run"));
        if (NotRun is [_, ..])
        {
            var names = Printable.List(NotRun.Select(run => $"'{run}'"), 4);
            yield return new Reason(
                Verdict.Undecided,
                new Finding(Printable.Line($"{Printable.Count(NotRun.Count, "run")} not made: {names}"))
            );
        }
    }

    // JSON may have null for anything.
    private bool IsWellFormed() =>
        Runs.All(run => run is { Model: not null, Simulator: not null } && (run.Responses ?? []).All(response => response is not null))
        && Runs.SelectMany(run => run.Waveforms ?? []).All(view => view?.IsWellFormed() == true)
        && (NotRun ?? []).All(run => run is { Model: not null, Simulator: not null })
        && (Skipped ?? []).All(test => test is { Model: not null, Test: not null, Reason: not null });

    // A later release may give a verdict for a reason that this one cannot read. The verdict must not get better for that.
    private static RunResult AsStored(RunResult run, JsonElement json)
    {
        // Keys that are absent come back as null, whatever their initial value.
        run = run with { Properties = run.Properties ?? [], Failures = run.Failures ?? [], Warnings = run.Warnings ?? [] };
        var stored = json.TryGetProperty("verdict", out var word)
            ? word.Deserialize(ReportJson.Default.Verdict)
            : throw new JsonException("A run has no verdict.");
        var unknown = new Finding("its report gives no reason for this verdict");
        return stored <= run.Verdict ? run
            : stored == Verdict.Undecided ? run with { Doubts = [unknown.Message] }
            : stored == Verdict.Fail ? run with { Failures = [unknown] }
            : run with { Error = RunError.Of(ErrorKind.Input, [unknown]) };
    }
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    Converters = [
        typeof(SnakeCase<Verdict>),
        typeof(SnakeCase<Origin>),
        typeof(SnakeCase<MonitoredSource>),
        typeof(SnakeCase<ErrorKind>),
        typeof(SnakeCase<PropertyVerdict>),
        typeof(SnakeCase<PointKind>),
        typeof(SnakeCase<Answer>),
        typeof(SnakeCase<RtlKind>),
        typeof(WaveViewOnOneLine),
        typeof(SnakeCase<Shortest>),
    ]
)]
[JsonSerializable(typeof(Report))]
[JsonSerializable(typeof(SynthesisResult))]
[JsonSerializable(typeof(TuningResult))]
internal sealed partial class ReportJson : JsonSerializerContext;
