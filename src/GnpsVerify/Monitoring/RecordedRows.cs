using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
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
    private readonly List<Signal> _signals;
    private readonly int[] _columns;
    private readonly double[] _real;
    private readonly long[] _stored;

    public RecordedRows(Design design, MonitorSettings settings, TextReader text, IEnumerable<Expr> conditions)
    {
        (_design, _isFixed) = (design, settings.Fixed);
        _signals = [.. conditions.SelectMany(condition => condition.Reads()).Distinct()];
        var names = _signals.ConvertAll(signal => signal.Name.Replace(".", "__"));
        _table = new NumberTable(
            text,
            settings.Trace!,
            [.. names.Distinct()],
            settings.Layout,
            "A log has a header that names its columns, and then a line for each row.",
            // A verdict on a log must be about all of its rows, as they were meant.
            doubt => throw new InputException([doubt with { Severity = Severity.Error }])
        );
        _columns = [.. names.Select(_table.ColumnOf)];
        _table.NumberColumns.AddRange(Enumerable.Range(0, _table.Header.Length));
        (_real, _stored) = (new double[_signals.Count], new long[_signals.Count]);
        LabelColumn = settings.HasStepColumn && LabelHeadings.Contains(_table.Names[0]) ? _table.Header[0] : null;
    }

    public string? LabelColumn { get; }

    public ICondition OnRow(Expr condition) =>
        _isFixed ? new Condition(_design, condition, _stored, Lower) : new RealCondition(condition, _real, Lower);

    public IEnumerable<string?> Read(CancellationToken cancel)
    {
        var (label, isEmpty) = ((Cell?)null, true);
        while (_table.Next() is { } row)
        {
            cancel.ThrowIfCancellationRequested();
            NumberTable.RefuseCellsFrom(_table.Header.Length, row);
            for (var slot = 0; slot < _columns.Length; slot++)
            {
                var cell = _table.Number(row, _columns[slot]);
                if (_isFixed)
                    _stored[slot] = cell.Encode(_signals[slot].Type);
                else
                    _real[slot] = cell.Real();
            }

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

    private Cell LabelOf(TableRow row) =>
        NumberDialect.IsNumber(row[0]) ? _table.Number(row, 0)
        : TimeOfDay.Seconds(row[0]) is { } seconds ? new Cell(seconds, row[0], row.Span, LabelColumn!)
        : throw Cell.Fault(
            row.Span,
            LabelColumn!,
            $"the label '{Printable.Shortened(row[0], 40)}' is not a number",
            "To count the rows instead, add --no-step-column."
        );

    private Term Lower(Expr expr) => _design.LowerOver(expr, signal => new Term.Read(signal, _signals.IndexOf(signal)));
}
