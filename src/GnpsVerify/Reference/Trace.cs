using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

internal enum TraceStyle
{
    /// <summary>A row of outputs for each row of inputs.</summary>
    Table,

    /// <summary>A numbered row for each step, from step 0.</summary>
    NumberedTable,

    /// <summary>gnps's compute mode.</summary>
    Dictionaries,
}

internal sealed record TraceOptions(TraceStyle Style, bool Fixed = false, bool All = false, bool LastOnly = false)
{
    public ImportTiming Timing { get; init; }

    public long Seed { get; init; } = 1;
}

/// <summary>Runs the model alone and prints its rows as they come: the <c>sim</c> command.</summary>
internal sealed class Trace
{
    private const long BlockSteps = 1 << 22;

    private readonly Design _design;
    private readonly TraceOptions _options;
    private readonly TextWriter _output;
    private readonly List<(string Name, Term Value)> _columns;
    private readonly RealMachine? _real;
    private FixedMachine? _fixed;
    private long _steps;
    private bool _compiled;

    public Trace(Design design, TraceOptions options, TextWriter output)
    {
        design.RefuseExternals();
        (_design, _options, _output) = (design, options, output);
        var ports = design.Driven.ToLookup(net => net.Signal.Name, net => net.Value);
        var outputs = design.Root.Outputs.Select(variable => variable.Signal).ToHashSet();
        Term Shown(Signal signal) =>
            !options.Fixed ? design.AfterStep(signal)
            : outputs.Contains(signal) ? ports[signal.Name].First()
            : design.Value(signal);
        _columns =
        [
            .. (options.All ? design.Root.Variables : design.Root.Outputs).Select(variable =>
                (variable.Signal.Name, Shown(variable.Signal))
            ),
        ];
        _real = options.Fixed ? null : new RealMachine(design, options.Timing, options.Seed);
        _fixed = options.Fixed ? new FixedInterpreter(design) : null;
    }

    public void RunSteps(long steps, CancellationToken cancel)
    {
        if (_options.Style == TraceStyle.Dictionaries)
            _output.Write($"Running in continuous compute mode for {steps} steps\n");
        PrintHeader();
        Expect(steps);
        for (; _steps < steps; Run(_options.LastOnly ? Math.Min(BlockSteps / (1 + _design.Rules.Length / 16), steps - _steps) : 1, cancel))
        {
            if (!_options.LastOnly)
                PrintRow();
        }
        PrintRow();
    }

    public void RunTable(InputTable table, CancellationToken cancel)
    {
        PrintHeader();
        while (table.Next() is { } row)
        {
            if (row.Reset || row.Start.Count > 0)
                throw new InputException(
                    row.Span,
                    "sim cannot reset or load registers",
                    "Replay this table with: gnps-verify MODEL --input FILE"
                );
            foreach (var (slot, cell) in _design.Inputs.Zip(row.Inputs))
            {
                if (_real is not null)
                    _real.State[slot.Index] = cell.Real();
                else
                    _fixed!.State[slot.Index] = cell.Encode(slot.Type);
            }
            for (long repeat = 0; repeat < row.Cycles; repeat++)
            {
                Run(1, cancel);
                if (!_options.LastOnly)
                    PrintRow();
                Expect(_steps);
            }
        }
        if (_options.LastOnly && _steps > 0)
            PrintRow();
    }

    private void Expect(long steps)
    {
        if (_compiled || !StepCompiler.PaysOff(_design, steps))
            return;
        _compiled = true;
        _real?.Compile();
        if (_fixed is { } interpreter)
            interpreter.State.CopyTo((_fixed = new CompiledFixedMachine(_design, keepRecord: false)).State, 0);
    }

    private void Run(long steps, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        _real?.Run(steps);
        _fixed?.Run(steps);
        _steps += steps;
    }

    private void PrintHeader()
    {
        if (_options.Style != TraceStyle.Dictionaries)
            PrintCells("step", _columns.Select(column => column.Name));
    }

    private void PrintRow()
    {
        var terms = _fixed is null ? null : new WordEvaluator(_fixed.State);
        var values = _columns.Select(column =>
            terms is null ? RealText.SixDecimals(_real!.Value(column.Value)) : column.Value.Type.Format(terms.Stored(column.Value))
        );
        if (_options.Style == TraceStyle.Dictionaries)
            _output.Write(
                $"Step: {_steps}: {{{string.Join(", ", _columns.Zip(values, (column, value) => $"'{column.Name}': '{value}'"))}}}\n"
            );
        else
            PrintCells($"{_steps}", values);
    }

    private void PrintCells(string step, IEnumerable<string> cells) =>
        _output.Write(string.Join(',', _options.Style == TraceStyle.NumberedTable ? cells.Prepend(step) : cells) + "\n");
}
