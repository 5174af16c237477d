using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GnpsVerify.Responses;

/// <summary>Registers that can be worked out together, once those before them are: a loop, or one register that is in none.</summary>
internal sealed record Stage(List<int> Registers, FeedbackLoop? Loop);

/// <summary>The poles and the complex gain of a linear part, with its constants taken in one way.</summary>
internal sealed class TransferFunction
{
    private const double SameFrequency = 1e-12;

    private readonly int _input;
    private readonly Complex[] _values;
    private readonly (int Slot, double Weight)[] _output;
    private readonly (int Slot, double Weight)[][] _fromEarlier;
    private readonly List<DrivenStage> _driven = [];

    public TransferFunction(SignalPath path, LinearPart part, List<Stage> stages, Constants constants, CancellationToken cancel)
    {
        (int Slot, double Weight)[] InDoubles(IEnumerable<KeyValuePair<int, Weight>> terms) =>
            [.. terms.Select(term => (term.Key, term.Value[constants].ToDouble()))];

        _input = path.From.Index;
        _values = new Complex[path.Design.Slots.Length];
        _fromEarlier = new (int, double)[_values.Length][];
        _output = InDoubles(part.Output);
        var moved = new HashSet<int> { _input };
        foreach (var stage in stages)
        {
            var poles = stage.Loop?.Poles(constants, cancel) ?? [];
            if (stage.Loop is not null)
                PolesOfLoops.Add(poles);
            foreach (var register in stage.Registers)
                _fromEarlier[register] = InDoubles(part.Next[register].Where(term => moved.Contains(term.Key)));
            if (stage.Registers.All(register => _fromEarlier[register].Length == 0))
                continue;
            moved.UnionWith(stage.Registers);
            var links = stage.Loop?.Links.ConvertAll(link => link.Weight[constants].ToDouble()) ?? [];
            _driven.Add(new DrivenStage(stage, links, poles.FindAll(pole => pole.Place == PolePlace.OnCircle)));
        }
    }

    public List<List<Pole>> PolesOfLoops { get; } = [];

    /// <summary>False if the output does not depend on the input.</summary>
    public bool IsConnected => _driven.Count > 0 || _output.Any(term => term.Slot == _input);

    /// <summary>From a row's input to the same row's output, in cycles a step. Null at a pole.</summary>
    public Complex? At(double frequency)
    {
        var step = Delay(frequency, 1);
        // Unlike the registers, the input is not read a step late.
        _values[_input] = Complex.Conjugate(step);
        foreach (var (stage, links, onCircle) in _driven)
        {
            if (stage.Loop is not { } loop)
                _values[stage.Registers[0]] = step * Sum(_fromEarlier[stage.Registers[0]]);
            else if (onCircle.Exists(pole => Math.Abs(pole.Frequency - frequency) < SameFrequency))
                return null;
            else
                Solve(loop, links, frequency);
        }
        _values[_input] = 1;
        return Sum(_output) is var gain && Complex.IsFinite(gain) ? gain : null;
    }

    private static Complex Delay(double frequency, int steps) =>
        new(double.CosPi(2 * frequency * steps), -double.SinPi(2 * frequency * steps));

    private Complex Sum((int Slot, double Weight)[] terms)
    {
        var sum = Complex.Zero;
        foreach (var (slot, weight) in terms)
            sum += weight * _values[slot];
        return sum;
    }

    private void Solve(FeedbackLoop loop, List<double> weights, double frequency)
    {
        var equations = CreateMatrix.DenseIdentity<Complex>(loop.Sums.Count);
        foreach (var (link, weight) in loop.Links.Zip(weights))
            equations[link.To, link.From] -= weight * Delay(frequency, link.Delay);
        var given = CreateVector.DenseOfEnumerable(loop.Sums.Select(sum => Delay(frequency, 1) * Sum(_fromEarlier[sum])));
        var sums = equations.LU().Solve(given);
        foreach (var (register, tap) in loop.Taps)
            _values[register] = sums[tap.Sum] * Delay(frequency, tap.Delay);
    }

    private sealed record DrivenStage(Stage Stage, List<double> Links, List<Pole> OnCircle);
}
