using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Scenarios;

/// <summary>Reads the expressions of a scenario, in the names of the design and of its plant.</summary>
internal sealed class FormulaReader(Design design, Plant? plant)
{
    public Formula Condition(YamlScalar text) =>
        new Phrase(text).Names.Any(IsOfPlant)
            ? InDoubles(binder => binder.Condition(new Phrase(text)))
            : new Formula(new Binder(Resolve).Condition(new Phrase(text)), Names: null);

    public Formula Number(YamlScalar text) => InDoubles(binder => binder.Number(new Phrase(text)));

    public Quantity Constant(YamlScalar text) =>
        (new Binder(Resolve, new SplitMix(1)).Number(new Phrase(text)) as Expr.Constant)?.Value
        ?? throw new InputException(
            Code.NotConstant.At(text.Span),
            $"'{text.Text}' is not constant",
            "Use numbers and the model's constants."
        );

    public double Finite(YamlScalar text) =>
        Constant(text).Real is var value && double.IsFinite(value)
            ? value
            : throw new InputException(Code.BadValue.At(text.Span), $"'{text.Text}' is not a finite number", "Give one that is.");

    public long Whole(YamlNode node, long least, long most) =>
        Constant(node.Scalar("a whole number")).Real is var value && double.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw new InputException(
                Code.BadValue.At(node.Span),
                $"{value} is not a whole number from {least} to {most:N0}",
                double.IsInteger(value) ? "Give one in that range." : "Use round(), if it is a quotient."
            );

    public bool IsOfPlant(string name) => plant is not null && name.StartsWith(Plant.Prefix, StringComparison.Ordinal);

    private Expr Resolve(Excerpt at)
    {
        if (IsOfPlant(at.Text))
            return ScenarioReader.Resolve(plant!.Design, at with { Start = at.Start + Plant.Prefix.Length }) with { At = at };
        if (at.Text.StartsWith(Plant.Prefix, StringComparison.Ordinal) && !Plant.IsNameTakenIn(design))
            throw new InputException(
                Code.UnknownName.At(at.Span),
                $"there is no plant here, so '{at}' has no value",
                "Steps can read one that the scenario names, as in 'plant: {module: FILE, connections: {ITS_PORT: OUR_PORT}}'."
            );
        return ScenarioReader.Resolve(design, at);
    }

    // Each name keeps the arithmetic of its own side, and only what joins them is in doubles.
    private Formula InDoubles(Func<Binder, Expr> bind)
    {
        var names = new OrderedDictionary<string, FormulaName>();
        Signal StandIn(string name, Expr meaning)
        {
            var signal = new Signal(name, SignalKind.Wire, NumberType.DefaultEncoding, meaning.At.Span);
            names.TryAdd(name, new FormulaName(signal, meaning, IsOfPlant(name)));
            return names[name].Signal;
        }
        SignalArray StandIns(Excerpt at, SignalArray array) =>
            new(at.Text, [.. array.Elements.Select((element, index) => StandIn($"{at.Text}[{index}]", new Expr.Read(at, element)))]);
        Expr Named(Excerpt at) =>
            Resolve(at) switch
            {
                Expr.ArrayName { Array: var array } => new Expr.ArrayName(at, StandIns(at, array)),
                Expr.Read read => read with { Signal = StandIn(at.Text, read) },
                Expr.Alias alias => new Expr.Read(at, StandIn(at.Text, alias)) { ShowsCondition = alias.IsCondition },
                var constant => constant,
            };
        var source = bind(new Binder(Named));
        return new Formula(source, [.. names.Values.IntersectBy(source.Reads(), name => name.Signal)]);
    }
}
