using System.Runtime.CompilerServices;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Watching;

/// <summary>A row by its steps from reset, and by the run's cycle. One that a jump skipped has the cycle that follows the jump.</summary>
internal readonly record struct Moment(long Depth, long Cycle, string? Label = null);

/// <summary>Judges one property on rows that are counted from reset.</summary>
internal sealed class PropertyMonitor(Property property, Func<ScopedExpr, ICondition> onRow, Func<long, Moment> ofDesign)
{
    private readonly ICondition _condition = onRow(property.Condition);
    private readonly ICondition? _trigger = property.Trigger is null ? null : onRow(property.Trigger);
    private readonly OwnRows? _own = property.IsNewRow is null ? null : new OwnRows(onRow(property.IsNewRow), ofDesign);
    private long _firstToJudge = property.FromStep;
    private long _triggers;
    private long _cutShort;
    private Moment? _lastTrigger;
    private Moment? _firstMet;
    private PropertyResult? _failure;

    public Property Property => property;

    /// <summary>Those that can still change the verdict.</summary>
    public IEnumerable<ICondition> Conditions => IsSettled ? [] : new[] { _condition, _trigger, _own?.IsNew }.OfType<ICondition>();

    public Obligations Open { get; } = new();

    public Action? OnFailure { get; init; }

    private bool NeedsOneRow { get; } = property is { Kind: PropertyKind.Cover } or { Kind: PropertyKind.Eventually, Latest: null };

