using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tuning;

/// <summary>Names the variable that keeps a demand from being met.</summary>
internal static class Obstacle
{
    // With the widest types, a value whose error is this part of the allowed one is no longer merely rounded.
    private const double Suspicious = 1.0 / 64;

    public static Finding OfGrowth(Slot variable) =>
        Finding.At(
            variable.Signal.Span,
            $"'{variable.Name}' grows for as long as the inputs are held, so no type holds it. "
                + "Clamp it, narrow verification.environment, or give the inputs that it really gets with --input"
        );

    /// <summary>The fault of the <paramref name="widest"/> types, or else the first value that parts from real arithmetic on these rows.</summary>
    public static Finding In(Retyper retyper, List<Demand> demands, Trial widest, IEnumerable<StimulusRow> rows, CancellationToken cancel)
    {
        if (widest.Fault is { } fault)
            return OfFault(fault);
        var design = retyper.Original;
        var sizes = new RealRuns(design, [], demands).Of(rows, cancel).Select(sample => sample.Wanted).OfType<double[]>();
        double Allowed(Demand demand, int place) =>
            demand.IsSnr
                ? Math.Sqrt(sizes.Average(wanted => wanted[place] * wanted[place])) * Math.Pow(10, -demand.Limit / 20)
                : demand.Limit;
        var limit = demands.Select(Allowed).Min() * Suspicious;
        var feeding = Knobs.SlotsFeeding(design, demands);
        var names = design
            .Variables.Where(slot => feeding.Contains(slot.Index))
            .Select(slot => slot.Name)
            .Union(demands.Select(demand => demand.Name));
        List<Demand> watched = [.. names.Select(name => new Demand(name, limit))];
        var samples = new RealRuns(design, [], watched).Of(rows, cancel);
        var run = new MeasuredJudge(retyper, watched, _ => samples, Steps: 1) { StopsEarly = true }.Try(widest);
        if (run.Fault is not null)
            return OfFault(run.Fault);
        if (watched.Where((_, place) => run.Strains[place] > 1).FirstOrDefault() is not { Name: var first })
        {
            var missed = demands.Where((_, place) => widest.Strains.IsEmpty || widest.Strains[place] > 1).First();
            return new Finding($"the bound on the error of '{missed.Name}' stays too large, though a run does not show it. Try --measure");
        }
        var slot = design.Variables.FirstOrDefault(slot => slot.Name == first);
        var span = slot?.Signal.Span ?? design.Driven.First(output => output.Name == first).Signal.Span;
        return Finding.At(
            span,
            $"'{first}' is the first to part from real arithmetic. {Cause(design, retyper.Candidate(widest.Choice), first, slot)}"
        );
    }

    private static Finding OfFault(Finding fault) =>
        fault with
        {
            Message = $"{fault.Message}, whatever tune chooses. Widen that type, clamp the value, or narrow verification.environment",
        };

    private static string Cause(Design design, Design tuned, string name, Slot? slot)
    {
        var port = design.Driven.FirstOrDefault(output => output.Name == name)?.Signal;
        if (slot?.Scope.Parent is not null)
            return $"It lies in an import, whose types stay. Tune {Path.GetFileName(slot.Scope.Module.Path)} by itself";
        if (slot is { Type.IsLogic: true })
            return $"Its type {slot.Type} has no fraction, and tune keeps whole numbers whole. Give it a Q type";
        if (slot?.Signal.Modes.Saturates is not null)
            return "Its type is meant to wrap or saturate, which real arithmetic does not do. Write that with mod or clamp";
        if (port is not null && port.Type == tuned.Driven.First(output => output.Name == name).Signal.Type)
            return $"Its declared port keeps the type {port.Type}. Widen that, or allow a larger error";
        return design.Root.Arithmetic.IsExact
            ? "A guard or a rounding function may decide otherwise near its threshold, or small errors may grow. Ask for less"
            : $"Each operator rounds to the encoding {design.Root.Encoding}. Write 'arithmetic: exact' under module";
    }
}
