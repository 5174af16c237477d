using GnpsVerify.Benches;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Scenarios;

/// <summary>One run through a test's steps. It gives the inputs, and judges the rows that follow from them.</summary>
internal sealed class ScenarioPass(List<ScenarioStep> steps, FixedMachine model, PlantRun? plant = null) : IRowObserver
{
    private readonly Dictionary<(int Net, int CyclesPerBit), UartDecoder> _decoders = steps
        .OfType<ScenarioStep.Receive>()
        .Select(step => (step.Net, step.CyclesPerBit))
        .Distinct()
        .ToDictionary(line => line, line => new UartDecoder(line.CyclesPerBit));
    private readonly Dictionary<ScenarioStep, FormulaValue> _values = new(ReferenceEqualityComparer.Instance);
    private IReadOnlyDictionary<int, ulong> _unknownBits = ImmutableDictionary<int, ulong>.Empty;

    // The step under way, and the cycle at which it began.
    private int _current;
    private long _began;
    private ResponseMeter? _meter;

    private enum Progress
    {
        Going,
        Over,
        Failed,
    }

    /// <summary>No step fails, and a wait that is not answered ends with its time.</summary>
    public bool OnlyGivesInputs { get; init; }

    public Finding? Failure { get; private set; }

    public List<StepResponse> Responses { get; } = [];

    /// <summary>The step that has not been judged to its end, if there is one.</summary>
    public ScenarioStep? Unfinished => steps.ElementAtOrDefault(_current);

    public IEnumerable<Diagnostic> Overflows => _values.Values.SelectMany(value => value.Overflows);

    /// <summary>How long a wait lasts depends on the run, so if the steps have one, each row must be observed before the next is asked for.</summary>
    public IEnumerable<StimulusRow> Rows()
    {
        var held = StimulusRow.ResetOf(model.Design) with { Reset = false };
        var isEmpty = true;
        foreach (var (place, step) in steps.Index())
        {
            if (step is ScenarioStep.Set set)
            {
                held = new StimulusRow([.. held.Inputs]);
                held.Inputs[set.Input] = set.Value;
            }
            if (step is ScenarioStep.SetPlant ofPlant)
                plant!.Set(ofPlant.Input, ofPlant.Value);
            foreach (var row in RowsOf(step, place, held))
            {
                isEmpty = false;
                yield return row;
            }
        }
        // A dump needs a cycle to be checked at all.
        if (isEmpty)
            yield return held;
    }

    public bool Observe(RowInfo row)
    {
        _unknownBits = row.UnknownBits;
        SampleLines(row);
        for (; _current < steps.Count; _current++)
        {
            var step = steps[_current];
            var cycles = row.Cycle - _began;
            var progress = OnlyGivesInputs ? Follow(step, cycles) : Judge(step, cycles);
            if (progress == Progress.Failed)
                Failure = Finding.At(
                    step.Span,
                    $"at cycle {row.Cycle}, {string.Join("; ", Hints(step, cycles).Prepend(Complaint(step, cycles)))}"
                );
            if (progress != Progress.Over)
                break;
            _began = row.Cycle;
            if (step is ScenarioStep.Receive receive)
                receive.Bytes.Take(Line(receive).Count).ToList().ForEach(_ => Line(receive).Dequeue());
        }
        return Failure is null;
    }

    private IEnumerable<StimulusRow> RowsOf(ScenarioStep step, int place, StimulusRow held)
    {
        // A stream holds its outputs, so after a reset they show the initial inputs and not those that were set.
        if (step is ScenarioStep.Reset && model.Design.Stream is not null)
            yield return StimulusRow.ResetOf(model.Design);
        else if (step.Length > 0)
            yield return held with
            {
                Cycles = step.Length,
                Reset = step is ScenarioStep.Reset,
            };
        while (step.Patience > 0 && _current <= place && Failure is null)
            yield return held;
    }

