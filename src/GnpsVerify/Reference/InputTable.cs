using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;

namespace GnpsVerify.Reference;

/// <summary>
/// One row of inputs, in the design's order. The rest comes from the optional columns: <c>@cycles</c> repeats the row,
/// <c>@reset</c> holds reset, <c>@start.name</c> loads a register first, <c>@reached</c> gives that state's distance from reset,
/// <c>@hold.name</c> forces an external's output, and <c>@idle</c>, <c>@pause</c> and <c>@stalls</c> give a stream its pace.
/// With <c>@clocks</c> in place of <c>@cycles</c> a row is of clock cycles, and the inputs of a stream's handshake follow the others.
/// </summary>
internal sealed record InputRow(
    SourceSpan Span,
    IGivenNumber[] Inputs,
    long Cycles,
    bool Reset,
    IReadOnlyList<(Slot Register, long Value)> Start,
    long? Reached,
    IReadOnlyList<(Slot Output, long Value)> ForcedPins,
    Pace? Pace
);

/// <summary>Streams a table of inputs.</summary>
internal sealed class InputTable : InputRows
{
    public const string CyclesColumn = "@cycles",
        ClocksColumn = "@clocks",
        ResetColumn = "@reset",
        ReachedColumn = "@reached",
        IdleColumn = "@idle",
        PauseColumn = "@pause",
        StallsColumn = "@stalls",
        StartPrefix = "@start.",
        HoldPrefix = "@hold.";

    private const int PaceBits = 20;

    private readonly Design _design;
    private readonly NumberTable _table;
    private readonly int[] _inputColumns;
    private readonly List<(Slot Slot, int Column)> _slotColumns;

    public InputTable(TextReader text, string path, Design design, Action<Diagnostic> warn, TableLayout? layout = null)
    {
        var names = design.Inputs.Select(input => input.Name).ToList();
        var remedy =
            names.Count > 0
                ? $"Start it with a header that names the inputs: {Printable.List(names)}."
                : "The model has no inputs; give a number of steps instead.";
        (_design, _table) = (design, new NumberTable(text, path, names, layout ?? new(), remedy, warn));
        CountsClocks = _table.Header.Contains(ClocksColumn) && (design.Stream is not null || design.CyclesPerStep > 1);
        Inputs = CountsClocks ? design.InputsOfClockCycle : design.Inputs;
        if (_table.Header.Contains(ClocksColumn))
            RequireClockColumns();
        _inputColumns = [.. Inputs.Select(input => _table.ColumnOf(input.Name))];
        var slots = design
            .Registers.Concat(design.ExternalOutputs)
            .ToDictionary(slot => (slot.Kind == SlotKind.Register ? StartPrefix : HoldPrefix) + slot.Name);
        _slotColumns =
        [
            .. _table.Header.Index().Where(cell => slots.ContainsKey(cell.Item)).Select(cell => (slots[cell.Item], cell.Index)),
        ];
        _table.NumberColumns.AddRange([.. _inputColumns, .. _slotColumns.Select(start => start.Column)]);

        foreach (var (column, name) in _table.Header.Index())
        {
            if (_table.NumberColumns.Contains(column) || name is "" or CyclesColumn or ClocksColumn or ResetColumn or ReachedColumn)
                continue;
            if (design.Stream is not null && name is IdleColumn or PauseColumn or StallsColumn)
                continue;
            var place = _table.HeaderPlace with { Column = column + 1 };
            if (name.StartsWith('@') && !StartsAWire(name))
                throw new InputException(
                    Code.BadTable.At(place),
                    $"unknown column '{name}'",
                    Spelling.SuggestOrList(name, [CyclesColumn, ClocksColumn, ResetColumn, .. slots.Keys])
                );
            var fate = design.Driven.Any(wire => wire.Name == name) ? "is not compared with the output" : "is not used";
            warn(Diagnostic.Warning(Code.UnusedColumn.At(place), $"the column '{Printable.Shortened(name)}' is not an input, and {fate}"));
        }
    }

    public static InputException OnlyForVerify(SourceSpan place) =>
        new(Code.BadTable.At(place), "this table is of clock cycles, and not of steps", "Replay it with: gnps-verify MODEL --input FILE");

    public override InputRow? Next()
    {
        if (_table.Next() is not { } row)
            return null;
        NumberTable.RefuseCellsFrom(Array.FindLastIndex(_table.Header, name => name != "") + 1, row);

        List<(Slot, long)> Given(SlotKind kind) =>
            [
                .. _slotColumns
                    .Where(given => given.Slot.Kind == kind && row[given.Column] != "")
                    .Select(given => (given.Slot, _table.Number(row, given.Column).Encode(given.Slot.Type))),
            ];
        long? Whole(string name, int width) =>
            Array.IndexOf(_table.Header, name) is var column && row[column] != "" ? _table.Number(row, column).Whole(width) : null;

        return new InputRow(
            row.Span,
            [.. _inputColumns.Select(column => (IGivenNumber)_table.Number(row, column))],
            Whole(ClocksColumn, 48) ?? Whole(CyclesColumn, 48) ?? 1,
            Whole(ResetColumn, 1) == 1,
            Given(SlotKind.Register),
            Whole(ReachedColumn, 62),
            Given(SlotKind.ExternalOutput),
            PaceOf(Whole(IdleColumn, PaceBits), Whole(PauseColumn, PaceBits), Whole(StallsColumn, 32), row.Span)
        );
    }

    private static Pace? PaceOf(long? idle, long? pause, long? stalls, SourceSpan row)
    {
        if (stalls == uint.MaxValue)
            throw new InputException(
                Code.BadTable.At(row),
                "with these stalls the sink would never be ready",
                $"Clear a bit of {StallsColumn}, and give a long stall as {PauseColumn}."
            );
        return (idle ?? pause ?? stalls) is null ? null : new Pace(idle ?? 0, pause ?? 0, (uint)(stalls ?? 0));
    }

    private void RequireClockColumns()
    {
        if (_table.Header.FirstOrDefault(name => name is ['@', ..] and not (ClocksColumn or ResetColumn)) is { } other)
            throw new InputException(
                Code.BadTable.At(_table.HeaderPlace),
                $"'{other}' does not go with {ClocksColumn}",
                "Remove one of them."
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
