using GnpsVerify.Benches;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Scenarios;

/// <summary>One run through a test's steps. It gives the inputs, and judges the rows that follow from them.</summary>
internal sealed class ScenarioPass(List<ScenarioStep> steps, FixedMachine model) : IRowObserver
{
    private readonly Dictionary<(int Net, int CyclesPerBit), UartDecoder> _decoders = steps
        .OfType<ScenarioStep.Receive>()
        .Select(step => (step.Net, step.CyclesPerBit))
        .Distinct()
        .ToDictionary(line => line, line => new UartDecoder(line.CyclesPerBit));
    private readonly Dictionary<ScenarioStep, Condition> _conditions = new(ReferenceEqualityComparer.Instance);
    private IReadOnlyDictionary<int, ulong> _unknownBits = ImmutableDictionary<int, ulong>.Empty;

    // The step under way, and the cycle at which it began.
    private int _current;
    private long _began;

    public Finding? Failure { get; private set; }

    public IEnumerable<Diagnostic> Overflows => _conditions.Values.Select(condition => condition.Overflow).OfType<Diagnostic>();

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
        for (; _current < steps.Count && IsOver(steps[_current], row.Cycle - _began); _current++)
        {
            _began = row.Cycle;
            if (steps[_current] is ScenarioStep.Receive receive)
                receive.Bytes.ToList().ForEach(_ => Line(receive).Dequeue());
        }
        if (_current == steps.Count || steps[_current] is not { Patience: { } within } step || row.Cycle - _began < within)
            return true;
        Failure = Finding.At(step.Span, $"at cycle {row.Cycle}, {Complaint(step)}{string.Concat(Hints(step).Select(hint => $"; {hint}"))}");
        return false;
    }

    private IEnumerable<StimulusRow> RowsOf(ScenarioStep step, int place, StimulusRow held)
    {
        if (step is ScenarioStep.Tick { Cycles: > 0 } tick)
            yield return held with
            {
                Cycles = tick.Cycles,
            };
        if (step is ScenarioStep.Reset)
            yield return held with
            {
                Reset = true,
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

    private bool IsOver(ScenarioStep step, long cycles) =>
        step switch
        {
            ScenarioStep.Set => true,
            ScenarioStep.Tick tick => cycles >= tick.Cycles,
            ScenarioStep.Reset => cycles >= 1,
            _ => IsMet(step),
        };

    private Queue<int> Line(ScenarioStep.Receive step) => _decoders[(step.Net, step.CyclesPerBit)].Received;

    private Condition ConditionOf(ScenarioStep.Wait step) =>
        _conditions.TryGetValue(step, out var known)
            ? known
            : _conditions[step] = Condition.OnState(model.Design, step.Condition, model.State);

    private bool IsMet(ScenarioStep step) =>
        step is ScenarioStep.Receive receive
            ? Line(receive).Count >= receive.Bytes.Length && Line(receive).Zip(receive.Bytes).All(pair => pair.First == pair.Second)
            : !IsUnknown((ScenarioStep.Wait)step) && ConditionOf((ScenarioStep.Wait)step).Holds();

    private bool IsUnknown(ScenarioStep.Wait step) =>
        _unknownBits.Count > 0 && new UnknownFlow(model.Design, model.State, _unknownBits).CanChange(ConditionOf(step));

    private IEnumerable<string> Hints(ScenarioStep failed)
    {
        var latestFirst = steps.TakeWhile(step => !ReferenceEquals(step, failed)).Reverse().ToList();
        if (failed.Patience == 0 && latestFirst.Find(step => step.Patience != 0) is ScenarioStep.Set)
            yield return "a set takes effect with the next tick";
        var inForce = latestFirst.OfType<ScenarioStep.Set>().DistinctBy(set => set.Input);
        foreach (var set in inForce.Where(set => set.Rounding is not null).Take(3))
            yield return set.Rounding!;
    }

    private string Complaint(ScenarioStep step)
    {
        if (step is ScenarioStep.Receive receive)
            return $"expected the bytes {UartDecoder.Show(receive.Bytes.Select(value => (int)value))} within {Printable.Count(receive.Within, "cycle")}, and received {UartDecoder.Show(Line(receive))}";
        var wait = (ScenarioStep.Wait)step;
        if (IsUnknown(wait))
            return $"'{wait.Condition.At}' depends on an external's output that is x or z";
        var verdict = wait.Within == 0 ? "does not hold" : $"has not held within {Printable.Count(wait.Within, "cycle")}";
        return $"'{wait.Condition.At}' {verdict}: {ConditionOf(wait).Values()}".TrimEnd(':', ' ');
    }
}
