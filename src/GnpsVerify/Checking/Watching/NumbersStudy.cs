using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Watching;

/// <summary>Each register's range and worst error, and the smallest encoding that would have held the run.</summary>
internal sealed class NumbersStudy(FixedMachine model, RealTwin twin) : IRowObserver
{
    private const int MostRecordedValues = 2_000_000,
        MostRecordedRows = 20_000;

    private readonly Design _design = model.Design;
    private readonly (double Min, double Max, double Error)[] _seen =
    [
        .. model.Design.Variables.Select(_ => (double.PositiveInfinity, double.NegativeInfinity, 0.0)),
    ];
    private readonly List<(bool IsReset, bool Jumped, long[] Before, double[] Real)> _recorded = [];
    private bool _recordedAll = true;

    public IReadOnlyList<VariableNumbers> Variables =>
        [
            .. _design.Variables.Zip(_seen, (register, seen) =>
                new VariableNumbers(register.Name, $"{register.Type}", seen.Min, seen.Max, seen.Error)
            ),
        ];

    /// <exception cref="InputException">A tolerance is for a name that the design lacks.</exception>
    public static void RequireNames(Design design, Tolerances? tolerances)
    {
        foreach (var name in tolerances?.ByName.Keys ?? [])
            design.ShownNames(name);
    }

    public bool Observe(RowInfo row)
    {
        if (!twin.IsFollowing)
            return true;
        for (var index = 0; index < _seen.Length; index++)
        {
            var register = _design.Variables[index];
            var real = twin.State[register.Index];
            var error = Math.Abs(real - register.Type.Real(model.State[register.Index]));
            var seen = _seen[index];
            _seen[index] = (Math.Min(seen.Min, real), Math.Max(seen.Max, real), Math.Max(seen.Error, error));
        }
        _recordedAll &= _recorded.Count < Math.Min(MostRecordedRows, MostRecordedValues / _design.Slots.Length);
        if (_recordedAll)
            _recorded.Add((row.IsReset, twin.WasLoaded, [.. row.Before], [.. twin.State]));
        return true;
    }

    /// <summary>Loads the model with other encodings, the same in all its modules, and runs each alone on the recorded inputs.</summary>
    public (string? Encoding, string? Note) SmallestEncoding(Tolerances tolerances, CancellationToken cancel)
    {
        bool Holds(NumberType encoding)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                var options = _design.Options with { Encoding = encoding, Policy = WarningPolicy.None };
                return Replay(DesignLoader.Again(_design, options), tolerances);
            }
            catch (InputException)
            {
                return false;
            }
        }

        if (
            Holds(NumberType.Fixed(signed: false, width: 1, fraction: 0))
            && _design.Variables.All(slot => slot.Type != slot.Scope.Module.Encoding)
        )
            return (null, "Each variable has a type of its own, so the encoding does not matter.");
        for (var fraction = 0; fraction < NumberType.MaxWidth; fraction++)
        {
            if (!Holds(NumberType.Fixed(true, NumberType.MaxWidth, fraction)))
                continue;
            var signed = !Holds(NumberType.Fixed(false, NumberType.MaxWidth, fraction));
            var (least, most) = (Math.Max(1, fraction), NumberType.MaxWidth);
            while (least < most)
            {
                var middle = (least + most) / 2;
                if (Holds(NumberType.Fixed(signed, middle, fraction)))
                    most = middle;
                else
                    least = middle + 1;
            }
            var note = _recordedAll ? null : $"The encoding was tried on the first {_recorded.Count:N0} cycles only.";
            return (NumberType.Fixed(signed, most, fraction).Yaml, note);
        }
        return (
            null,
            "No encoding of up to 64 bits holds this run within the tolerance. A port or a typed variable may be too narrow, or the values may grow without bound."
        );
    }

    // Where an alias has no value, it has no error either.
    private static double RealValue(Term value, double[] state) => new RealEvaluator(state, new SplitMix(1)).ValueOrNaN(value);

    private bool Replay(Design design, Tolerances tolerances)
    {
        var machine = new FixedInterpreter(design);
        var inFixed = new WordEvaluator(machine.State);
        var byName = tolerances.ByName.SelectMany(own => design.ShownNames(own.Key), (own, name) => (Name: name, Most: own.Value)).ToList();
        var named = byName.ConvertAll(own => (Fixed: design.ShownAs(own.Name)!, Real: _design.ShownAs(own.Name)!, own.Most));
        var others = design.Registers.ExceptBy(byName.Select(own => own.Name), slot => slot.Name).ToList();
        foreach (var (isReset, jumped, before, real) in _recorded)
        {
            foreach (var slot in design.Inputs.Concat(design.ExternalOutputs).Concat(jumped ? design.Registers : []))
            {
                if (FixedPoint.TryEncode(_design.Slots[slot.Index].Type.Real(before[slot.Index]), slot.Type) is not { } value)
                    return false;
                machine.State[slot.Index] = value;
            }
            if (isReset)
                machine.Reset();
            machine.Run(isReset ? 0 : 1);
            if (
                machine.Overflowed
                || !others.All(slot => Math.Abs(slot.Type.Real(machine.State[slot.Index]) - real[slot.Index]) <= tolerances.OfOthers)
                || named.Exists(own => Math.Abs(own.Fixed.Type.Real(inFixed.Stored(own.Fixed)) - RealValue(own.Real, real)) > own.Most)
            )
                return false;
        }
        return true;
    }
}
