using System.Runtime.CompilerServices;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>
/// Follows the x and z bits of what the model is given: its inputs, and the outputs of externals. The model takes them as 0, so
/// each method finds a probe whose unknown bits could change something, or null if none could.
/// </summary>
/// <remarks>The methods that run in every cycle hold no lambda that captures, since entering one of those allocates.</remarks>
internal sealed class UnknownValues(FixedMachine model, ImmutableArray<Probe> probes, CheckerTiming timing)
{
    private static readonly Dictionary<int, ulong> None = [];

    private readonly Design _design = model.Design;

    private Dictionary<int, ulong> _now = None;

    // By slot, as the step under way has taken them.
    private Dictionary<int, ulong> _inStep = None;

    // By slot of the last row.
    private Dictionary<int, Unknown> _onRow = [];

    /// <summary>By slot, in the present phase.</summary>
    public IReadOnlyDictionary<int, ulong> Bits => _now;

    /// <summary>The slots that have unknown bits now, or had when the last step began.</summary>
    public IEnumerable<int> Recent => _inStep.Keys.Union(_now.Keys);

    private Row Row => field ??= new Row(_design);

    private List<Condition> RowConditions => field ??= [.. _design.RowConditions.Select(Row.ConditionOf)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(Phase phase)
    {
        if (!phase.AnyUnknown && _now.Count == 0 && _inStep.Count == 0)
            return;
        _now = phase.AnyUnknown ? BitsIn(phase) : None;
        if (phase.Level == ClockLevel.Low && timing.Edges == 0)
            _inStep = phase.InReset ? None : _now;
    }

    /// <summary>For the step that the coming edge begins, and for what is compared beside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Probe? BlameForStep(Phase phase) => _now.Count == 0 || timing.Edges > 0 ? null : FindBlameForStep(phase);

    /// <summary>An external may never make a compared signal unknown. An input may between steps, but not for a transfer; see <see cref="LeavesOpen"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Probe? BlameForCompared() => _now.Count == 0 ? null : FindBlameForCompared();

    /// <summary>For the conditions that are judged on the row that has just ended. It must be shown every row, since <c>prev</c> remembers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Probe? BlameForRow(RowInfo row)
    {
        var isAllKnown = _now.Count == 0 && _inStep.Count == 0 && _onRow.Count == 0;
        if ((isAllKnown && _design.Remembered.IsEmpty) || RowConditions.Count == 0)
            return null;
        Follow(row);
        return isAllKnown ? null : FindBlameForRow(row);
    }

    /// <summary>The model cannot say what this signal is to show, or whether to compare it, since an unknown value could change that.</summary>
    public bool LeavesOpen(Probe probe) => _now.Count > 0 && TermsOf(probe).Any(new UnknownFlow(_design, model.State, _now).CanChange);

    private Probe? FindBlameForStep(Phase phase)
    {
        long[] state = [.. model.State];
        foreach (var input in _design.Inputs)
            state[input.Index] = timing.InputTarget[input.Index];
        return Blame(_now, bits =>
            new UnknownFlow(_design, state, bits).CanChangeStep() || (!phase.HidesOutputs && CanChangeCompared(state, bits))
        );
    }

    private Probe? FindBlameForCompared() =>
        Blame(_design.Stream is null ? OfKind(_now, SlotKind.ExternalOutput) : _now, bits => CanChangeCompared(model.State, bits));

    private Probe? FindBlameForRow(RowInfo row)
    {
        _onRow = row.IsReset ? OnFirstRow(_now) : OnRowOfStep(row);
        var bits = _onRow.ToDictionary(slot => slot.Key, slot => slot.Value.Bits);
        return Culprit(bits, CanChangeRow) is { } culprit ? _onRow[culprit].Cause : null;
    }

    private Dictionary<int, ulong> BitsIn(Phase phase) =>
        probes
            .Zip(phase.Unknown)
            .Where(pair => pair is ({ Role: ProbeRole.Input or ProbeRole.ExternalOutput }, not null))
            .ToDictionary(pair => pair.First.Index, pair => VcdValues.UnknownBitsOf(pair.Second!));

    private void Follow(RowInfo row)
    {
        if (row.IsReset)
        {
            Row.Restart(model.State);
            return;
        }
        if (row.Jumped)
            Row.Resume(row.Before);
        else if (row.FollowsPulse)
            Row.Restart(row.Before);
        Row.Follow(row.Before, model.State);
    }

    private Dictionary<int, Unknown> OnFirstRow(IReadOnlyDictionary<int, ulong> bits)
    {
        var unknown = UnknownOfKind(bits, SlotKind.ExternalOutput).ToDictionary();
        Remember(unknown, before: unknown);
        return unknown;
    }

    private Dictionary<int, Unknown> OnRowOfStep(RowInfo row)
    {
        var unknown = UnknownOfKind(_inStep, SlotKind.Input).Concat(UnknownOfKind(_now, SlotKind.ExternalOutput)).ToDictionary();
        foreach (var (slot, value) in _design.Passed)
        {
            if (Blame(_inStep, bits => new UnknownFlow(_design, row.Before, bits).CanChange(value)) is { } cause)
                unknown[slot.Index] = new Unknown(slot.Type.Mask, cause);
        }
        if (!row.Jumped)
            Remember(unknown, before: row.FollowsPulse ? OnFirstRow(_inStep) : _onRow);
        return unknown;
    }

    private void Remember(Dictionary<int, Unknown> unknown, Dictionary<int, Unknown> before)
    {
        foreach (var slot in _design.Remembered)
        {
            if (before.TryGetValue(slot.Source!.Index, out var earlier))
                unknown[slot.Index] = earlier;
        }
    }

    private IEnumerable<(int Slot, Unknown Unknown)> UnknownOfKind(IReadOnlyDictionary<int, ulong> bits, SlotKind kind) =>
        OfKind(bits, kind).Select(slot => (slot.Key, new Unknown(slot.Value, ProbeOf(slot.Key))));

    private Dictionary<int, ulong> OfKind(IReadOnlyDictionary<int, ulong> bits, SlotKind kind) =>
        bits.Where(slot => _design.Slots[slot.Key].Kind == kind).ToDictionary();

    private bool CanChangeRow(IReadOnlyDictionary<int, ulong> bits) =>
        RowConditions.Exists(new UnknownFlow(_design, Row.Values, bits).CanChange);

    private bool CanChangeCompared(long[] state, IReadOnlyDictionary<int, ulong> bits)
    {
        var flow = new UnknownFlow(_design, state, bits);
        var terms = new WordEvaluator(state);
        bool SurelyFails(Term condition) => !flow.CanChange(condition) && !terms.Holds(condition);
        bool MayBeDue(Probe probe) => probe.Condition is not { } place || !SurelyFails(_design.CompareConditions[place]);
        return probes.Where(MayBeDue).SelectMany(TermsOf).Any(flow.CanChange);
    }

    private IEnumerable<Term> TermsOf(Probe probe)
    {
        if (probe.Condition is { } place)
            yield return _design.CompareConditions[place];
        if (probe.Role is ProbeRole.Output or ProbeRole.ExternalInput)
            yield return _design.Driven[probe.Index].Value;
    }

    private Probe? Blame(IReadOnlyDictionary<int, ulong> bits, Func<IReadOnlyDictionary<int, ulong>, bool> matter) =>
        Culprit(bits, matter) is { } slot ? ProbeOf(slot) : null;

    // Of several slots, it is the first that matters by itself, if one does.
    private static int? Culprit(IReadOnlyDictionary<int, ulong> bits, Func<IReadOnlyDictionary<int, ulong>, bool> matter) =>
        bits.Count > 0 && matter(bits)
            ? bits.Keys.FirstOrDefault(one => matter(new Dictionary<int, ulong> { [one] = bits[one] }), bits.Keys.First())
            : null;

    private Probe ProbeOf(int slot) =>
        probes.First(probe => probe.Role is ProbeRole.Input or ProbeRole.ExternalOutput && probe.Index == slot);

    /// <summary>The unknown bits of a row's slot, and the signal that they came from.</summary>
    private readonly record struct Unknown(ulong Bits, Probe Cause);
}
