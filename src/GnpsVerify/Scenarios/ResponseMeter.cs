using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using static GnpsVerify.Results.StepResponse;

namespace GnpsVerify.Scenarios;

/// <summary>Measures the answer to a step, from one value in each cycle.</summary>
internal sealed class ResponseMeter
{
    private const double RiseBegins = 0.1;
    private const double RiseEnds = 0.9;

    private readonly ScenarioStep.Response _step;
    private readonly long _began;
    private readonly double _from;
    private readonly double _size;
    private readonly double _band;
    private double _peak;
    private long _peakCycle;
    private double _last;
    private long _cycles;
    private long _lastOutside;
    private long? _riseBegan;
    private long? _riseEnded;

    /// <exception cref="InputException">From this value, the step could measure nothing.</exception>
    public ResponseMeter(ScenarioStep.Response step, long cycle, double from)
    {
        _step = step;
        _began = cycle;
        _from = _peak = _last = Finite(from, cycle);
        _size = step.To - from;
        _band = step.Band.For(_size);
        if (Math.Abs(_size) <= _band)
            throw new InputException(
                Code.NothingToCheck.At(step.Span),
                $"at cycle {cycle}, '{step.Of}' is {Text(from)} and so within {Text(_band)} of {Text(step.To)} already, which leaves no step to measure",
                "Begin before it has moved, or narrow the band. To check that it stays there, use hold."
            );
        if (step.Overshoot is { IsPercent: false } allowed && allowed.Amount > Math.Abs(_size))
            throw new InputException(
                Code.BadValue.At(allowed.Span),
                $"an overshoot of {Text(allowed.Amount)} is more than the whole step, from {Text(from)} to {Text(step.To)}",
                $"A plain number is in the units of '{step.Of}'. For a part of the step, write a percentage, such as 10%."
            );
    }

    public StepResponse Figures =>
        new(_step.Span.Path, _step.Span.Line, $"{_step.Of}", _began, _from, _step.To)
        {
            Peak = _peak,
            Final = _last,
            RisesIn = _riseEnded - _riseBegan,
            SettlesIn = _lastOutside < _cycles ? _lastOutside + 1 : null,
            Band = _band,
            Cycles = _cycles,
        };

    /// <summary>The demands that the figures do not meet.</summary>
    public IEnumerable<string> Complaints
    {
        get
        {
            var figures = Figures;
            if (_step.Overshoot?.For(_size) is { } allowed && figures.Overshoot > allowed)
                yield return $"overshoots {Text(_step.To)} by {Text(figures.Overshoot)}, where {Text(allowed)} is allowed (its peak was at cycle {_peakCycle})";
            if (_lastOutside >= _step.SettlesWithin)
                yield return $"is more than {Text(_band)} from {Text(_step.To)} after {Printable.Count(_lastOutside, "cycle")}, and had to settle within {_step.SettlesWithin:N0}";
        }
    }

    /// <summary>Takes the value of the next cycle.</summary>
    public void Note(double value)
    {
        _cycles++;
        _last = Finite(value, _began + _cycles);
        if (_size > 0 ? value > _peak : value < _peak)
        {
            _peak = value;
            _peakCycle = _began + _cycles;
        }
        if (Math.Abs(value - _step.To) > _band)
            _lastOutside = _cycles;
        var progress = (value - _from) / _size;
        if (progress >= RiseBegins)
            _riseBegan ??= _cycles;
        if (progress >= RiseEnds)
            _riseEnded ??= _cycles;
    }

    private double Finite(double value, long cycle) =>
        double.IsFinite(value - _step.To)
            ? value
            : throw new InputException(
                Code.NoValue.At(_step.Of.Source.At.Span),
                $"at cycle {cycle}, '{_step.Of}' is not a finite number",
                "Measure an expression that always has a value."
            );
}
