namespace GnpsVerify.Results;

/// <summary>Ordered so that the worst of several is the largest.</summary>
internal enum Verdict
{
    Pass,
    Undecided,
    Fail,
    Error,
}

/// <summary>Something that keeps a run from passing, and the <paramref name="Verdict"/> that it alone would give.</summary>
internal sealed record Reason(Verdict Verdict, Finding Finding);

/// <summary>The one place where evidence becomes a verdict. No result can be given a verdict, only reasons.</summary>
internal static class Reasons
{
    public static Verdict VerdictOf(IEnumerable<Reason> reasons) =>
        reasons.Select(reason => reason.Verdict).DefaultIfEmpty(Verdict.Pass).Max();

    public static IEnumerable<Reason> Of(RunResult run)
    {
        Finding AtModel(string message) => new(message, run.Model, 1, 1);

        foreach (var finding in run.Error?.Findings.DefaultIfEmpty(new Finding(run.Error.Message)) ?? [])
            yield return new Reason(Verdict.Error, finding);
        if (run.Mismatch is { } mismatch)
        {
            // A proof has weighed its mismatch already: one that follows a made-up state, say, leaves it undecided.
            var verdict = run.Proof?.Equivalence == Answer.Undecided ? Verdict.Undecided : Verdict.Fail;
            yield return new Reason(verdict, mismatch.Rules.Append(AtModel("")).First() with { Message = mismatch.Summary });
        }
        foreach (var failure in run.Failures.Prepend(run.Assertion?.Finding).OfType<Finding>())
            yield return new Reason(Verdict.Fail, failure);
        foreach (var doubt in run.Doubts)
            yield return new Reason(Verdict.Undecided, AtModel(doubt));
        if (run.Proof is { Equivalence: Answer.Undecided } open)
            yield return new Reason(Verdict.Undecided, AtModel($"equivalence is undecided: {open.Detail}"));
        if (run is { Proof: { Equivalence: Answer.Fails } failed, Mismatch: null })
            yield return new Reason(Verdict.Fail, AtModel(failed.Detail));
        foreach (var property in run.Properties.Where(property => property.Verdict is PropertyVerdict.Fail or PropertyVerdict.Undecided))
        {
            var finding = new Finding(property.Describe(run.Monitored), property.File, property.Line, 1);
            yield return new Reason(property.Verdict == PropertyVerdict.Fail ? Verdict.Fail : Verdict.Undecided, finding);
        }
    }
}
