using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;

namespace GnpsVerify.Reference;

/// <summary>
/// One row of inputs, in the design's order. The rest comes from the optional columns: <c>@cycles</c> repeats the row,
/// <c>@reset</c> holds reset, <c>@start.name</c> loads a register first, <c>@reached</c> gives that state's distance from reset,
/// and <c>@hold.name</c> forces an external's output.
/// </summary>
internal sealed record InputRow(
    SourceSpan Span,
    Cell[] Inputs,
    long Cycles,
    bool Reset,
    IReadOnlyList<(Slot Register, long Value)> Start,
    long? Reached,
    IReadOnlyList<(Slot Output, long Value)> Held
);

/// <summary>Streams a table of inputs, however a spreadsheet saved it.</summary>
internal sealed class InputTable
{
    public const string CyclesColumn = "@cycles",
        ResetColumn = "@reset",
        ReachedColumn = "@reached",
        StartPrefix = "@start.",
        HoldPrefix = "@hold.";

    private const int MostTitleLines = 50;
    private const int MostRowsAhead = 10_000;

    // In a table of one column, a comma is a decimal comma.
    private static readonly char[] Separators = [',', ';', '\t', RecordReader.NoSeparator];

    private readonly Design _design;
    private readonly RecordReader _records;
    private readonly Queue<(string[] Cells, SourceSpan Span)> _ahead = [];
    private readonly string[] _header;
    private readonly char _separator;
    private readonly NumberDialect _numbers;
    private readonly int[] _inputColumns;
    private readonly List<(Slot Slot, int Column)> _slotColumns;
    private readonly List<int> _numberColumns;

    public InputTable(TextReader text, string path, Design design, Action<Diagnostic> warn)
    {
        (_design, _records) = (design, new RecordReader(text, path));
        (_header, _separator, var place) = FindHeader();
        _numbers = new NumberDialect(_separator);
        _inputColumns = [.. design.Inputs.Select(input => ColumnOf(input.Name, place))];
        var slots = design
            .Registers.Concat(design.ExternalOutputs)
            .ToDictionary(slot => (slot.Kind == SlotKind.Register ? StartPrefix : HoldPrefix) + slot.Name);
        _slotColumns = [.. _header.Index().Where(cell => slots.ContainsKey(cell.Item)).Select(cell => (slots[cell.Item], cell.Index))];
        _numberColumns = [.. _inputColumns, .. _slotColumns.Select(start => start.Column)];
        foreach (
            var (column, name) in _header
                .Index()
                .Where(cell =>
                    !_numberColumns.Contains(cell.Index) && cell.Item is not ("" or CyclesColumn or ResetColumn or ReachedColumn)
                )
        )
        {
            if (name.StartsWith('@') && !StartsAWire(name))
                throw new InputException(
                    place with
                    {
                        Column = column + 1,
                    },
                    $"unknown column '{name}'",
                    Spelling.SuggestOrList(name, [CyclesColumn, ResetColumn, .. slots.Keys])
                );
            warn(
                Diagnostic.Warning(
                    place with
                    {
                        Column = column + 1,
                    },
                    $"the column '{Printable.Shortened(name)}' is not an input, and is not used"
                )
            );
        }
    }

    public InputRow? Next()
    {
        if (_ahead.Count == 0 && !ReadAhead())
            return null;
        var (cells, span) = _ahead.Dequeue();
        string Text(int column) => column >= 0 && column < cells.Length ? cells[column] : "";
        Cell Number(int column)
        {
            while (!_numbers.CanRead(Text(column)) && _ahead.Count < MostRowsAhead && ReadAhead()) { }
            return _numbers.Read(Text(column), span with { Column = column + 1 }, _header[column]);
        }
        List<(Slot, long)> Given(SlotKind kind) =>
            [
                .. _slotColumns
                    .Where(given => given.Slot.Kind == kind && Text(given.Column) != "")
                    .Select(given => (given.Slot, Number(given.Column).Encode(given.Slot.Type))),
            ];
        long? Whole(string name, int width) =>
            Array.IndexOf(_header, name) is var column && Text(column) != "" ? Number(column).Encode(NumberType.Logic(false, width)) : null;

        if (
            cells
                .Index()
                .Any(cell =>
                    cell.Item != "" && (cell.Index >= _header.Length || (cell.Index > Array.FindLastIndex(_header, name => name != "")))
                )
        )
            throw new InputException(
                span,
                $"row {span.Line} has more cells than the header",
                "If its numbers have decimal commas, quote them or separate the cells with ';'."
            );
        return new InputRow(
            span,
            [.. _inputColumns.Select(Number)],
            Whole(CyclesColumn, 48) ?? 1,
            Whole(ResetColumn, 1) == 1,
            Given(SlotKind.Register),
            Whole(ReachedColumn, 62),
            Given(SlotKind.ExternalOutput)
        );
    }

