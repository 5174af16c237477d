using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Scenarios;

/// <summary>The state of a plant during a test. No value leaves it that is not a finite number.</summary>
internal sealed class PlantRun
{
    private readonly RealMachine _machine;
    private readonly double[] _given;
    private long _cyclesSinceStep;

    public PlantRun(Plant plant, long cycles)
    {
        Plant = plant;
        _machine = new RealMachine(plant.Design);
        _given = [.. plant.Inputs.Select(input => input.Value)];
        if (StepCompiler.PaysOff(plant.Design, cycles / plant.Every))
            _machine.Compile();
        Reset(cycle: 0);
    }

    public Plant Plant { get; }

    public double[] State => _machine.State;

    public long Steps => _machine.Steps;

    /// <summary>The cycles to come, up to and with that of its next step.</summary>
    public long CyclesToStep => Plant.Every - _cyclesSinceStep;

    /// <summary>The last that was completed.</summary>
    public long Cycle { get; private set; }

    /// <summary>Gives an input that no port drives the value for its next steps.</summary>
    public void Set(int input, double value) => _given[input] = value;

    public void Reset(long cycle)
    {
        Cycle = cycle;
        _cyclesSinceStep = 0;
        foreach (var slot in Plant.Design.Slots)
            State[slot.Index] = slot.Initial.Real;
        foreach (var (place, input) in Plant.Inputs.Index().Where(entry => entry.Item.Port is null))
            State[input.Slot.Index] = _given[place];
        RequireFiniteState();
    }

    /// <summary>Lets a cycle pass, and takes a step if one is due. <paramref name="shown"/> gives what an input's port shows.</summary>
    public void Tick(long cycle, Func<PlantInput, double> shown)
    {
        Cycle = cycle;
        if (++_cyclesSinceStep < Plant.Every)
            return;
        _cyclesSinceStep = 0;
        for (var input = 0; input < _given.Length; input++)
            Load(input, shown);
        _machine.Run(1);
        RequireFiniteState();
    }

    public void Load(int place, Func<PlantInput, double> shown)
    {
        var input = Plant.Inputs[place];
        State[input.Slot.Index] = input.Port is null ? _given[place] : shown(input);
    }

    /// <summary>An output as an input of this type is given it: rounded, and held within the type.</summary>
    public (long Stored, bool IsSaturated) Driving(PlantOutput output, NumberType type)
    {
        var value = _machine.Value(output.Wire.Value);
        if (!double.IsFinite(value))
            throw NotFinite(output.Wire.Name, output.Wire.Signal.Span, value);
        var rounded = FixedPoint.Encode(value, type.Fraction);
        var held = RawRange.Of(type).Clamp(rounded);
        return ((long)held, held != rounded);
    }

    /// <summary>Gives the present value of an expression in its names. That draws none of the plant's own random numbers.</summary>
    public Func<double> Reading(Expr source)
    {
        var reading = new RealCondition(Plant.Design.OnWires(source), State);
        var name = source.At.Text[Plant.Prefix.Length..];
        return () => reading.Number() is var value && double.IsFinite(value) ? value : throw NotFinite(name, source.At.Span, value);
    }

    private void RequireFiniteState()
    {
        foreach (var register in Plant.Design.Registers)
        {
            if (!double.IsFinite(State[register.Index]))
                throw NotFinite(register.Name, register.Signal.Span, State[register.Index]);
        }
    }

    private InputException NotFinite(string name, SourceSpan span, double value) =>
        new(
            Code.NoValue.At(span),
            $"at cycle {Cycle}, the plant's '{name}' is {RealText.SixDecimals(value)}, which is not a finite number",
            "If it has grown without bound, the loop is unstable, or the plant's step of time is too long. A hold step on it shows where that begins."
        );
}
