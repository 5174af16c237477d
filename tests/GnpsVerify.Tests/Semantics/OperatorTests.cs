using System.Text.RegularExpressions;
using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Semantics;

/// <summary>What keeps a new operator from being forgotten.</summary>
[Trait("Needs", "nothing")]
public partial class OperatorTests
{
    [Fact]
    public void The_fuzzer_writes_every_operator_and_comparison()
    {
        var terms = new List<Term>();
        for (var seed = 1; seed <= 60; seed++)
        {
            using var folder = new ScratchFolder();
            var design = DesignLoader.Load(ModelGenerator.Write(folder, seed), Purpose.Hardware);
            terms.AddRange(design.Rules.SelectMany(rule => rule.Guard.Walk().Concat(rule.Production.Walk())));
        }
        Assert.Empty(Enum.GetValues<Operator>().Except(terms.OfType<Term.Operation>().Select(operation => operation.Operator)));
        Assert.Empty(Enum.GetValues<Rounding>().Except(terms.OfType<Term.Round>().Select(round => round.Mode)));
        Assert.Empty(
            typeof(Term)
                .GetNestedTypes(System.Reflection.BindingFlags.NonPublic)
                .Where(kind => kind.BaseType == typeof(Term))
                .Except([typeof(Term.Total), .. terms.Select(term => term.GetType())])
        );
        Assert.Empty(Enum.GetValues<Relation>().Except(terms.OfType<Term.Compare>().Select(compare => compare.Relation)));
    }

    [Fact]
    public void Only_the_functions_of_any_number_of_arguments_are_operators_too() =>
        Assert.Equal(["min", "max"], MathFunction.All.Keys.Intersect(Operators.FunctionNames));

    [Fact]
    public void No_switch_over_operators_has_a_default_arm()
    {
        var sources = Directory.GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories);
        Assert.DoesNotContain(sources, file => DefaultArm().IsMatch(File.ReadAllText(file)));
        Assert.Matches(DefaultArm(), "    Operator.Add => a\n        + b,\n    _ => a / b,\n");
        Assert.Matches(DefaultArm(), "    case Op.Add:\n        break;\n    default:\n");
    }

    // The formatter gives all arms of one switch the same indentation, and their further lines no less.
    [GeneratedRegex(
        @"^( +)(case )?(Operator|Relation|Rounding|NetArithmetic|Op)\.\w+.*(=>|:).*\n(\1.*\n)*?\1(_ =>|default:|var \w+ =>)",
        RegexOptions.Multiline
    )]
    private static partial Regex DefaultArm();
}
