using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Support;

internal static class Terms
{
    public static readonly Rounding[] Modes = [Rounding.Down, Rounding.TowardZero, Rounding.Nearest, Rounding.NearestEven];

    public static Term.Read Slot(int index, NumberType type) => new(new Signal($"s{index}", SignalKind.InputPort, type, default), index);

    public static Typing PerOperator(NumberType encoding) => new(Arithmetic.PerOperator(encoding));

    public static Typing Exact(int fraction, Rounding rounding = Rounding.Nearest, bool saturates = true) =>
        new(new Arithmetic(NumberType.DefaultEncoding, IsExact: true, fraction, rounding, saturates));

    public static IEnumerable<long> Every(NumberType type) => Enumerable.Range(0, 1 << type.Width).Select(bits => type.Wrap(bits));

    public static NumberType LargeType(SplitMix random)
    {
        var width = random.OneIn(3) ? 64 : 5 + random.Below(60);
        return NumberType.Fixed(random.OneIn(2), width, random.Below(width + 1));
    }

    /// <summary>The ends of the range, the values round zero, and some of every magnitude.</summary>
    public static long[] Some(NumberType type, SplitMix random, int drawn = 4) =>
        [
            .. new[] { (long)type.Min, (long)type.Max, -1, 0, 1 }
                .Concat(Enumerable.Range(0, drawn).Select(_ => (long)random.Next() >> random.Below(64)))
                .Select(type.Wrap),
        ];
}
