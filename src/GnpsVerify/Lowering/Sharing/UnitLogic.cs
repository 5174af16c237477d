using System.Diagnostics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>What each kind of unit is called, and the logic of those that are one formula.</summary>
internal static class UnitLogic
{
    public static string NameOf(Work work) =>
        work switch
        {
            Work.Product => "multiplier",
            Work.Accumulate => "accumulator",
            Work.Turn turn => turn.Body.Name,
            Work.Read read => $"{read.Ram}_word",
            Work.Pick pick => $"{pick.Name}_pick",
            Work.Logic { Op: Op.Add } => "sum",
            Work.Logic { Op: Op.Sub } => "difference",
            Work.Logic { Op: Op.Eq } => "equal",
            Work.Logic { Op: Op.Slt or Op.Ult } => "less",
            Work.Logic { Op: Op.Ite } => "choice",
            _ => "gate",
        };

    public static IEnumerable<string> InputNames(Unit unit) =>
        unit.Work switch
        {
            Work.Accumulate => ["so_far", "term", "subtracts"],
            Work.Turn turn => [.. turn.Body.State.Select(local => $"in{local.Name}"), "counter"],
            Work.Read => ["address"],
            Work.Pick => unit.Inputs.Select((_, place) => place == 0 ? "index" : $"word{place - 1}"),
            Work.Logic { Op: Op.Ite } => ["if", "then", "else"],
            _ => ["a", "b"],
        };

    public static bool TakesSigned(Work work) => work is Work.Product or Work.Logic { Op: Op.Slt };

    public static Net Formula(Work work, IReadOnlyList<Net> inputs, int width) =>
        (work, inputs) switch
        {
            (Work.Product, [var a, var b]) => Product(a, b, width),
            (Work.Accumulate, [var soFar, var term, Net.Literal { Value.IsZero: true }]) => soFar.Plus(term),
            (Work.Accumulate, [var soFar, var term, Net.Literal]) => soFar.Minus(term),
            // One adder does both, with the sign as its carry.
            (Work.Accumulate, [var soFar, var term, var subtracts]) => soFar
                .Plus(term.With(NetArithmetic.Xor, new Net.Repeat(subtracts, width)))
                .Plus(subtracts),
            (Work.Logic { Op: Op.Not }, [var bit]) => new Net.Not(bit),
            (Work.Logic { Op: Op.Ite }, [var condition, var then, var otherwise]) => new Net.Choose(condition, then, otherwise),
            (Work.Logic { Op: Op.Eq }, [var a, var b]) => new Net.Compare(Numbers.Relation.Equal, a, b),
            (Work.Logic { Op: Op.Slt or Op.Ult }, [var a, var b]) => new Net.Compare(Numbers.Relation.Less, a, b),
            (Work.Logic { Op: Op.Add }, [var a, var b]) => a.Plus(b),
            (Work.Logic { Op: Op.Sub }, [var a, var b]) => a.Minus(b),
            (Work.Logic { Op: Op.And }, [var a, var b]) => a.With(NetArithmetic.And, b),
            (Work.Logic { Op: Op.Or }, [var a, var b]) => a.With(NetArithmetic.Or, b),
            (Work.Logic { Op: Op.Xor }, [var a, var b]) => a.With(NetArithmetic.Xor, b),
            _ => throw new UnreachableException($"No unit does {work}."),
        };

    // Verilator has no signed product of more bits. The low bits of an unsigned one are the same.
    private static Net Product(Net a, Net b, int width)
    {
        var signed = width <= Limits.ValueBits;
        return a.Resized(width).Resized(width, signed).With(NetArithmetic.Multiply, b.Resized(width));
    }
}