    private void SampleLines(RowInfo row)
    {
        // A scenario speaks of the model's outputs, which the checker may have replaced by delayed ones.
        if (_decoders.Count > 0)
            model.Drive();
        foreach (var ((net, _), decoder) in _decoders)
        {
            if (row.IsReset)
                decoder.Reset();
            decoder.Sample(model.Driven[net] != 0);
        }
    }

    // It is asked once on each row, from that on which the step begins.
    private Progress Judge(ScenarioStep step, long cycles) =>
        step switch
        {
            { Patience: { } within } => IsMet(step) ? Progress.Over
            : cycles < within ? Progress.Going
            : Progress.Failed,
            ScenarioStep.Hold when !IsMet(step) => Progress.Failed,
            ScenarioStep.Response response => Measure(response, cycles),
            _ => cycles < step.Length ? Progress.Going : Progress.Over,
        };

    private Progress Follow(ScenarioStep step, long cycles) =>
        (step.Patience is { } within ? cycles >= within || IsMet(step) : cycles >= step.Length) ? Progress.Over : Progress.Going;

    // A response is watched to its end even if it has failed, so that the report has all of its figures.
    private Progress Measure(ScenarioStep.Response step, long cycles)
    {
        if (IsUnknown(step))
            return Progress.Failed;
        if (cycles == 0)
            _meter = new ResponseMeter(step, _began, ValueOf(step).Number());
        else
            _meter!.Note(ValueOf(step).Number());
        if (cycles < step.Length)
            return Progress.Going;
        Responses.Add(_meter.Figures);
        return _meter.Complaints.Any() ? Progress.Failed : Progress.Over;
    }

    private Queue<int> Line(ScenarioStep.Receive step) => _decoders[(step.Net, step.CyclesPerBit)].Received;

    private FormulaValue ValueOf(ScenarioStep step) =>
        _values.TryGetValue(step, out var known) ? known : _values[step] = new FormulaValue(step.Checked!, model, plant);

    private bool IsMet(ScenarioStep step) =>
        step is ScenarioStep.Receive receive
            ? Line(receive).Count >= receive.Bytes.Length && Line(receive).Zip(receive.Bytes).All(pair => pair.First == pair.Second)
            : !IsUnknown(step) && ValueOf(step).Holds();

    private bool IsUnknown(ScenarioStep step) => ValueOf(step).DependsOn(_unknownBits);

    private IEnumerable<string> Hints(ScenarioStep failed, long cycles)
    {
        var latestFirst = steps.TakeWhile(step => !ReferenceEquals(step, failed)).Reverse().ToList();
        if (cycles == 0 && latestFirst.Find(step => step.Patience != 0) is ScenarioStep.Set or ScenarioStep.SetPlant)
            yield return "a set takes effect with the next tick";
        var inForce = latestFirst.OfType<ScenarioStep.Set>().DistinctBy(set => set.Input);
        foreach (var set in inForce.Where(set => set.Rounding is not null).Take(3))
            yield return set.Rounding!;
    }

    private string Complaint(ScenarioStep step, long cycles)
    {
        if (step is ScenarioStep.Receive receive)
            return $"expected the bytes {UartDecoder.Show(receive.Bytes.Select(value => (int)value))} within {Printable.Count(receive.Within, "cycle")}, and received {UartDecoder.Show(Line(receive))}";
        if (IsUnknown(step))
            return $"'{step.Checked}' depends on an external's output that is x or z";
        if (step is ScenarioStep.Response)
            return $"'{step.Checked}' {string.Join(", and ", _meter!.Complaints)}";
        var verdict =
            cycles == 0 ? "does not hold"
            : step is ScenarioStep.Hold ? $"no longer holds after {cycles:N0} of {Printable.Count(step.Length, "cycle")}"
            : $"has not held within {Printable.Count(cycles, "cycle")}";
        return $"'{step.Checked}' {verdict}: {ValueOf(step).Values()}".TrimEnd(':', ' ');
    }
}
