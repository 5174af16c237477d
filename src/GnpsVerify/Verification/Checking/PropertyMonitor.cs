using System.Collections;
using GnpsVerify.Language;
using GnpsVerify.Simulation;
using GnpsVerify.Verification.Results;

namespace GnpsVerify.Verification.Checking;

/// <summary>Checks one property on the compared rows, in memory that does not grow with the run. A jump or a reset drops its obligations.</summary>
internal sealed class PropertyMonitor(Design design, Property property, long[] state, bool strict) : IRowObserver
{
    private readonly Condition _condition = Condition.OnState(design, property.Condition, state);
    private readonly Condition? _trigger = property.Trigger is null ? null : Condition.OnState(design, property.Trigger, state);

    // Triggers whose window has not opened yet, one bit for each of the last rows.
    private readonly BitArray _waiting = new(property.Earliest + 1);
    private long _waitingCount;
    private long _rowsInStretch;

    // The trigger of the oldest obligation whose window is open. Whatever meets it meets the younger ones too.
    private long? _open;
    private long _triggers;
    private long? _lastTrigger;
    private long? _firstMet;
    private long _lastCycle;
    private PropertyResult? _failure;

    public bool Observe(RowInfo row)
    {
        if (row.IsReset || row.Jumped)
            DropObligations();
        _lastCycle = row.Cycle;
        if (row.Origin == Origin.Forced || row.Depth < property.FromStep || _failure is not null)
            return true;
        if (property.Kind == PropertyKind.Always)
        {
            _firstMet ??= row.Cycle;
            if (!_condition.Holds())
                Fail(row.Cycle, null);
        }
        else if (property.Kind == PropertyKind.Cover || (property.Kind == PropertyKind.Eventually && property.Latest is null))
        {
            _firstMet ??= _condition.Holds() ? row.Cycle : null;
        }
        else
        {
            Follow(row.Cycle, _trigger?.Holds() ?? row.Depth == property.FromStep);
        }
        return true;
    }

    /// <summary><paramref name="complete"/> is false if the run was cut short, and then nothing is open at its end.</summary>
    public PropertyResult Result(bool complete)
    {
        if (_failure is not null)
            return _failure with { Triggers = _trigger is null ? null : _triggers };
        var result = new PropertyResult(property.Id, PropertyVerdict.Pass, property.Span.Path, property.Span.Line)
        {
            Triggers = _trigger is null ? null : _triggers,
        };
        var isOpen = property.Kind switch
        {
            PropertyKind.Eventually when property.Latest is null => _firstMet is null,
            PropertyKind.Eventually => _firstMet is null || _open is not null || _waitingCount > 0,
            PropertyKind.Response => _open is not null || _waitingCount > 0 || (_triggers > 0 && _firstMet is null),
            PropertyKind.Persistence => _open is null && (_waitingCount > 0 || (_triggers > 0 && _firstMet is null)),
            _ => false,
        };
        if (property.Kind == PropertyKind.Cover)
            return result with { Verdict = _firstMet is null ? PropertyVerdict.NotCovered : PropertyVerdict.Covered, Row = _firstMet };
        if (!complete)
            return result with { Verdict = PropertyVerdict.Pending, Detail = "the run was cut short" };
        if (!isOpen)
            return result with
            {
                Detail =
                    _firstMet is not null ? null
                    : _trigger is null ? "the run ended before from_step, so it was never tested"
                    : "its trigger never held, so it was never tested",
            };
        return result with
        {
            Verdict = strict ? PropertyVerdict.Fail : PropertyVerdict.Pending,
            Row = _lastCycle,
            TriggerRow = _trigger is null ? null : _open ?? _lastTrigger,
            OpenAtEnd = true,
            Detail =
                $"'{property.Condition.At}' was still awaited when the run ended{(strict ? "; trace_semantics: weak would call that pending" : "")}",
        };
    }

    private void Follow(long cycle, bool triggered)
    {
        if (triggered)
            (_triggers, _waitingCount, _lastTrigger) = (_triggers + 1, _waitingCount + 1, cycle);
        _waiting[(int)(_rowsInStretch % _waiting.Length)] = triggered;
        if (++_rowsInStretch > property.Earliest && _waiting[(int)(_rowsInStretch % _waiting.Length)])
            (_open, _waitingCount) = (_open ?? cycle - property.Earliest, _waitingCount - 1);
        if (_open is not { } trigger)
            return;
        if (_condition.Holds())
            (_open, _firstMet) = (property.Kind == PropertyKind.Persistence ? _open : null, _firstMet ?? cycle);
        else if (property.Kind == PropertyKind.Persistence || cycle - trigger >= property.Latest)
            Fail(cycle, _trigger is null ? null : trigger);
    }

    private void DropObligations() => (_open, _waitingCount, _rowsInStretch) = (null, 0, 0);

    private void Fail(long cycle, long? trigger) =>
        _failure = new PropertyResult(property.Id, PropertyVerdict.Fail, property.Span.Path, property.Span.Line)
        {
            Row = cycle,
            TriggerRow = trigger,
            Detail =
                $"'{property.Condition.At}' {(property.Kind == PropertyKind.Always && property.Condition is Language.Expressions.Expr.Not { At.Text: not ['!', ..] } ? "holds" : "does not hold")}"
                + (_condition.Values() is { Length: > 0 } values ? $": {values}" : ""),
        };
}
