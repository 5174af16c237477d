using GnpsVerify.Diagnostics;
using GnpsVerify.Language;
using GnpsVerify.Language.Expressions;
using GnpsVerify.Language.Reading;
using GnpsVerify.Numbers;

namespace GnpsVerify.Simulation;

/// <summary>
/// A condition of a property or a scenario, on a state in hardware arithmetic. One that hardware could not compute,
/// such as one with abs(), is computed in doubles from that state's values.
/// </summary>
internal sealed class Condition
{
    private readonly Expr _source;
    private readonly Term _term;
    private readonly FixedEvaluator _fixed;
    private readonly RealEvaluator? _real;

    public Condition(Design design, Expr source, long[] state)
    {
        (_source, _term, _fixed) = (source, design.Lower(source), new FixedEvaluator(state));
        if (!HardwareCheck.Allows(source, design.Root.Encoding))
            _real = new RealEvaluator(term => term.Type.Real((long)_fixed.Value(term)), new SplitMix(1));
    }

    public bool Holds()
    {
        try
        {
            return _real is null ? _fixed.Holds(_term) : _real.Value(_term) != 0;
        }
        catch (ArithmeticException fault)
        {
            throw new InputException(
                _source.At.Span,
                $"'{_source.At}' has no value: {fault.Message}",
                "Guard it with && against that case."
            );
        }
    }

    /// <summary>The present values of the names in it, such as "count = 3, led = 1".</summary>
    public string Values(Design design) =>
        string.Join(
            ", ",
            _source
                .Walk()
                .OfType<Expr.Read>()
                .DistinctBy(read => read.Signal)
                .Select(read => $"{read.At} = {read.Signal.Type.Format((long)_fixed.Value(design.Lower(read)))}")
        );
}
