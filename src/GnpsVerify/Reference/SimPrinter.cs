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

/// <summary>Runs the model alone and prints its rows as they come: the <c>sim</c> command.</summary>
internal sealed class SimPrinter
{
    private const long BlockSteps = 1 << 22;
    private const string JsonStep = "Step";

    private readonly Design _design;
    private readonly SimOptions _options;
    private readonly TextWriter _output;
    private readonly List<(string Name, Term Value)> _columns;
    private readonly LoneModel _model;
    private readonly WordEvaluator _fixedValues;
    private bool _hasJsonItem;

    public SimPrinter(Design design, SimOptions options, TextWriter output)
    {
        (_design, _options, _output) = (design, options, output);
        _model = new LoneModel(design, options.Fixed, options.Timing, options.Seed);
        _fixedValues = new WordEvaluator(_model.Row.Values);
        var ports = design.Driven.ToLookup(net => net.Signal.Name, net => net.Value);
        var outputs = design.Root.Outputs.Select(variable => variable.Signal).ToHashSet();
        Term Shown(Signal signal) =>
            !options.Fixed ? design.AfterStep(signal)
            : outputs.Contains(signal) ? ports[signal.Name].First()
            : design.Value(signal);
        var signals = (options.All ? design.Root.Variables : design.Root.Outputs).Select(variable => variable.Signal).ToList();
        if (options.Style == SimStyle.Json && signals.Find(signal => signal.Name == JsonStep) is { } namesake)
            throw new InputException(
                Code.Usage.At(namesake.Span),
                $"in JSON, '{JsonStep}' is the key of the step's number",
                "Rename the variable, or use --csv."
            );
        _columns = [.. signals.Select(signal => (signal.Name, Shown(signal)))];
    }

    public IEnumerable<Diagnostic> Warnings =>
        _model.FirstOverflow is var (step, overflow)
            ? _model.Lost.Warnings.Prepend(Diagnostic.Warning(Code.Overflow.At(overflow.Span), overflow.At("step", step)))
            : _model.Lost.Warnings;

    private bool IsTable => _options.Style is SimStyle.Table or SimStyle.NumberedTable;

    public void RunSteps(long steps, CancellationToken cancel)
    {
        Begin($"Running in continuous compute mode for {steps} steps");
        _model.Expect(steps);
        var block = _options.LastOnly ? 1 + BlockSteps / (1 + _design.Weight / 16) : 1;
        if (_options.WithInitial != false && (steps == 0 || !_options.LastOnly))
            PrintRow();
        while (_model.Steps < steps)
        {
            _model.Run(Math.Min(block, steps - _model.Steps), cancel);
            if (!_options.LastOnly || _model.Steps == steps)
                PrintRow();
        }

        End();
    }

    public void RunTable(InputTable table, CancellationToken cancel)
    {
        Begin(message: null);
        if (_options.WithInitial == true && !_options.LastOnly)
            PrintRow();
        foreach (var _ in _model.Play(table, cancel))
        {
            if (!_options.LastOnly)
                PrintRow();
        }

        if (_options.LastOnly && (_model.Steps > 0 || _options.WithInitial == true))
            PrintRow();
        End();
    }

    private void Begin(string? message)
    {
        if (IsTable)
            PrintCells("step", _columns.Select(column => column.Name));
        else
            _output.Write(_options.Style == SimStyle.Json ? "[" : $"{message}\n");
        if (_options.Style == SimStyle.Json && message is not null)
            PrintJsonItem([$"\"Message\": \"{message}\""]);
    }

    private void End() => _output.Write(_options.Style == SimStyle.Json ? "\n]\n" : "");

    private void PrintRow()
    {
        if (IsTable)
            PrintCells($"{_model.Steps}", _columns.Select(column => Text(column.Value)));
        else if (_options.Style == SimStyle.Json)
            PrintJsonItem(_columns.Select(column => $"\"{column.Name}\": {Text(column.Value)}").Prepend($"\"{JsonStep}\": {_model.Steps}"));
        else
            _output.Write(
                $"Step: {_model.Steps}: {{{string.Join(", ", _columns.Select(column => $"'{column.Name}': '{Text(column.Value)}'"))}}}\n"
            );
    }

    private string Text(Term term)
    {
        var decimals = IsTable ? _options.Decimals : null;
        if (_model.Real is not { } real)
            return decimals is null
                ? term.Type.Format(_fixedValues.Stored(term))
                : ExactDecimal.WithDecimals(_fixedValues.Value(term), term.Type.Fraction, decimals.Value);
        var value = real.Value(term);
        // JSON has no number for infinity.
        if (_options.Style == SimStyle.Json)
            return double.IsFinite(value) ? RealText.WithPoint(value) : $"\"{RealText.SixDecimals(value)}\"";
        return decimals is null ? RealText.SixDecimals(value) : RealText.WithDecimals(value, decimals.Value);
    }

    private void PrintJsonItem(IEnumerable<string> members)
    {
        _output.Write($"{(_hasJsonItem ? "," : "")}\n{{{string.Join(", ", members)}}}");
        _hasJsonItem = true;
    }

    private void PrintCells(string step, IEnumerable<string> cells) =>
        _output.Write(string.Join(_options.Separator, _options.Style == SimStyle.NumberedTable ? cells.Prepend(step) : cells) + "\n");
}
