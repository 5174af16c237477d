using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>
/// Registers that scheduled RTL keeps in a block RAM, which a step writes once and reads once in a cycle. They are an array that one rule
/// at a time writes by an index or, with a <paramref name="Source"/>, a delay line that is kept as a ring.
/// </summary>
internal sealed record RamBlock(string Name, ImmutableArray<Update> Words, Slot? Source)
{
    public const string Demands =
        "An array must be written only by rules with a variable index that cannot fire together, and a delay line must move in every step. "
        + "Each needs 8 words and 64 bits, of which no output shows any.";

    public NumberType Type => Words[0].Slot.Type;

    public Scope Scope => Words[0].Slot.Scope;

    public int AddressWidth => int.Log2(2 * Words.Length - 1);

    public int Depth => 1 << AddressWidth;

    public static ImmutableArray<RamBlock> AllOf(Design design)
    {
        if (!design.WantsRam)
            return [];
        var shownTerms = design
            .Driven.Select(wire => wire.Value)
            .Concat(design.Stream?.When is { } when ? [design.Timeless(design.OnWires(when))] : []);
        var shown = shownTerms.SelectMany(term => term.Slots()).ToHashSet();
        var indexed = Graphs
            .Reached(design.Rules.SelectMany(rule => rule.Values.Add(rule.Guard)), term => term.Operands)
            .OfType<Term.Words>()
            .SelectMany(words => words.Slots())
            .ToHashSet();
        var arrays = design
            .RegisterUpdates.Where(update => ArrayWrites.Serves(update) && !shown.Contains(update.Slot.Index))
            .GroupBy(update => update.Producers[0].Index)
            .Select(words => words.ToImmutableArray())
            .Where(words => IsWholeArrayWithOneWrite(design, words))
            .Select(words => new RamBlock(NameOf(words[0].Slot, words[0].Producers[0].Destination!.Source.Array.Name), words, null));
        var lines = DelayLine
            .Tapped(design, slot => !shown.Contains(slot.Index) && !indexed.Contains(slot.Index))
            .Select(line => new RamBlock(NameOf(line.Last, $"{Stem(line.Last.Signal.Name)}_ring"), line.Updates, line.Source));
        return [.. arrays, .. lines];
    }

    private static string NameOf(Slot word, string name) => $"{word.Scope.Prefix}{name}".Replace('.', '_');

    // Such as "taps" for "taps_30".
    private static string Stem(string name) => name.TrimEnd([.. "0123456789_"]);

    private static bool IsWholeArrayWithOneWrite(Design design, ImmutableArray<Update> words)
    {
        var rules = words[0].Producers.Select(rule => design.Rules[rule.Index]).ToList();
        return words.Length == rules[0].Destination!.Source.Operands.Length
            && words.Length >= DelayLine.FewestRegisters
            && words.Length * words[0].Slot.Type.Width >= DelayLine.FewestBits
            && StepEffects.AreExclusive(design, rules);
    }
}
