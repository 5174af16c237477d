using System.Runtime.CompilerServices;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Watching;

/// <summary>
/// Turns a run into the rows that properties speak of. A reset gives row 0. The stretch that a jump to a reachable state
/// skips is run on the model, so that it is judged as in an unbroken run.
/// </summary>
internal sealed class PropertyWatch : IRowObserver
{
    private readonly FixedMachine _model;
    private readonly Design _design;
    private readonly CancellationToken _cancel;
    private readonly PropertyMonitor[] _monitors;
    private readonly Row _row;

    // Where each stretch since the last interruption began, to tell the cycle of an earlier row.
    private readonly List<(Moment Start, bool IsSkipped)> _stretches = [];

    // That of the last row, or null in a made-up state.
    private long? _depth;
    private long _cycle;
    private bool _hadJumps;
    private bool _skippedUnchecked;

    public PropertyWatch(FixedMachine model, CancellationToken cancel, Action? onFailure = null)
    {
        _model = model;
        _design = model.Design;
        _cancel = cancel;
        _row = new Row(_design);
        _monitors =
        [
            .. _design.Properties.Select(property => new PropertyMonitor(property, _row.ConditionOf, MomentOf) { OnFailure = onFailure }),
        ];
    }

    public bool HasProperties => _monitors.Length > 0;

    /// <summary>If the run <paramref name="isExcerpt"/>, no open obligation fails, whatever its <c>trace_semantics</c>.</summary>
    public List<PropertyResult> Results(bool isComplete, bool isExcerpt = false)
    {
        RunEnd EndFor(Property property) => new(_cycle, isComplete, property.IsStrict && !isExcerpt, _hadJumps, _skippedUnchecked);

        return [.. _monitors.Select(monitor => monitor.Result(EndFor(monitor.Property)))];
    }

    public bool Observe(RowInfo row)
    {
        _cycle = row.Cycle;
        _hadJumps |= row.Jumped;
        if (row.Origin == Origin.Forced)
        {
            Interrupt();
            return true;
        }
        if (row.IsReset)
        {
            Restart(_model.State, row.Cycle);
            return true;
        }
        if (row.FollowsPulse)
            Restart(row.Before, row.Cycle - 1);
        if (row.Jumped)
            Arrive(row.Before, row.Depth - 1);
        if (_depth is null)
            Resume(row.Before, row.Depth);
        JudgeStep(row.Before, _model.State, row.Depth);
        return true;
    }

    private Moment MomentOf(long depth)
    {
        var (start, isSkipped) = _stretches.FindLast(stretch => stretch.Start.Depth <= depth);
        return new Moment(depth, isSkipped ? start.Cycle : start.Cycle + depth - start.Depth);
    }

    private void Interrupt()
    {
        if (_depth is null)
            return;
        // A reset of several cycles is one reset.
        foreach (var monitor in _monitors)
            monitor.Interrupt(counts: _depth > 0);
        _stretches.Clear();
        _depth = null;
    }

    // The way here is unknown. Of the row before, only the registers are known, so a property waits until prev reads nothing else of it.
    private void Resume(long[] before, long depth)
    {
        static int RowsToWait(Slot remembered) => remembered.Signal.RowsBack - (remembered.Present.Kind == SlotKind.Register ? 1 : 0);

        _row.Resume(before);
        foreach (var monitor in _monitors)
            monitor.ResumeAt(depth + _design.RememberedFor(monitor.Property).Select(RowsToWait).DefaultIfEmpty().Max());
    }

    private void Restart(long[] state, long cycle, bool isSkipped = false)
    {
        _row.Restart(state);
        if (_depth == 0)
        {
            _stretches[0] = (new Moment(0, cycle), isSkipped);
            return;
        }
        Interrupt();
        _stretches.Add((new Moment(0, cycle), isSkipped));
        Judge(0, 0);
    }

    private void JudgeStep(long[] before, long[] after, long depth)
    {
        _row.Follow(before, after);
        Judge(depth, depth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Judge(long first, long last)
    {
        foreach (var monitor in _monitors)
            monitor.Judge(first, last);
        _depth = last;
    }

    // The way to a reachable state is known if holding the jump's inputs leads there, from the last row or from reset.
    private void Arrive(long[] target, long depth)
    {
        var holdsOn = _depth <= depth && _design.Inputs.All(input => _row.Values[input.Index] == target[input.Index]);
        if (holdsOn && LeadsTo(_row.Values, target, depth - _depth!.Value))
        {
            JudgeSkipped(target, depth);
        }
        else if (LeadsTo(_design.InitialState(), target, depth))
        {
            Restart(_model.State, _cycle, isSkipped: true);
            JudgeSkipped(target, depth);
        }
        else
        {
            Interrupt();
        }
        _stretches.Add((new Moment(depth + 1, _cycle), IsSkipped: false));
    }

    private HeldRun Hold(long[] start, long[] target)
    {
        var run = HeldRun.Compiling(_design, start);
        foreach (var input in _design.Inputs)
            run.Machine.State[input.Index] = target[input.Index];
        return run;
    }

    private bool LeadsTo(long[] start, long[] target, long steps)
    {
        if (_design.HasExternals)
            return false;
        var run = Hold(start, target);
        var isThere = run.AdvanceTo(steps, _cancel);
        _skippedUnchecked |= !isThere;
        return isThere && _design.Registers.All(register => run.Machine.State[register.Index] == target[register.Index]);
    }

    private void JudgeSkipped(long[] target, long end)
    {
        var (run, depth) = (Hold(_row.Values, target), _depth!.Value);
        _stretches.Add((new Moment(depth + 1, _cycle), IsSkipped: true));
        while (depth < end && !run.IsSpent)
        {
            _cancel.ThrowIfCancellationRequested();
            run.Step();
            JudgeStep(run.Before, run.Machine.State, ++depth);
            if (!run.MaySkip)
                continue;
            // The last row is always stepped to, so that its values are known.
            var stop = Math.Min(end, _monitors.Min(monitor => monitor.NextDeadline(depth)));
            var conditions = _monitors.SelectMany(monitor => monitor.Conditions).Cast<Condition>();
            var skipped = run.Skip(Math.Max(0, stop - depth - 1), steady: new SteadyConditions(_row, [.. conditions]));
            Judge(depth + 1, depth + skipped);
            _row.CatchUp(run.Before, skipped);
            depth += skipped;
        }
        if (depth == end)
            return;
        _skippedUnchecked = true;
        Interrupt();
    }
}
