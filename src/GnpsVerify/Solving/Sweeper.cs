using GnpsVerify.Netlist;

namespace GnpsVerify.Solving;

/// <summary>
/// Merges what two sides of a circuit compute alike in different ways, such as a ROM. The products and dividers after it then
/// become one node too, which no solver would see in time by itself. Only what the solver has shown equal is merged.
/// The nodes of the second side are those from <paramref name="firstOfSecond"/> on.
/// </summary>
internal sealed class Sweeper(Circuit circuit, int firstOfSecond, Solver solver)
{
    // A solver settles this many sums without help.
    private const int FewSums = 16;
    private const double SecondsForAPair = 5;

    private readonly Dictionary<int, Word> _merged = [];

    /// <summary>A word with the same value as the goal.</summary>
    public async Task<Word> SweepAsync(Word goal, Budget budget)
    {
        var cone = circuit.Cone([goal]);
        var own = cone.Where(id => id >= firstOfSecond).ToList();
        if (!own.Any(id => circuit[id].Op == Op.Mul) && own.Count(id => IsArithmetic(circuit[id])) <= FewSums)
            return goal;

        var signatures = new Signatures(circuit, cone);
        var operands = cone.Select(id => circuit[id]).Where(IsArithmetic).SelectMany(node => node.Sources).ToHashSet();
        var partners = cone.Where(id => id < firstOfSecond && operands.Contains(id)).ToLookup(signatures.Of);
        foreach (var id in own.Where(id => !_merged.ContainsKey(id) && circuit[id].Op != Op.Variable))
        {
            var word = _merged[id] = circuit.Like(circuit[id], Merged);
            if (!operands.Contains(id) || word.Bits.All(bit => bit.Node < firstOfSecond) || signatures.Of(id) is not { } signature)
                continue;
            foreach (var partner in partners[signature].TakeLast(2).Select(circuit.Whole))
            {
                var share = budget.Share(0.5, SecondsForAPair);
                if (await StepSolver.CanBeSetAsync(circuit, circuit.Differ(word, partner), solver, share) == Satisfiability.Unsatisfiable)
                    _merged[id] = partner;
            }
        }
        return Merged(goal);
    }

    private static bool IsArithmetic(Node node) => node.Op is Op.Add or Op.Sub or Op.Mul;

    private Word Merged(Word word) => word.With(bit => _merged.TryGetValue(bit.Node, out var merged) ? merged.Bits[bit.Index] : bit);
}
