using GnpsVerify.Lowering;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;

namespace GnpsVerify.Proof;

/// <summary>A signal that is never compared is equal to anything. This makes sure that each can be, where the <paramref name="runs"/> have not shown that.</summary>
internal sealed class ComparisonProver(Design design, List<RunResult> runs, Solver solver)
{
    public async Task<List<string>> DoubtsAsync(Budget budget)
    {
        var doubts = new List<string>();
        foreach (var (subject, when) in Unseen())
        {
            var model = new ModelSystem(design);
            var holds = model.Monitor(design.CoverOf("compared", OnTransfer(when)));
            var answer = (await KnownRanges.DecideAsync(model, design, holds, solver, budget.Share(0.5))).Answer;
            var finding = answer == Satisfiability.Unknown ? "was not shown ever to happen" : "happens after no step";
            if (answer != Satisfiability.Satisfiable)
                doubts.Add(
                    $"{subject} compared only when '{when.At}' at {when.At.Span.FileAndLine} holds, which {finding}. Check that condition."
                );
        }
        return doubts;
    }

    private IEnumerable<(string Subject, Expr When)> Unseen()
    {
        if (design.Stream?.When is { } gives && runs.TrueForAll(run => run.Stream?.Transfers == 0))
            yield return ("the outputs are", gives);
        foreach (var (name, when, _) in design.Root.Expectations.CompareConditions)
        {
            if (runs.TrueForAll(run => run.Signals?.TimesCompared?.GetValueOrDefault(name, -1) == 0))
                yield return ($"'{name}' is", when);
        }
    }

    private Expr OnTransfer(Expr when) => design.Stream?.When is { } gives ? new Expr.Junction(when.At, IsAnd: true, gives, when) : when;
}
