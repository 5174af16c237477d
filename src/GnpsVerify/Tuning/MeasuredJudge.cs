using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tuning;

/// <summary>Judges types by running the model with them, for about so many <paramref name="Steps"/>. In a closed loop the <paramref name="Samples"/> depend on that model.</summary>
internal sealed record MeasuredJudge(
    Retyper Retyper,
    IReadOnlyList<Demand> Demands,
    Func<Design, IEnumerable<WantedStep>> Samples,
    long Steps
)
{
    /// <summary>The part of each demand's error that is allowed.</summary>
    public double Aim { get; init; } = 1;

    /// <summary>It stops at the first error that is too large, so the figures of types that miss are too good.</summary>
    public bool StopsEarly { get; init; }

    public Trial Try(Trial trial)
    {
        try
        {
            var design = Retyper.Candidate(trial.Choice);
            return CoarserConstant(design) is { } rounded ? trial with { Fault = Finding.Briefly(rounded) } : Run(trial, design);
        }
        catch (InputException fault)
        {
            return trial.RefusedBy(fault);
        }
    }

    // Runs may never meet a limit or a threshold, and so cannot show what its rounding does.
    private Diagnostic? CoarserConstant(Design design)
    {
        static List<Diagnostic> Rounded(Design model) => [.. model.Warnings.Where(warning => warning.Code == Code.RoundedConstant)];
        var original = Retyper.Original;
        var isAllowed = original.Options.Policy.Allowed.Contains(Code.RoundedConstant.Name());
        return isAllowed ? null : Rounded(design).Skip(Rounded(original).Count).FirstOrDefault();
    }

    private Trial Run(Trial trial, Design design)
    {
        var machine = FixedMachine.For(design, Steps);
        var values = Demands.Select(demand => demand.ValueIn(design)).ToArray();
        var terms = new WordEvaluator(machine.State);
        var errors = new (double Worst, double Signal, double Noise)[values.Length];
        var before = new long[machine.State.Length];
        Finding? overflow = null;
        foreach (var (inputs, wanted) in Samples(design))
        {
            for (var input = 0; input < inputs.Length; input++)
                machine.State[design.Inputs[input].Index] = inputs[input];
            if (wanted is null)
            {
                machine.Reset();
                continue;
            }
            machine.State.CopyTo(before, 0);
            machine.Run(1);
            machine.Drive();
            if (machine.Overflowed && overflow is null && Overflow.InCycleFrom(design, before) is { } first)
                overflow = Finding.At(first.Span, first.Cause);
            var misses = overflow is not null;
            for (var place = 0; place < values.Length; place++)
            {
                var error = Math.Abs(values[place].Type.Real(terms.Stored(values[place])) - wanted[place]);
                var (worst, signal, noise) = errors[place];
                errors[place] = (Math.Max(worst, error), signal + wanted[place] * wanted[place], noise + error * error);
                misses |= !Demands[place].IsSnr && error > Demands[place].Limit * Aim;
            }
            if (misses && StopsEarly)
                break;
        }
        var figures = Demands.Zip(errors, (demand, error) => !demand.IsSnr ? error.Worst
            : error.Noise == 0 ? double.PositiveInfinity
            : 10 * Math.Log10(error.Signal / error.Noise));
        return trial.Giving(Demands, figures, Aim) with { Fault = overflow };
    }
}
