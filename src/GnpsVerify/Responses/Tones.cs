using System.Numerics;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;

namespace GnpsVerify.Responses;

/// <summary>Measures the gain of any design: a tone goes in from reset, and the output is read at the same frequency once it has settled.</summary>
internal sealed class Tones
{
    private const int FewestPeriods = 4,
        ShortestWindow = 512,
        MostSettlingSteps = 1 << 20;

    // The work of a step that is not compiled, and the work that may go into waiting for all tones to settle.
    private const int InterpreterCost = 10,
        SettlingWork = 200_000_000;
    private const double Agreement = 1e-3;

    private readonly SignalPath _path;
    private readonly FixedMachine _fixed;
    private readonly RealMachine _real;
    private readonly int _port;
    private readonly long _patience;
    private readonly CancellationToken _cancel;

    public Tones(SignalPath path, Tone tone, IReadOnlyList<double> frequencies, CancellationToken cancel)
    {
        var design = path.Design;
        _path = path;
        _cancel = cancel;
        Tone = tone;
        var cost = (10 + design.Weight) * (design.IsOnlyInterpreted ? InterpreterCost : 1);
        var steps = long.CreateSaturating(frequencies.Sum(frequency => design.Registers.Length + 3 * WindowOf(frequency)));
        Limits.Check(
            long.CreateSaturating((double)steps * cost),
            Limits.ToneWork,
            null,
            "the work of measuring with tones, in steps times rules,",
            "Give fewer frequencies with --at, and none so near to 0 or to half the rate."
        );
        _patience = Math.Min(MostSettlingSteps, SettlingWork / cost / frequencies.Count);
        _fixed = FixedMachine.For(design, steps);
        _real = new RealMachine(design);
        if (StepCompiler.PaysOff(design, steps))
            _real.Compile();
        _port = design.Driven.IndexOf(path.To);
    }

    public Tone Tone { get; }

    public ResponsePoint At(double frequency)
    {
        _fixed.Overflowed = false;
        var (gain, isSettled) = Gain(frequency, () => _path.FixedStart.CopyTo(_fixed.State, 0), FixedStep);
        return ResponsePoint.Of(frequency, RealGain(frequency), gain) with { Settled = isSettled, Overflowed = _fixed.Overflowed };
    }

    // Whole periods keep harmonics out. Near half the rate, the window must also tell the tone from its mirror image.
    private static double WindowOf(double frequency)
    {
        if (frequency is 0 or 0.5)
            return ShortestWindow;
        var periods = Math.Max(ShortestWindow * frequency, FewestPeriods * Math.Max(1, frequency / (0.5 - frequency)));
        return Math.Round(Math.Ceiling(periods) / frequency);
    }

    private Complex? RealGain(double frequency)
    {
        try
        {
            var (gain, _) = Gain(frequency, () => _path.RealStart.CopyTo(_real.State, 0), RealStep);
            return Complex.IsFinite(gain) ? gain : null;
        }
        catch (InputException fault) when (fault.Has(Code.NoValue))
        {
            return null;
        }
    }

    private double FixedStep(long input)
    {
        _fixed.State[_path.From.Index] = input;
        _fixed.Run(1);
        _fixed.Drive();
        return _path.To.Value.Type.Real(_fixed.Driven[_port]);
    }

    private double RealStep(long input)
    {
        _real.State[_path.From.Index] = _path.From.Type.Real(input);
        _real.Run(1);
        return _real.Value(_path.To.Value);
    }

    private (Complex Gain, bool IsSettled) Gain(double frequency, Action reset, Func<long, double> step)
    {
        reset();
        var reading = Listen(frequency, Tone.Amplitude, step);
        if (frequency > 0)
            return (reading.Output / reading.Input, reading.IsSettled);
        // A steady input cannot be told from an offset of the output, but the difference of two can.
        reset();
        var below = Listen(0, -Tone.Amplitude, step);
        return ((reading.Output - below.Output) / (reading.Input - below.Input), reading.IsSettled && below.IsSettled);
    }

    // Each window is twice as long as the last, until two agree.
    private Reading Listen(double frequency, double amplitude, Func<long, double> step)
    {
        var (type, time) = (_path.From.Type, 0L);
        Reading Window(long length)
        {
            var window = new HannWindow(length);
            for (var index = 0L; index < length; index++)
            {
                _cancel.ThrowIfCancellationRequested();
                var (sine, cosine) = double.SinCosPi(2 * frequency * time++);
                var input = (long)_path.From.Range.Clamp(FixedPoint.Encode(Tone.Centre + amplitude * cosine, type.Fraction));
                window.Add(new Complex(cosine, -sine), type.Real(input), step(input));
            }
            return frequency > 0 ? window.OfTone : window.OfMeans;
        }

        // By then the tone has come through any delay line.
        Window(_path.Design.Registers.Length);
        var grain = Math.ScaleB(1.0 / 64, -_path.To.Value.Type.Fraction);
        var length = (long)WindowOf(frequency);
        for (var last = Window(length); ; )
        {
            var next = Window(length *= 2);
            var isSettled = (next.Output - last.Output).Magnitude <= Agreement * next.Output.Magnitude + grain;
            if (isSettled || time + 2 * length > _patience)
                return next with { IsSettled = isSettled };
            last = next;
        }
    }

    private readonly record struct Reading(Complex Input, Complex Output, bool IsSettled = false);

    private sealed class HannWindow(long length)
    {
        private long _count;
        private double _total;
        private Complex _phasors;
        private (double Input, double Output) _sums;
        private (Complex Input, Complex Output) _turned;

        public Reading OfMeans => new(_sums.Input / _total, _sums.Output / _total);

        public Reading OfTone =>
            new((_turned.Input - OfMeans.Input * _phasors) / _total, (_turned.Output - OfMeans.Output * _phasors) / _total);

        public void Add(Complex phasor, double input, double output)
        {
            var weight = 1 - double.CosPi(2.0 * _count++ / length);
            _total += weight;
            _phasors += weight * phasor;
            _sums = (_sums.Input + weight * input, _sums.Output + weight * output);
            _turned = (_turned.Input + weight * input * phasor, _turned.Output + weight * output * phasor);
        }
    }
}
