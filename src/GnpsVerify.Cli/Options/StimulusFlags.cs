using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Cli.Options;

/// <summary>The options of a random or tabled run.</summary>
internal sealed class StimulusFlags(Command command)
{
    private readonly Option<long?> _cycles = command.Number(
        "--cycles",
        "N",
        "Cycles of random inputs. Default: 10000.",
        1,
        StimulusFile.MostCycles / 2
    );
    private readonly Option<string> _input = command.Flag<string>(
        "--input",
        "FILE.csv",
        "Take the inputs from this table, one row a cycle, and add no cycles."
    );
    private readonly Option<bool> _noJump = command.Switch(
        "--no-jump",
        "Never load a state: run exactly --cycles from reset, and then reset once."
    );

    public Option<long?> Seed { get; } =
        command.Number("--seed", "N", "The seed of everything random. Default: 1.", long.MinValue, long.MaxValue);

    public VerifyOptions Apply(Context context, VerifyOptions options) =>
        context.Get(_input) is not null && context.Get(_cycles) is not null
            ? throw new InputException(null, "--input and --cycles do not go together", "A table runs for as many cycles as it has rows.")
            : options with
            {
                AskedCycles = context.Get(_cycles),
                Seed = context.Get(Seed) ?? options.Seed,
                Input = context.Get(_input),
                Jumps = !context.Get(_noJump),
            };
}
