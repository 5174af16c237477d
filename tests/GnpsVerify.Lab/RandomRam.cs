using GnpsVerify.Numbers;

namespace GnpsVerify.Lab;

/// <summary>An array and a delay line with taps, as a scheduled module keeps in RAM.</summary>
internal sealed class RandomRam(SplitMix random)
{
    private readonly int _words = 8 + random.Below(12);
    private readonly int _taps = 8 + random.Below(12);

    public (string Name, int Length)[] Arrays => [("r", _words), ("t", _taps)];

    /// <summary>Rules that write both, and that add what they read of them to the <paramref name="target"/>.</summary>
    public IEnumerable<string> Rules(string target, Func<string> guard, Func<string> number, Func<string> variable)
    {
        string[] writes = random.OneIn(2)
            ? [$"{number()} => r[{variable()}]"]
            : [$"{guard()} | {variable()} {random.Pick(["=>", "->"])} r[{variable()}]"];
        var shifts = Enumerable.Range(1, _taps - 1).Select(tap => $"t[{tap - 1}] => t[{tap}]");
        string[] reads =
        [
            $"r[{variable()}] + r[{random.Below(_words)}]",
            $"sum(i, 0, {_taps - 1}, t[i] * W[1][mod(i, 2)])",
            random.OneIn(2) ? $"sum(i, 0, 7, r[i] * t[i])" : $"t[{_taps - 1}]",
        ];
        return [.. writes, $"{variable()} => t[0]", .. shifts, .. reads.Select(read => $"{read} => {target}")];
    }
}
