using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Watching;

/// <summary>The power of each output in real arithmetic, and that of its error in hardware arithmetic.</summary>
internal sealed class NoiseMeter(FixedMachine model, RealTwin twin) : IRowObserver
{
    private readonly WordEvaluator _fixed = new(model.State);
    private readonly RealEvaluator _real = new(twin.State, new SplitMix(1));
    private readonly List<Power> _outputs = [.. model.Design.Outputs.Select(wire => new Power(wire))];
    private long _rows;

    /// <summary>Without those that had no finite value in real arithmetic on some row.</summary>
    public IReadOnlyList<OutputNoise> Outputs =>
        [
            .. _outputs
                .Where(output => _rows > 0 && double.IsFinite(output.Signal + output.Error))
                .Select(output => new OutputNoise(output.Wire.Name, Math.Sqrt(output.Signal / _rows), Math.Sqrt(output.Error / _rows))),
        ];

    public bool Observe(RowInfo row)
    {
        if (!twin.IsFollowing || row.IsReset || row.IsClosing || row.HidesOutputs)
            return true;
        _rows++;
        foreach (var output in _outputs)
        {
            var term = output.Wire.Value;
            var real = double.IsNaN(output.Signal) ? double.NaN : _real.ValueOrNaN(term);
            var error = term.Type.Real(_fixed.Stored(term)) - real;
            output.Signal += real * real;
            output.Error += error * error;
        }
        return true;
    }

    private sealed class Power(OutgoingWire wire)
    {
        public OutgoingWire Wire => wire;
        public double Signal { get; set; }
        public double Error { get; set; }
    }
}
