using GnpsVerify.Analysis;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Solving;

/// <summary>Tells a transition system the ranges that exact arithmetic has proved, so that an induction need not find them.</summary>
internal static class KnownRanges
{
    /// <summary>Only the registers that the <paramref name="question"/> depends on are restricted.</summary>
    public static Word Assume(ModelSystem model, Design design, Word question)
    {
        var (system, box) = (model.System, Invariants.Of(design).Box);
        var facts = model
            .RegistersIn(system.Cone(question))
            .Select(register => Within(system.Circuit, register.Word, register.Slot.Type, box[register.Slot.Index]));
        system.Assumption = system.Circuit.All([system.Assumption, .. facts]);
        return question;
    }

    /// <summary>Whether the bit can be set in a run from reset, with the help of those ranges.</summary>
    public static Task<ModelCheck> DecideAsync(ModelSystem model, Design design, Word question, Solver solver, Budget budget) =>
        new ModelChecker(model.System, Assume(model, design, question), [], solver).DecideAsync(budget);

    public static Word Within(Circuit circuit, Word value, NumberType type, ValueRange range)
    {
        var held = ValueRange.Of(type);
        return circuit.Not(
            circuit.Or(
                range.Least > held.Least ? circuit.Less(value, Word.Of(range.Least, type.Width), type.Signed) : Word.False,
                range.Most < held.Most ? circuit.Less(Word.Of(range.Most, type.Width), value, type.Signed) : Word.False
            )
        );
    }
}
