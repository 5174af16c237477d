using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;
using GnpsVerify.Files;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Running;

internal delegate Task<RunResult> ModelRun(Design design, VerifyOptions options);

/// <summary>Makes the jobs on one model. It is loaded once, by the first job that needs it.</summary>
internal sealed class ModelJobs
{
    private readonly string _model;
    private readonly string? _label;
    private readonly Lazy<Design> _design;

    private ModelJobs(string model, string? label, LoadOptions load, Context context) =>
        (_model, _label, _design) = (model, label, new Lazy<Design>(() => context.Load(model, Purpose.Hardware, load)));

    /// <summary>Models of one name get labels, so that their files do not meet.</summary>
    public static List<ModelJobs> ForEach(List<string> models, LoadOptions load, Context context)
    {
        static string StemOf(string model) => Paths.FileStem(Path.GetFileNameWithoutExtension(model));

        var namesakes = models.ToLookup(StemOf, StringComparer.OrdinalIgnoreCase);
        string? LabelOf(string model) => namesakes[StemOf(model)].Count() > 1 ? $"{StemOf(model)}-{BuildCache.Key([model])[..6]}" : null;

        return [.. models.Select(model => new ModelJobs(model, LabelOf(model), load, context))];
    }

    public Job On(string tool, long seed, ModelRun run) =>
        new($"{_model} on {tool}, seed {seed}", options =>
            RunResult.GuardAsync(_model, tool, seed, () => RunAsync(run, options with { Seed = seed }))
        );

    private Task<RunResult> RunAsync(ModelRun run, VerifyOptions options)
    {
        var design = _design.Value;
        foreach (var warning in design.Warnings.Concat(Aside.PassedOver(design, isMonitor: false)))
            options.Warn(warning);
        return run(design, options with { Label = _label });
    }
}