    private bool IsSettled
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _failure is not null || (NeedsOneRow && _firstMet is not null);
    }

    /// <summary>Takes the rows from <paramref name="first"/> to <paramref name="last"/>, on all of which the conditions are as they now stand.</summary>
    public void Judge(long first, long last)
    {
        if (_own is null)
            JudgeOwn(first, last);
        else if (_own.Among(first, last, Open) is { } own)
            JudgeOwn(own.First, own.Last);
    }

    private Moment MomentOf(long row) => _own?.MomentOf(row) ?? ofDesign(row);

    private void JudgeOwn(long first, long last)
    {
        first = Math.Max(first, _firstToJudge);
        if (first > last || IsSettled)
            return;
        if (NeedsOneRow)
        {
            _firstMet = _condition.Holds() ? MomentOf(first) : null;
        }
        else if (property.Kind == PropertyKind.Always)
        {
            _firstMet ??= MomentOf(first);
            if (!_condition.Holds())
                Fail(first, null);
        }
        else
        {
            Trigger(first, last);
            Answer(first, last);
        }
    }

    /// <summary>The next row after <paramref name="depth"/> on which time alone could make it fail. Its values should be seen, not skipped.</summary>
    public long NextDeadline(long depth)
    {
        if (_own is null)
            return OwnDeadline(depth);
        // The import takes at most one step in each row.
        return _own.Latest is { } row && _own.IsNew.Holds() && OwnDeadline(row) is < long.MaxValue and var deadline
            ? depth + deadline - row
            : long.MaxValue;
    }

    private long OwnDeadline(long depth)
    {
        if (depth < _firstToJudge)
            return _firstToJudge;
        if (IsSettled || Open.Oldest is not { } trigger)
            return long.MaxValue;
        var deadline = trigger + (property.Latest ?? property.Earliest);
        return deadline > depth && !_condition.Holds() ? deadline : long.MaxValue;
    }

    /// <summary>The rows so far have no sequel. With <paramref name="counts"/>, what they leave open was cut short.</summary>
    public void Interrupt(bool counts)
    {
        if (counts && property.Kind != PropertyKind.Persistence && !IsSettled)
            _cutShort += Open.Count;
        Open.Clear();
        _own?.Interrupt();
        _firstToJudge = property.FromStep;
    }

    /// <summary>After an interruption, the rows before <paramref name="depth"/> are not to be judged.</summary>
    public void ResumeAt(long depth) => _firstToJudge = Math.Max(_own is null ? depth : 0, property.FromStep);

    public PropertyResult Result(RunEnd end)
    {
        var result = (_failure ?? PropertyResult.Of(property, PropertyVerdict.Pass)) with
        {
            Triggers = _trigger is null ? null : _triggers,
            CutShort = _cutShort > 0 ? _cutShort : null,
            Overflow = Finding.Of(_condition.Overflow ?? _trigger?.Overflow),
        };
        if (_failure is not null)
            return result;
        if (property.Kind == PropertyKind.Cover)
            return result with
            {
                Verdict = _firstMet is null ? PropertyVerdict.NotCovered : PropertyVerdict.Covered,
                Row = _firstMet?.Cycle,
                Depth = _firstMet?.Depth,
                Label = _firstMet?.Label,
            };
        PropertyResult Pending(string why) => result with { Verdict = PropertyVerdict.Pending, Detail = why };
        PropertyResult Untested(string why) => result with { Untested = true, Detail = $"{why}, so it was never tested" };

        if (!end.IsComplete)
            return Pending("the run was cut short");
        if (IsAwaited(end))
            return Awaited(result, end);
        if (end.SkippedUnchecked && !IsSettled)
            return Pending("a jump skipped more rows than could be checked on the model");
        if (_firstMet is not null)
            return result;
        if (_trigger is null)
            return Untested("the run never got from a reset to from_step");
        if (_triggers == 0)
            return Untested("its trigger never held");
        return property.Kind == PropertyKind.Persistence
            ? Untested("no row came late enough after its trigger")
            : Pending("it was never met before a reset");
    }

    // A run with jumps ends in a made-up state, where nothing is open. What it never met would be open in an unbroken run.
    private bool IsAwaited(RunEnd end) =>
        property.Kind switch
        {
            PropertyKind.Eventually => Open.Count > 0 || _firstMet is null,
            PropertyKind.Response => Open.Count > 0 || (end.HadJumps && _triggers > 0 && _firstMet is null),
            _ => false,
        };

    private PropertyResult Awaited(PropertyResult result, RunEnd end)
    {
        var trigger = Open.Oldest is { } oldest ? MomentOf(oldest) : _lastTrigger;
        return result with
        {
            Verdict = end.IsStrict ? PropertyVerdict.Fail : PropertyVerdict.Pending,
            Row = end.Cycle,
            Label = end.Label,
            TriggerLabel = _trigger is null ? null : trigger?.Label,
            TriggerRow = _trigger is null ? null : trigger?.Cycle,
            OpenAtEnd = true,
            Detail =
                $"'{property.Condition.At}' was still awaited when the run ended{(end.IsStrict ? "; trace_semantics: weak would call that pending" : "")}",
        };
    }

    private void Trigger(long first, long last)
    {
        if (!(_trigger?.Holds() ?? first == property.FromStep))
            return;
        last = _trigger is null ? first : last;
        _triggers += last - first + 1;
        _lastTrigger = MomentOf(last);
        // The oldest trigger of then_always demands all that the later ones do.
        if (property.Kind != PropertyKind.Persistence || Open.Count == 0)
            Open.Add(first, last);
    }

    private void Answer(long first, long last)
    {
        if (Open.Oldest is not { } trigger || trigger + property.Earliest > last)
            return;
        var opening = Math.Max(first, trigger + property.Earliest);
        if (_condition.Holds())
        {
            _firstMet ??= MomentOf(opening);
            if (property.Kind != PropertyKind.Persistence)
                Open.AnswerUpTo(last - property.Earliest);
        }
        else if (property.Kind == PropertyKind.Persistence)
        {
            Fail(opening, trigger);
        }
        else if (trigger + property.Latest is { } deadline && deadline <= last)
        {
            Fail(deadline, _trigger is null ? null : trigger);
        }
    }

    private void Fail(long depth, long? trigger)
    {
        var isNever = property is { Kind: PropertyKind.Always, Condition.Source: Expr.Not not } && not.At == not.Operand.At;
        var values = _condition.Values();
        _failure = PropertyResult.Of(property, PropertyVerdict.Fail) with
        {
            Row = MomentOf(depth).Cycle,
            Depth = MomentOf(depth).Depth,
            TriggerRow = trigger is null ? null : MomentOf(trigger.Value).Cycle,
            TriggerDepth = trigger is null ? null : MomentOf(trigger.Value).Depth,
            Label = MomentOf(depth).Label,
            TriggerLabel = trigger is null ? null : MomentOf(trigger.Value).Label,
            Detail = $"'{property.Condition.At}' {(isNever ? "holds" : "does not hold")}{(values.Length == 0 ? "" : $": {values}")}",
        };
        OnFailure?.Invoke();
    }
}

/// <summary>How a run ended. Unless it <paramref name="IsComplete"/>, something stopped it, and nothing is open at its end.</summary>
internal readonly record struct RunEnd(
    long Cycle,
    bool IsComplete,
    bool IsStrict,
    bool HadJumps,
    bool SkippedUnchecked,
    string? Label = null
);
