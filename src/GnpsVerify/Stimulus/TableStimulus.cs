using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Stimulus;

/// <summary>Stimulus from and to a user's table.</summary>
internal static class TableStimulus
{
    /// <summary>Checks the whole table before anything runs, and keeps it in the <paramref name="spool"/> file rather than in memory.</summary>
    public static InputSequence Read(string path, Design design, string spool, Action<Diagnostic> warn, CancellationToken cancel)
    {
        using var stream = design.Workspace.Open(path);
        using var table = InputRows.Open(stream, path, design, warn);
        var (cycles, hasJumps, initial) = (0L, false, design.InitialState());
        var (outside, held) = (false, new Dictionary<int, long>());

        IEnumerable<StimulusRow> Rows()
        {
            while (table.Next() is { } row)
            {
                cancel.ThrowIfCancellationRequested();
                if (row.Cycles == 0 || (cycles += row.Cycles) > StimulusFile.MostCycles || (row.Reset && row.Start.Count > 0))
                    throw new InputException(
                        Code.BadTable.At(row.Span),
                        $"row {row.Span.Line} cannot be run",
                        "Give it at least one cycle, and either a reset or a starting state."
                    );
                if (row.Reset)
                    design.RequireReset(row.Span);
                long[] inputs = [.. table.Inputs.Zip(row.Inputs, (slot, cell) => cell.Encode(slot.Type))];
                bool IsStray(Slot input, int index) => !input.Range.Contains(input.Type.Raw(inputs[index]));
                if (!outside && !row.Reset && design.Inputs.Where(IsStray).FirstOrDefault() is { } stray)
                {
                    outside = true;
                    var message = $"'{stray.Name}' leaves its range in verification.environment here";
                    warn(Diagnostic.Warning(Code.OutsideEnvironment.At(row.Span), message));
                }
                if (row.ForcedPins.Any(pin => !held.TryAdd(pin.Output.Index, pin.Value) && held[pin.Output.Index] != pin.Value))
                    throw new InputException(
                        Code.BadTable.At(row.Span),
                        $"row {row.Span.Line} changes a held output",
                        "An output is held at one value for the whole run."
                    );
                long[] start = row.Start.Count == 0 ? [] : [.. initial];
                foreach (var (register, value) in row.Start)
                    (start[register.Index], hasJumps) = (value, true);
                if (start.Length > 0 && IdleJumps.BusyIn(design, start) is { } busy)
                    throw new InputException(
                        Code.BadTable.At(row.Span),
                        $"row {row.Span.Line} starts in the middle of a step of '{busy.Name}', where its RTL cannot be loaded",
                        $"Give '{InputTable.StartPrefix}{busy.Phase!.Name}' the value 0."
                    );
                var origin = row.Reached is null ? Origin.Forced : Origin.Reached;
                var jump = start.Length == 0 ? null : Jump.To(design, start, origin, row.Reached ?? 0);
                yield return new StimulusRow(inputs, row.Cycles, row.Reset, jump) { Pace = row.Pace };
            }
        }

        var rows = table.CountsClocks ? RowSpool.Keep(spool, table.Inputs.Length, Rows()) : Keep(spool, design, Rows());
        return cycles > 0
            ? new InputSequence(rows, cycles, hasJumps) { ForcedPins = held, CountsClocks = table.CountsClocks }
            : throw new InputException(
                Code.NothingToCheck.At(new SourceSpan(path, 1)),
                "the table has no rows, so there is nothing to check",
                "Add a row of inputs for each cycle."
            );
    }

    public static void Write(TextWriter output, Design design, InputSequence stimulus)
    {
        var rows = stimulus.Rows;
        var columns = (stimulus.CountsClocks ? design.InputsOfClockCycle : design.Inputs)
            .Select((input, index) => (input.Name, Cell: (Func<StimulusRow, string>)(row => input.Type.Format(row.Inputs[index]))))
            .ToList();
        if (stimulus.CountsClocks)
            columns.Add((InputTable.ClocksColumn, row => $"{row.Cycles}"));
        else if (columns.Count == 0 || stimulus.Cycles == 0 || rows.Any(row => row.Cycles > 1))
            columns.Add((InputTable.CyclesColumn, row => $"{row.Cycles}"));
        if (rows.Any(row => row.Reset))
            columns.Add((InputTable.ResetColumn, row => row.Reset ? "1" : "0"));
        if (rows.Any(row => row.Pace is not null))
            columns.AddRange(
                (InputTable.IdleColumn, row => $"{row.Pace?.Idle}"),
                (InputTable.PauseColumn, row => $"{row.Pace?.Pause}"),
                (InputTable.StallsColumn, row => $"{row.Pace?.Stalls}")
            );
        if (rows.Any(row => row.Jump?.Origin == Origin.Reached))
            columns.Add((InputTable.ReachedColumn, row => row.Jump?.Origin == Origin.Reached ? $"{row.Jump.Depth}" : ""));
        foreach (var (index, register) in rows.Any(row => row.Jump is not null) ? design.Registers.Index() : [])
            columns.Add(
                (InputTable.StartPrefix + register.Name, row => row.Jump is null ? "" : register.Type.Format(row.Jump.Registers[index]))
            );
        foreach (var (slot, value) in stimulus.ForcedPins)
            columns.Add((InputTable.HoldPrefix + design.Slots[slot].Name, _ => design.Slots[slot].Type.Format(value)));
        output.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        foreach (var row in rows)
            output.WriteLine(string.Join(',', columns.Select(column => column.Cell(row))));
    }

    private static IEnumerable<StimulusRow> Keep(string spool, Design design, IEnumerable<StimulusRow> rows)
    {
        using (var file = File.Create(spool))
            StimulusFile.Write(file, design, new InputSequence(rows, 0, false));
        return StimulusFile.Read(spool, design);
    }
}
