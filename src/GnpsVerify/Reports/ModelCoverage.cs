using System.Text.Json.Serialization;
using GnpsVerify.Reference;
using GnpsVerify.Results;

namespace GnpsVerify.Reports;

/// <summary>What the runs of one version of a model, with one set of constants, covered together.</summary>
internal sealed record ModelCoverage(string Model, string? ModelDigest, int Runs, Coverage Coverage)
{
    /// <summary>The runs themselves.</summary>
    [JsonIgnore]
    public IReadOnlyList<RunResult> Parts { get; private init; } = [];

    public static List<ModelCoverage> Of(IEnumerable<RunResult> runs)
    {
        var models = runs.Where(run => run.Coverage is not null).GroupBy(KeyOf).Select(Merged).ToList();
        var namesakes = models.ToLookup(model => model.Model);
        return models.ConvertAll(model => namesakes[model.Model].Count() > 1 ? model.WithVersion() : model);
    }

    // A run of an earlier release has only its path, its constants and its number of points to be known by.
    private static (string Model, int Rules, int Comparisons, int States, int? Corners) KeyOf(RunResult run)
    {
        var coverage = run.Coverage!;
        var model = run.ModelDigest ?? $"{run.Model}\n{RunId.Describe(run.Constants)}";
        return (model, coverage.Rules.Total, coverage.Comparisons.Total, coverage.States.Total, coverage.Corners?.Total);
    }

    private static ModelCoverage Merged(IEnumerable<RunResult> same)
    {
        // The paths that are shown are the first run's.
        var runs = same.OrderBy(run => run.Model.Length).ToList();
        var coverage = runs.Select(run => run.Coverage!).Aggregate((all, next) => all.Merge(next));
        return new(Report.Title(runs[0]), runs[0].ModelDigest, runs.Count, coverage) { Parts = runs };
    }

    private ModelCoverage WithVersion() => ModelDigest is null ? this : this with { Model = $"{Model} (version {ModelDigest})" };
}
