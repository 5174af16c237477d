using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;

namespace GnpsVerify.Cli.Options;

/// <summary>The options that choose the RTL.</summary>
internal sealed class RtlFlags(Command command)
{
    private readonly Option<string[]> _rtl = command.Flag<string[]>(
        "--rtl",
        "FILE",
        "Use this RTL instead of the emitted one. Repeatable."
    );
    private readonly Option<string> _top = command.Flag<string>(
        "--top",
        "NAME",
        "Its top module. Default: the model's name, or the only one."
    );
    private readonly Option<string[]> _map = MapOption(command);

    public static Option<int?> LatencyOption(Command command) =>
        command.Number("--latency", "N", "Expect the outputs N cycles after the model's, and compare no registers.", 0, Limits.Latency);

    public static Option<string> PeriodOption(Command command) =>
        command.Flag<string>("--period", "TIME", "The testbench's clock period, for RTL with delays. Default: 10ns.");

    public static ClockPeriod? Period(string? text) => text is null ? null : ClockPeriod.Parse(text);

    public static Option<string[]> MapOption(Command command) =>
        command.Flag<string[]>("--map", "MODEL_NAME=RTL_NAME", "Match a port, register or instance that was renamed. Repeatable.");

    public RtlChoice Read(Context context) =>
        new()
        {
            Files =
            [
                .. (context.Get(_rtl) ?? []).Select(file => file.Length > 0 ? file : throw new InputException(null, "--rtl needs a file")),
            ],
            Top = context.Get(_top),
            Map = context.Pairs(_map),
            Options = context.ReadVerilogOptions(),
            OptionWords = context.VerilogWords,
        };
}
