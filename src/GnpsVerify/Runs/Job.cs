using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;

namespace GnpsVerify.Runs;

/// <summary>One run to make. Its <paramref name="Id"/> is the same on every machine, and gives the work its simulator and its seed.</summary>
internal sealed record Job(RunId Id, Func<RunId, RunRequest, CancellationToken, Task<RunResult>> Work)
{
    public string Name => $"{Id}";

    /// <summary>The file that its test is in.</summary>
    public string? Scenario { get; init; }

    /// <summary>Set if it stands for a scenario that could not be read.</summary>
    public InputException? Fault { get; init; }

    public Task<RunResult> RunAsync(RunRequest request, CancellationToken cancel) => Work(Id, request, cancel);
}

/// <summary>Makes the jobs on one model. It is loaded once, by the first job that needs it.</summary>
internal sealed class ModelJobs(string model, string? label, LoadOptions load)
{
    private readonly Lazy<Design> _design = new(() => DesignLoader.Load(model, Purpose.Hardware, load));

    /// <summary>Models of one name get labels, so that their files do not meet.</summary>
    public static List<ModelJobs> ForEach(List<string> models, LoadOptions load)
    {
        static string StemOf(string model) => Paths.FileStem(Path.GetFileNameWithoutExtension(model));

        var namesakes = models.ToLookup(StemOf, StringComparer.OrdinalIgnoreCase);
        string? LabelOf(string model) => namesakes[StemOf(model)].Count() > 1 ? $"{StemOf(model)}-{BuildCache.Key([model])[..6]}" : null;

        return [.. models.Select(model => new ModelJobs(model, LabelOf(model), load))];
    }

    public Job On(string tool, long seed, Func<Design, RunId, RunRequest, CancellationToken, Task<RunResult>> run) =>
        new(new RunId(model, Test: null, tool, seed), (id, request, cancel) =>
        {
            var own = request with
            {
                Stimulus = request.Stimulus with { Seed = id.Seed },
                Outputs = request.Outputs with { Files = request.Outputs.Files with { Label = label } },
            };
            return Run.GuardAsync(model, id.Simulator, id.Seed, () => run(_design.Value, id, own, cancel));
        });
}
