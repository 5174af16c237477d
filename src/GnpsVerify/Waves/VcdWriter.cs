namespace GnpsVerify.Waves;

/// <summary>Writes a small dump: a clock, and signals with one value for each cycle.</summary>
internal static class VcdWriter
{
    /// <summary><paramref name="Bits"/> holds the signal's bits in each cycle.</summary>
    internal sealed record Signal(string Scope, string Name, int Width, IReadOnlyList<string> Bits);

    /// <summary>Cycle k's rising edge is at k × 10 ns.</summary>
    public static void Write(TextWriter output, IReadOnlyList<long> cycles, IReadOnlyList<Signal> signals)
    {
        output.Write("$version gnps-verify $end\n$timescale 1ns $end\n$var wire 1 ! clock $end\n");
        foreach (var scope in signals.Index().GroupBy(entry => entry.Item.Scope))
        {
            output.Write($"$scope module {scope.Key} $end\n");
            foreach (var (index, signal) in scope)
                output.Write($"$var wire {signal.Width} s{index} {signal.Name} $end\n");
            output.Write("$upscope $end\n");
        }
        output.Write("$enddefinitions $end\n");
        foreach (var (row, cycle) in cycles.Index())
        {
            output.Write($"#{cycle * 10}\n1!\n");
            foreach (var (index, signal) in signals.Index().Where(entry => row == 0 || entry.Item.Bits[row] != entry.Item.Bits[row - 1]))
                output.Write($"b{signal.Bits[row]} s{index}\n");
            output.Write($"#{cycle * 10 + 5}\n0!\n");
        }
    }
}
