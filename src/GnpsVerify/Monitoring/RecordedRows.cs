using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;

namespace GnpsVerify.Monitoring;

/// <summary>A log that another program wrote. No rule runs, and only the columns that the conditions read must be there.</summary>
internal sealed class RecordedRows : IRows
{
    private static readonly string[] LabelHeadings = ["step", "_step", "time", "Time"];

    private readonly Design _design;
    private readonly bool _isFixed;
    private readonly NumberTable _table;

    // The place in a row of each signal that is read. Those that a column gives come first.
    private readonly Dictionary<(Scope Scope, Signal Signal), int> _places;
    private readonly (int Column, NumberType Type)[] _columns;
    private readonly RowMemory<double> _realMemory;
    private readonly RowMemory<long> _storedMemory;
    private readonly double[] _real;
    private readonly long[] _stored;

    public RecordedRows(Design design, MonitorSettings settings, TextReader text, IEnumerable<ScopedExpr> conditions)
    {
        (_design, _isFixed) = (design, settings.Fixed);
        var signals = conditions.SelectMany(SignalsOf).Distinct().OrderBy(read => read.Signal.RowsBack).ToList();
        _places = signals.Index().ToDictionary(read => read.Item, read => read.Index);
        var logged = signals.FindAll(read => read.Signal.Source is null);
        var names = logged.ConvertAll(read => (read.Scope.Prefix + read.Signal.Name).Replace(".", "__"));
        _table = new NumberTable(
            text,
            settings.Trace!,
            [.. names.Distinct()],
            settings.Layout,
            "A log has a header that names its columns, and then a line for each row.",
            // A verdict on a log must be about all of its rows, as they were meant.
            doubt => throw new InputException([doubt with { Severity = Severity.Error }])
        );
        _columns = [.. names.Zip(logged, (name, read) => (_table.ColumnOf(name), read.Signal.Type))];
        _table.NumberColumns.AddRange(Enumerable.Range(0, _table.Header.Length));
        (_real, _stored) = (new double[signals.Count], new long[signals.Count]);
        ImmutableArray<(int, int)> remembered =
        [
            .. signals.Skip(logged.Count).Select(read => (_places[read], _places[(read.Scope, read.Signal.Source!)])),
        ];
        _realMemory = new RowMemory<double>(_real, remembered);
        _storedMemory = new RowMemory<long>(_stored, remembered);
        LabelColumn = settings.HasStepColumn && LabelHeadings.Contains(_table.Names[0]) ? _table.Header[0] : null;
        Signals = [.. names.Select(SignalAt).DistinctBy(signal => signal.Name)];
    }

    public IReadOnlyList<RowSignal> Signals { get; }

    public string? LabelColumn { get; }

    public ICondition OnRow(ScopedExpr condition)
    {
        var logged = condition.Over(signal => new Term.Read(signal, _places[(condition.Scope, signal)]));
        return _isFixed ? new Condition(_design, logged, _stored) : new RealCondition(logged, _real);
    }

    public IEnumerable<string?> Read(CancellationToken cancel)
    {
        var (label, isEmpty) = ((Cell?)null, true);
        while (_table.Next() is { } row)
        {
            cancel.ThrowIfCancellationRequested();
            NumberTable.RefuseCellsFrom(_table.Header.Length, row);
            for (var slot = 0; slot < _columns.Length; slot++)
            {
                var cell = _table.Number(row, _columns[slot].Column);
                if (_isFixed)
                    _stored[slot] = cell.Encode(_columns[slot].Type);
                else
                    _real[slot] = cell.Real();
            }
            Remember(_realMemory, isFirstRow: isEmpty);
            Remember(_storedMemory, isFirstRow: isEmpty);

            (label, isEmpty) = (LabelColumn is null ? null : Risen(label, LabelOf(row)), false);
            yield return label?.Text;
        }

        if (isEmpty)
            throw new InputException(
                Code.NothingToCheck.At(_table.HeaderPlace),
                "the log has no rows, so there is nothing to check",
                "Give a log with at least one line under its header."
            );
    }

    // To look back two rows takes the row between them too.
    private static IEnumerable<(Scope Scope, Signal Signal)> SignalsOf(ScopedExpr condition)
    {
        foreach (var read in condition.Source.Reads())
        {
            for (var signal = read; signal is not null; signal = signal.Source)
                yield return (condition.Scope, signal);
        }
    }

    private static void Remember<T>(RowMemory<T> memory, bool isFirstRow)
    {
        if (isFirstRow)
            memory.Start();
        else
            memory.Advance();
    }

    private static Cell Risen(Cell? earlier, Cell label) =>
        // A logger's clock may not tick between two rows.
        earlier is { } last
        && (label.Text.Contains(':') ? last.Number.Exceeds(label.Number) : !label.Number.Exceeds(last.Number))
            ? throw Cell.Fault(
                label.Span,
                label.Column,
                $"{label.Text} follows {last.Text}, but the labels of rows must rise",
                "To count the rows instead, as a log of PeP needs, add --no-step-column."
            )
            : label;

    private RowSignal SignalAt(string name, int place) =>
        _isFixed
            ? RowSignal.Stored(name, _columns[place].Type, WaveSource.Log, _stored, place)
            : RowSignal.Real(name, _columns[place].Type, WaveSource.Log, _real, place);

    private Cell LabelOf(TableRow row) =>
        NumberDialect.IsNumber(row[0]) ? _table.Number(row, 0)
        : TimeOfDay.Seconds(row[0]) is { } seconds ? new Cell(seconds, row[0], row.Span, LabelColumn!)
        : throw Cell.Fault(
            row.Span,
            LabelColumn!,
            $"the label '{Printable.Shortened(row[0], 40)}' is not a number",
            "To count the rows instead, add --no-step-column."
        );
}