    private bool ReadAhead()
    {
        while (_records.NextLine is { } line)
        {
            var (record, place) = (
                line.StartsWith("# ", StringComparison.Ordinal) ? new TableRecord([]) : _records.Peek(_separator),
                _records.Place
            );
            _records.Pass(record);
            if (record.Cells.All(cell => cell.All(c => c is ',' or ';' or '"' || char.IsWhiteSpace(c))))
                continue;
            foreach (var column in _numberColumns.Where(column => column < record.Cells.Length))
                _numbers.Learn(record.Cells[column]);
            _ahead.Enqueue((record.Cells, place));
            return true;
        }
        return false;
    }

    // The header is the first line that names every input; what stands above it is a title.
    private (string[] Cells, char Separator, SourceSpan Place) FindHeader()
    {
        var names = _design.Inputs.Select(input => input.Name).ToList();
        (string[] Cells, char Separator, SourceSpan Place, int Found)? best = null;
        for (var count = 0; count < MostTitleLines && _records.NextLine is { } line; count++)
        {
            if (line.Trim().Length == 0 || line.StartsWith("sep=", StringComparison.Ordinal))
            {
                _records.PassLine();
                continue;
            }
            int Found(TableRecord record) => names.Count(record.Cells.ToHashSet(StringComparer.OrdinalIgnoreCase).Contains);

            var (record, separator) = Separators
                .Select(separator => (Record: _records.Peek(separator), Separator: separator))
                .Where(split => split.Record.Cells.Length > 1 || split.Separator == RecordReader.NoSeparator)
                .MaxBy(split => (Found(split.Record), split.Record.Cells.Length));
            var reading = (record.Cells, separator, _records.Place, Found: Found(record));
            _records.Pass(record);
            if (best is null || reading.Found > best.Value.Found)
                best = reading;
            if (reading.Found == names.Count)
                break;
        }
        return best is { } header
            ? (header.Cells, header.Separator, header.Place)
            : throw new InputException(
                _records.Place with
                {
                    Line = 1,
                },
                "the table is empty",
                names.Count > 0
                    ? $"Start it with a header that names the inputs: {Printable.List(names)}."
                    : "The model has no inputs; give a number of steps instead."
            );
    }

    private int ColumnOf(string input, SourceSpan place)
    {
        var matches = _header.Index().Where(cell => cell.Item == input).ToList();
        if (matches.Count == 0)
            matches =
            [
                .. _header
                    .Index()
                    .Where(cell =>
                        cell.Item.Equals(input, StringComparison.OrdinalIgnoreCase) && !_design.Inputs.Any(other => other.Name == cell.Item)
                    ),
            ];
        if (matches.Count > 1)
            throw Cell.Fault(
                place with
                {
                    Column = matches[1].Index + 1,
                },
                matches[1].Item,
                $"column {matches[0].Index + 1} also matches the input '{input}'",
                "Keep one."
            );
        var rivals = _design.Inputs.Count(other =>
            other.Name.Equals(input, StringComparison.OrdinalIgnoreCase) && !_header.Contains(other.Name)
        );
        return matches.Count == 1 && (matches[0].Item == input || rivals == 1)
            ? matches[0].Index
            : throw new InputException(
                place,
                $"row {place.Line}: the column '{input}' is missing",
                $"The header has: {Printable.List(_header.Select(name => Printable.Shortened(name, 30)))}. Cells are separated by commas, semicolons or tabs."
            );
    }

    // A stored table may load a variable that was a register until it was joined by name.
    private bool StartsAWire(string column) =>
        _design.Scopes.Any(scope =>
            scope.Module.Variables.Any(variable =>
                variable.Signal.Kind == SignalKind.Wire && column == StartPrefix + scope.Prefix + variable.Signal.Name
            )
        );
}
