using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Runs the model alone and gives out its rows as they come: the <c>sim</c> command.</summary>
internal abstract class SimRun
{
    private const long BlockSteps = 1 << 22;

    private readonly Design _design;

    protected SimRun(Design design, SimOptions options)
    {
        _design = design;
        Options = options;
        Model = new LoneModel(design, options.Fixed, options.Timing, options.Seed);
        FixedValues = new WordEvaluator(Model.Row.Values);
        var ports = design.Driven.ToLookup(net => net.Signal.Name, net => net.Value);
        var outputs = design.Root.Outputs.Select(variable => variable.Signal).ToHashSet();
        Term Shown(Signal signal) =>
            !options.Fixed ? design.AfterStep(signal)
            : outputs.Contains(signal) ? ports[signal.Name].First()
            : design.Value(signal);
        var signals = (options.All ? design.Root.Variables : design.Root.Outputs).Select(variable => variable.Signal);
        Columns = [.. signals.Select(signal => (signal.Name, signal.Span, Shown(signal)))];
    }

    public virtual IEnumerable<Diagnostic> Warnings =>
        Model.FirstOverflow is var (step, overflow)
            ? Model.Lost.Warnings.Prepend(Diagnostic.Warning(Code.Overflow.At(overflow.Span), overflow.At("step", step)))
            : Model.Lost.Warnings;

    protected SimOptions Options { get; }

    protected LoneModel Model { get; }

    protected WordEvaluator FixedValues { get; }

    protected List<(string Name, SourceSpan Span, Term Value)> Columns { get; }

    public void RunSteps(long steps, CancellationToken cancel)
    {
        Begin($"Running in continuous compute mode for {steps} steps");
        Model.Expect(steps);
        var block = Options.LastOnly ? 1 + BlockSteps / (1 + _design.Weight / 16) : 1;
        if (Options.WithInitial != false && (steps == 0 || !Options.LastOnly))
            GiveRow();
        while (Model.Steps < steps)
        {
            Model.Run(Math.Min(block, steps - Model.Steps), cancel);
            if (!Options.LastOnly || Model.Steps == steps)
                GiveRow();
        }

        End();
    }

    public void RunTable(InputRows table, CancellationToken cancel)
    {
        Begin(message: null);
        if (Options.WithInitial == true && !Options.LastOnly)
            GiveRow();
        foreach (var _ in Model.Play(table, cancel))
        {
            if (!Options.LastOnly)
                GiveRow();
        }

        if (Options.LastOnly && (Model.Steps > 0 || Options.WithInitial == true))
            GiveRow();
        End();
    }

    protected virtual void Begin(string? message) { }

    protected abstract void GiveRow();

    protected virtual void End() { }
}
