using GnpsVerify.Files;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Tools;

namespace GnpsVerify.Runs;

/// <summary>One run to make. Its <paramref name="Name"/> is the same on every machine.</summary>
internal sealed record Job(string Name, Func<RunRequest, Task<RunResult>> RunAsync);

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

    public Job On(string tool, long seed, Func<Design, RunRequest, Task<RunResult>> run)
    {
        RunRequest Own(RunRequest request) =>
            request with
            {
                Stimulus = request.Stimulus with { Seed = seed },
                Outputs = request.Outputs with { Files = request.Outputs.Files with { Label = label } },
            };
        return new($"{model} on {tool}, seed {seed}", request => Run.GuardAsync(model, tool, seed, () => run(_design.Value, Own(request))));
    }
}
