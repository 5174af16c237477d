using System.Runtime.CompilerServices;

namespace GnpsVerify.Numbers;

/// <summary>The SplitMix64 generator. Unlike <see cref="Random"/>, its sequence is fixed for ever, and the Python export repeats it.</summary>
internal sealed class SplitMix(long seed)
{
    private ulong _state = (ulong)seed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        var bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public double NextDouble() => Math.ScaleB(Next() >> 11, -53);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    public bool OneIn(int odds) => Below(odds) == 0;

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Pick<T>(T[] items) => items[Below(items.Length)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int128 Between(Int128 least, Int128 most) => least + (Int128)((UInt128)Next() * (UInt128)(most - least + 1) >> 64);
}
