using GnpsVerify.Lab.Rehearsals;

namespace GnpsVerify.Lab;

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        int Number(int position, int otherwise) =>
            arguments.Length > position ? int.Parse(arguments[position], System.Globalization.CultureInfo.InvariantCulture) : otherwise;
        var passed = arguments switch
        {
            ["fuzz", "--scheduled", ..] => await Fuzzer.RunAsync(
                Fuzzer.ScheduledSeeds(Number(3, 1), Number(2, 200)),
                Number(4, 50),
                Console.Out
            ),
            ["fuzz", ..] => await Fuzzer.RunAsync([.. Enumerable.Range(Number(2, 1), Number(1, 200))], Number(3, 50), Console.Out),
            ["mutate", "--strategies"] => await MutationTester.RunAsync(MutationTester.Plain(), 1, studiesStrategies: true, Console.Out),
            ["mutate", "--scheduled", ..] => await MutationTester.RunAsync(
                MutationTester.Scheduled([.. arguments.Skip(3)]),
                Number(2, 1),
                studiesStrategies: false,
                Console.Out
            ),
            ["mutate", ..] => await MutationTester.RunAsync(MutationTester.Plain(), Number(1, 1), studiesStrategies: false, Console.Out),
            ["cross-check", ..] => await CrossCheck.RunAsync(Number(1, 2), Number(2, 1), Console.Out),
            // Each seed has modules of its own.
            ["generated", _, _] => await TrickyProofs.RunAsync(Number(1, 0), 1 + (Number(2, 1) - 1) * Number(1, 0), Console.Out),
            ["bench", var program, .. var parts] => await BenchAsync(program, parts),
            ["rehearse", var scratch, .. var jobs] => await Rehearsal.RunAsync(scratch, jobs),
            _ => throw new ArgumentException("Run this through the programs in the folder 'scripts'."),
        };
        return passed ? 0 : 1;
    }

    private static async Task<bool> BenchAsync(string program, string[] parts)
    {
        using var benchmarks = new Benchmarks(program, Console.Out);
        return await benchmarks.RunAsync(parts);
    }
}
