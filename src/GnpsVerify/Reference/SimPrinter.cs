using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

internal enum SimStyle
{
    /// <summary>A row of outputs for each step.</summary>
    Table,

    /// <summary>The same, after the step's number.</summary>
    NumberedTable,

    /// <summary>gnps's compute mode.</summary>
    Dictionaries,

    /// <summary>TENNCell's compute mode.</summary>
    Json,
}

internal sealed record SimOptions(SimStyle Style, bool Fixed = false, bool All = false, bool LastOnly = false)
{
    public ImportTiming Timing { get; init; }
    public long Seed { get; init; } = 1;
    public char Separator { get; init; } = ',';

    /// <summary>A fixed number of decimals for a table's values.</summary>
    public int? Decimals { get; init; }

    /// <summary>Whether step 0 is printed. By default it is, unless a table gives the steps.</summary>
    public bool? WithInitial { get; init; }
}

/// <summary>Prints the rows of <c>sim</c>.</summary>
internal sealed class SimPrinter : SimRun
{
    private const string JsonStep = "Step";

    private readonly TextWriter _output;
    private bool _hasJsonItem;

    public SimPrinter(Design design, SimOptions options, TextWriter output)
        : base(design, options)
    {
        _output = output;
        if (options.Style == SimStyle.Json && Columns.FindIndex(column => column.Name == JsonStep) is >= 0 and var namesake)
            throw new InputException(
                Code.Usage.At(Columns[namesake].Span),
                $"in JSON, '{JsonStep}' is the key of the step's number",
                "Rename the variable, or use --csv."
            );
    }

    private bool IsTable => Options.Style is SimStyle.Table or SimStyle.NumberedTable;

    protected override void Begin(string? message)
    {
        if (IsTable)
            PrintCells("step", Columns.Select(column => column.Name));
        else
            _output.Write(Options.Style == SimStyle.Json ? "[" : $"{message}\n");
        if (Options.Style == SimStyle.Json && message is not null)
            PrintJsonItem([$"\"Message\": \"{message}\""]);
    }

    protected override void End() => _output.Write(Options.Style == SimStyle.Json ? "\n]\n" : "");

    protected override void GiveRow()
    {
        if (IsTable)
            PrintCells($"{Model.Steps}", Columns.Select(column => Text(column.Value)));
        else if (Options.Style == SimStyle.Json)
            PrintJsonItem(Columns.Select(column => $"\"{column.Name}\": {Text(column.Value)}").Prepend($"\"{JsonStep}\": {Model.Steps}"));
        else
            _output.Write(
                $"Step: {Model.Steps}: {{{string.Join(", ", Columns.Select(column => $"'{column.Name}': '{Text(column.Value)}'"))}}}\n"
            );
    }

    private string Text(Term term)
    {
        var decimals = IsTable ? Options.Decimals : null;
        if (Model.Real is not { } real)
            return decimals is null
                ? term.Type.Format(FixedValues.Stored(term))
                : ExactDecimal.WithDecimals(FixedValues.Value(term), term.Type.Fraction, decimals.Value);
        var value = real.Value(term);
        // JSON has no number for infinity.
        if (Options.Style == SimStyle.Json)
            return double.IsFinite(value) ? RealText.WithPoint(value) : $"\"{RealText.SixDecimals(value)}\"";
        return decimals is null ? RealText.SixDecimals(value) : RealText.WithDecimals(value, decimals.Value);
    }

    private void PrintJsonItem(IEnumerable<string> members)
    {
        _output.Write($"{(_hasJsonItem ? "," : "")}\n{{{string.Join(", ", members)}}}");
        _hasJsonItem = true;
    }

    private void PrintCells(string step, IEnumerable<string> cells) =>
        _output.Write(string.Join(Options.Separator, Options.Style == SimStyle.NumberedTable ? cells.Prepend(step) : cells) + "\n");
}
