using System.Diagnostics;
using System.Globalization;
using CliWrap;
using CliWrap.Buffered;

namespace GnpsVerify.Lab;

internal readonly record struct Measure(double Seconds, double Megabytes);

/// <summary>Times whole commands.</summary>
internal sealed class Stopwatches(string folder)
{
    public string Cache => Path.Combine(folder, "cache");

    public async Task<string> RunAsync(params string[] command) => await Command(command).ExecuteBufferedAsync();

    /// <summary>The wall time, and the most memory that the command's own process held.</summary>
    public async Task<Measure> TimeAsync(params string[] command)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0.0);
        var running = Command(command).ExecuteBufferedAsync();
        while (await Task.WhenAny(running.Task, Task.Delay(100)) != running.Task)
            peak = Math.Max(peak, PeakMegabytes(running.ProcessId));
        await running;
        return new Measure(clock.Elapsed.TotalSeconds, peak);
    }

    /// <summary>The median of several tries. The two commands take turns, so that a busy moment hits both.</summary>
    public static async Task<(Measure Ours, Measure Baseline)> CompareAsync(
        int tries,
        Func<int, Task<Measure>> ours,
        Func<int, Task<Measure>> baseline
    )
    {
        var pairs = new List<(Measure Ours, Measure Baseline)>();
        for (var attempt = 0; attempt < tries; attempt++)
            pairs.Add((await ours(attempt), await baseline(attempt)));
        return (Median(pairs.Select(pair => pair.Ours)), Median(pairs.Select(pair => pair.Baseline)));
    }

    public async Task<Measure> MedianAsync(int tries, Func<int, string[]> command)
    {
        var all = new List<Measure>();
        for (var attempt = 0; attempt < tries; attempt++)
            all.Add(await TimeAsync(command(attempt)));
        return Median(all);
    }

    private static Measure Median(IEnumerable<Measure> all) =>
        all.OrderBy(measure => measure.Seconds).ToList() is var sorted ? sorted[sorted.Count / 2] : default;

    private static double PeakMegabytes(int process)
    {
        try
        {
            var line = File.ReadLines($"/proc/{process}/status").FirstOrDefault(line => line.StartsWith("VmHWM", StringComparison.Ordinal));
            return line is null ? 0 : double.Parse(line[6..^2], CultureInfo.InvariantCulture) / 1024;
        }
        catch (IOException)
        {
            return 0;
        }
    }

    // A cache of its own, and no ccache, so that what ran before cannot help either side.
    private Command Command(string[] words) =>
        Cli.Wrap(words[0])
            .WithArguments(words[1..])
            .WithWorkingDirectory(folder)
            .WithEnvironmentVariables(variables => variables.Set("GNPS_VERIFY_CACHE", Cache).Set("CCACHE_DISABLE", "1"));
}
