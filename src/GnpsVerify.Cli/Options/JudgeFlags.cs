using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Cli.Options;

/// <summary>The options that say what counts as a failure, and what to study.</summary>
internal sealed class JudgeFlags(Command command)
{
    private readonly Option<double?> _minCoverage = command.Number("--min-coverage", "PERCENT", "Fail below this coverage.", 0.0, 100.0);
    private readonly Option<double?> _minReached = command.Number(
        "--min-reached",
        "PERCENT",
        "Fail if less is covered from reset.",
        0.0,
        100.0
    );
    private readonly Option<bool> _failOnOverflow = FailOnOverflow(command);
    private readonly Option<bool> _numbers = command.Switch(
        "--numbers",
        "Report each variable's range and error, and the smallest encoding that would do."
    );
    private readonly Option<double?> _tolerance = command.Number(
        "--tolerance",
        "ERROR",
        "The error that this encoding may have. Default: 0.01.",
        0.0,
        1e15
    );

    public static Option<bool> FailOnOverflow(Command command) =>
        command.Switch("--fail-on-overflow", "Fail if a value overflows its type in a reachable state.");

    public VerifyOptions Apply(Context context, VerifyOptions options) =>
        options with
        {
            MinCoverage = Percentage(context, _minCoverage),
            MinReached = Percentage(context, _minReached),
            FailOnOverflow = context.Get(_failOnOverflow),
            Numbers = context.Get(_numbers) || context.Get(_tolerance) is not null,
            Tolerance = context.Get(_tolerance) ?? options.Tolerance,
        };

    private static double? Percentage(Context context, Option<double?> option)
    {
        var percent = context.Get(option);
        if (percent is > 0 and <= 1)
            context.Terminal.Say(
                Diagnostic.Warning(null, $"{option.Name} {percent} means {percent}%", "It is a percentage, from 0 to 100.")
            );
        return percent;
    }
}
