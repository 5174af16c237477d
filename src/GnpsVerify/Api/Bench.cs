using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify;

/// <summary>
/// Drives the reference model by hand, in hardware arithmetic, and records each step so that
/// <see cref="ReplayAsync"/> can take the RTL through the same ones. A bench belongs to one thread.
/// </summary>
public sealed class Bench
{
    private readonly Model _model;
    private readonly FixedInterpreter _machine;
    private readonly long[] _inputs;
    private readonly List<StimulusRow> _rows = [];
    private readonly SortedSet<string> _stateRead = new(StringComparer.Ordinal);

    internal Bench(Model model)
    {
        model.Design.RefuseExternals();
        (_model, _machine, _inputs) = (model, new FixedInterpreter(model.Design), StimulusRow.ResetOf(model.Design).Inputs);
    }

    /// <summary>The number of cycles so far, those of reset included.</summary>
    public long Cycle { get; private set; }

    /// <summary>Sets an input for the next ticks.</summary>
    /// <param name="input">The input's name.</param>
    /// <param name="value">It is rounded to the port's type.</param>
    /// <exception cref="ModelException">There is no such input, or the value does not fit.</exception>
    public Bench Set(string input, double value) =>
        Boundary.Cross(() =>
        {
            var index = ScenarioReader.InputIndex(_model.Design, YamlScalar.Given(nameof(Set), input));
            var type = _model.Design.Inputs[index].Type;
            _inputs[index] = FixedPoint.TryEncode(value, type)
                ?? throw new InputException(Code.BadValue, $"{value} does not fit '{input}', which holds {type.Range}");
            return this;
        });

    /// <summary>Takes steps with the inputs held.</summary>
    /// <param name="cycles">How many.</param>
    public Bench Tick(long cycles = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(cycles);
        return cycles == 0 ? this : Apply(new StimulusRow([.. _inputs], cycles));
    }

    /// <summary>Holds reset for one cycle.</summary>
    /// <exception cref="ModelException">The design has no reset.</exception>
    public Bench Reset() =>
        Boundary.Cross(() =>
        {
            _model.Design.RequireReset(null);
            return Apply(new StimulusRow([.. _inputs], Reset: true));
        });

    /// <summary>The value of a variable, an alias, a constant, or a qualified name such as <c>top.led</c>, as of the last tick.</summary>
    /// <param name="name">The name, as a rule would write it.</param>
    /// <exception cref="ModelException">There is no such name.</exception>
    public double Read(string name) =>
        Boundary.Cross(() =>
        {
            var at = new Excerpt(YamlScalar.Given(nameof(Read), name));
            var named = ScenarioReader.Resolve(_model.Design, at);
            if (named is Expr.ListName)
                throw new InputException(
                    Code.WrongType.At(at.Span),
                    $"'{at}' is a list",
                    "Name a variable, an alias or a constant that is one number."
                );
            return Reading(named).Number();
        });

    /// <summary>Ticks until a condition holds, and returns the number of ticks that took.</summary>
    /// <param name="condition">A condition as a guard would write it, such as <c>led == 1</c>.</param>
    /// <param name="maxCycles">The most ticks to take.</param>
    /// <exception cref="ModelException">The condition is faulty.</exception>
    /// <exception cref="VerificationException">It has not held after that many ticks.</exception>
    public long WaitUntil(string condition, long maxCycles) =>
        Boundary.Cross(() =>
        {
            var written = ScenarioReader.Condition(_model.Design, YamlScalar.Given(nameof(WaitUntil), condition));
            var parsed = Reading(written);
            var start = Cycle;
            while (!parsed.Holds())
            {
                if (Cycle - start >= maxCycles)
                    throw new VerificationException(
                        $"At cycle {Cycle}, '{condition}' has not held within {Printable.Count(maxCycles, "cycle")}: {parsed.Values()}"
                    );
                Tick();
            }
            return Cycle - start;
        });

    /// <summary>Takes the RTL through the steps so far on a real simulator, and compares every cycle with the model.</summary>
    /// <param name="simulator">The simulator to use.</param>
    /// <param name="options">Those about the stimulus do not apply.</param>
    /// <param name="cancellationToken">Stops the run and its tools.</param>
    /// <exception cref="InvalidOperationException">There has been no tick.</exception>
    public Task<CheckResult> ReplayAsync(
        Simulator simulator = Simulator.Default,
        CheckOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        if (_rows.Count == 0)
            throw new InvalidOperationException("There is nothing to replay: call Tick first.");
        var stimulus = new StimulusChoice { Given = new InputSequence([.. _rows]), IsExcerpt = true };
        List<string> read = [.. _stateRead];
        async Task<RunResult> RunAsync(ISimulator tool, RunRequest request)
        {
            var run = await Verifier.VerifyAsync(_model.Design, tool, request with { Stimulus = stimulus }, cancellationToken);
            return run with { Repeat = null, Warnings = [.. run.Warnings, .. ReadWithoutLatency(read, run.Rtl?.Latency)] };
        }

        return _model.RunAsync(simulator, options, RunAsync, cancellationToken);
    }

    private static IEnumerable<Finding> ReadWithoutLatency(List<string> read, int? latency)
    {
        if (read.Count == 0 || latency is null or 0)
            yield break;
        yield return Finding.At(
            Code.ReadWithoutLatency,
            $"the bench read {Printable.List(read.Select(name => $"'{name}'"), 4)} from the model, and the RTL's outputs are "
                + $"{Printable.Count(latency.Value, "cycle")} later. If inputs were computed from that, this run says nothing of the real loop; use StartAsync"
        );
    }

    private Condition Reading(Expr expr)
    {
        var reads = expr.Reads().Where(signal => signal.Kind is not (SignalKind.InputPort or SignalKind.InputVariable));
        _stateRead.UnionWith(reads.Select(signal => signal.Name));
        return Condition.OnState(_model.Design, expr, _machine.State);
    }

    private Bench Apply(StimulusRow row)
    {
        row.PlayOn(_machine);
        Cycle += row.Cycles;
        if (_rows is [.., var last] && last.Reset == row.Reset && last.Inputs.AsSpan().SequenceEqual(row.Inputs))
            _rows[^1] = last with { Cycles = last.Cycles + row.Cycles };
        else
            _rows.Add(row);
        return this;
    }
}
