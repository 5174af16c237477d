using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking.Watching;

/// <summary>Runs real arithmetic beside the fixed-point model, on the same inputs, through the reachable parts of a run.</summary>
internal sealed class RealTwin : IRowObserver
{
    // Each fault is an exception, and so takes long.
    private const int MostFaults = 10_000;

    private readonly FixedMachine _model;
    private readonly RealMachine _real;
    private readonly Slot[] _given;
    private readonly double[] _scales;
    private readonly bool _toTheEnd;
    private readonly int _writtenRules;
    private int _faults;
    private bool _hasFaulted;

    /// <summary>Unless <paramref name="toTheEnd"/>, it stops at the first guard that the two decide differently, or the first fault.</summary>
    public RealTwin(FixedMachine model, long cycles, bool toTheEnd)
    {
        var design = model.Design;
        (_model, _real, _toTheEnd) = (model, new RealMachine(design), toTheEnd);
        _writtenRules = design.WrittenRules.Count();
        _given = [.. design.Inputs, .. design.ExternalOutputs];
        _scales = [.. design.Slots.Select(slot => Math.ScaleB(1, -slot.Type.Fraction))];
        if (StepCompiler.PaysOff(design, cycles))
            _real.Compile();
    }

    public double[] State => _real.State;

    /// <summary>True if <see cref="State"/> belongs to the present row.</summary>
    public bool IsFollowing { get; private set; }

    public Finding? GuardDifference { get; private set; }

    /// <summary>The first step that has no value in real arithmetic, as with a zero divisor. It goes on from the hardware's state.</summary>
    public Finding? Fault { get; private set; }

    /// <summary>True if this row's step started from the hardware's state.</summary>
    public bool WasLoaded { get; private set; }

    public bool Observe(RowInfo row)
    {
        IsFollowing = row.Origin != Origin.Forced && (_toTheEnd ? _faults < MostFaults : GuardDifference is null && Fault is null);
        if (!IsFollowing)
            return true;
        (WasLoaded, _hasFaulted) = (row.Jumped || row.FollowsPulse || _hasFaulted, false);
        foreach (var slot in row.IsReset || WasLoaded ? _model.Design.Registers : [])
            State[slot.Index] = row.IsReset ? slot.Initial.Real : slot.Type.Real(row.Before[slot.Index]);
        foreach (var slot in _given)
            State[slot.Index] = (slot.Type.Signed ? row.Before[slot.Index] : (double)(ulong)row.Before[slot.Index]) * _scales[slot.Index];
        if (row.IsReset)
            return true;
        IsFollowing = TryStep(row.Cycle);
        if (
            IsFollowing
            && GuardDifference is null
            && !_real.Fired.AsSpan(0, _writtenRules).SequenceEqual(_model.Fired.AsSpan(0, _writtenRules))
        )
            NoteDifference(_model.Design.Rules[_real.Fired.AsSpan().CommonPrefixLength(_model.Fired)], row.Cycle);
        return true;
    }

    private bool TryStep(long cycle)
    {
        try
        {
            _real.Run(1);
        }
        catch (InputException fault) when (fault is { InnerException: ArithmeticException cause, Diagnostics: [{ Span: { } span }] })
        {
            Fault ??= Finding.At(
                Code.NoRealValue.At(span),
                $"at cycle {cycle}, real arithmetic has no value: {cause.Message}. Hardware goes on"
            );
            (_faults, _hasFaulted) = (_faults + 1, true);
        }
        return !_hasFaulted;
    }

    private void NoteDifference(FlatRule rule, long cycle) =>
        GuardDifference = Finding.At(
            Code.GuardDiffers.At(rule.Source.Span),
            $"at cycle {cycle}, '{Printable.Shortened(rule.Source.Text)}' fires in {(_model.Fired[rule.Index] ? "fixed point but not in real arithmetic" : "real arithmetic but not in fixed point")}"
        );
}
