using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>
/// Passes the constants that were set to the parameters of the same names in given RTL. A parameter may hold the number
/// itself or its raw bits, and its default tells which.
/// </summary>
internal sealed class ConstantOverrides(Design design, HdlSources sources, RtlInspector inspector, CancellationToken cancel)
{
    private readonly NumberType _encoding = design.Root.Encoding;

    /// <summary>The overrides, in Verilog.</summary>
    public Dictionary<string, string> Values { get; } = [];

    /// <summary>Why a constant did not reach the RTL.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Returns the top module as it is with the overrides.</summary>
    public async Task<RtlInstance> ApplyAsync(RtlInstance top)
    {
        foreach (var name in (design.OverriddenConstants?.Keys ?? []).Except(design.Root.Constants.Select(constant => constant.Name)))
            Refuse(name, name.Contains('.') ? "only the top module's parameters can be set" : "a list is no parameter");
        if (!design.Root.Constants.Any(IsSet))
            return top;
        var written = AsWritten();
        // A constant that follows from one that was set comes later, since the RTL may compute it too.
        foreach (
            var constant in design
                .Root.Constants.ExceptBy(Values.Keys, constant => constant.Name)
                .OrderBy(constant => !IsSet(constant))
                .ToList()
        )
        {
            var (now, before) = (constant.Definition.Value, written.GetValueOrDefault(constant.Name, constant.Definition.Value));
            var parameter = top.Parameters.FirstOrDefault(parameter => parameter.Name == constant.Name);
            if (parameter is null && IsSet(constant) && now != before)
                Refuse(constant.Name, $"'{top.Module}' has no parameter of that name, and a localparam cannot be set");
            else if (parameter is not null && (IsSet(constant) || (now != before && Forms(before).Any(form => Holds(parameter, form)))))
                top = await OverrideAsync(top, parameter, before, now);
        }
        return top;
    }

    /// <summary>The module with each whole constant that was set, as it is. Null if that does not elaborate either.</summary>
    public async Task<RtlInstance?> TryWithoutDefaultsAsync(string module)
    {
        foreach (var constant in design.Root.Constants.Where(constant => IsSet(constant) && constant.Definition.Value.Whole is not null))
            Values[constant.Name] = Sv.Number(constant.Definition.Value, null);
        try
        {
            return Values.Count == 0 ? null : await inspector.ElaborateAsync(sources, Instantiation(module), cancel);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A sentence for each parameter that holds neither the number nor the raw bits of the model's constant of its name.</summary>
    public IEnumerable<string> Disagreements(RtlInstance top) =>
        from constant in design.Root.Constants
        join parameter in top.Parameters on constant.Name equals parameter.Name
        let value = constant.Definition.Value
        where (parameter.Whole is not null || parameter.Real is not null) && !Forms(value).Any(form => Holds(parameter, form))
        select $"The parameter {parameter.Name} is {parameter.Value} in the RTL, and the model's constant is {value}. If they are meant to agree, change one, or give both with --set.";

    /// <summary>The module with the overrides, as an instance of it would begin.</summary>
    public string Instantiation(string module) => $"{Sv.Name(module)} {Sv.Overrides(Values.Select(pair => (pair.Key, pair.Value)))}";

    private static bool Holds(RtlParameter parameter, Quantity value) =>
        parameter.Whole is { } whole && value.Whole is { } wanted
            ? whole == wanted
            : ((double?)parameter.Whole ?? parameter.Real) == value.Real;

    // An untyped parameter takes the width and sign of what it is given, so those of its default are kept where they do.
    private static string Literal(RtlParameter parameter, Quantity value) =>
        Sv.Number(
            value,
            parameter is { Width: 32, Signed: true } ? null : new ParameterForm(parameter.Whole is null, parameter.Signed, parameter.Width)
        );

    private bool IsSet(NamedConstant constant) => design.Options.Constants.ContainsKey(constant.Name);

    private Dictionary<string, Quantity> AsWritten()
    {
        try
        {
            var unset = design.Options with { Constants = ImmutableDictionary<string, string>.Empty };
            return DesignLoader
                .Load(design.Root.Path, Purpose.Real, unset)
                .Root.Constants.ToDictionary(constant => constant.Name, constant => constant.Definition.Value);
        }
        catch (InputException)
        {
            // The model is only whole with its constants set, so it has no values of its own.
            return [];
        }
    }

    /// <summary>The number itself, and its raw bits.</summary>
    private Quantity[] Forms(Quantity value) => [value, Quantity.Of(value.Raw(_encoding.Fraction))];

    private Quantity? Wanted(RtlParameter parameter, Quantity before, Quantity now)
    {
        var (plain, raw) = (now, Forms(now)[1]);
        if (parameter.Real is not null)
            return plain;
        if (_encoding.Fraction == 0)
            return raw;
        return (Holds(parameter, before), Holds(parameter, Forms(before)[1])) switch
        {
            (true, false) => plain,
            (false, true) => raw,
            (true, true) when parameter.Width != _encoding.Width => plain,
            (true, true) when parameter is not { Width: 32, Signed: true } => raw,
            _ => Forms(now).Where(form => Holds(parameter, form)).Select(form => (Quantity?)form).FirstOrDefault(),
        };
    }

    private async Task<RtlInstance> OverrideAsync(RtlInstance top, RtlParameter parameter, Quantity before, Quantity now)
    {
        if (Wanted(parameter, before, now) is not { } wanted)
        {
            Refuse(
                parameter.Name,
                $"its default there, {parameter.Value}, does not tell whether it holds the number or its raw bits in {_encoding}"
            );
            return top;
        }
        if (Holds(parameter, wanted))
            return top;
        Values[parameter.Name] = Literal(parameter, wanted);
        try
        {
            var changed = (await inspector.ElaborateAsync(sources, Instantiation(top.Module), cancel))!;
            var taken = changed.Parameters.First(other => other.Name == parameter.Name);
            if (Holds(taken, wanted))
                return changed;
            Refuse(parameter.Name, $"the parameter there ({taken.Form}) cannot hold {wanted}");
        }
        catch (InputException fault)
        {
            Refuse(
                parameter.Name,
                fault.Has(Code.PinnedParameter)
                    ? "it is pinned there; generate the RTL again with --set"
                    : $"the RTL does not elaborate with {wanted}"
            );
        }
        return top;
    }

    private void Refuse(string name, string reason)
    {
        Values.Remove(name);
        Notes.Add($"{name} is set in the model but not in the RTL: {reason}");
    }
}
