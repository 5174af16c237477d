using GnpsVerify.Diagnostics;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;

namespace GnpsVerify.Monitoring;

/// <summary>Exactly one of <see cref="Steps"/>, <see cref="Input"/> and <see cref="Trace"/> gives the rows. A file may be "-".</summary>
internal sealed record MonitorSettings
{
    public long? Steps { get; init; }
    public string? Input { get; init; }
    public string? Trace { get; init; }
    public bool Fixed { get; init; }
    public TableLayout Layout { get; init; } = new();

    /// <summary>False if a log's first column is never taken for the labels of its rows.</summary>
    public bool HasStepColumn { get; init; } = true;
    public ImportTiming Timing { get; init; }
    public long Seed { get; init; } = 1;

    /// <summary>The options of <c>monitor</c> that give these settings.</summary>
    public IEnumerable<string> Words()
    {
        var timing = Timing switch
        {
            ImportTiming.Registered => null,
            ImportTiming.SameStep => "same-step",
            ImportTiming.Tenncell => "tenncell",
        };
        (string Name, object? Value)[] options =
        [
            ("--steps", Steps),
            ("--input", Input),
            ("--trace", Trace),
            ("--fixed", Fixed),
            ("--delimiter", Layout.Separator is '\t' ? "tab" : Layout.Separator),
            ("--skip-lines", Layout.SkippedLines),
            ("--no-step-column", !HasStepColumn),
            ("--import-timing", timing),
            ("--seed", Seed == 1 ? null : Seed),
        ];
        return options.SelectMany(option => Flag.Words(option.Name, option.Value));
    }

    public void Check()
    {
        if (new object?[] { Steps, Input, Trace }.Count(source => source is not null) != 1)
            throw new InputException(
                Code.Usage,
                "monitor needs exactly one source of rows",
                "Give --steps N for a model without inputs, --input FILE for one with, or --trace FILE for a recorded log."
            );
        if (Fixed && Timing != ImportTiming.Registered)
            throw new InputException(Code.Usage, "--import-timing is for real arithmetic only", "In hardware all modules step at once.");
    }
}
