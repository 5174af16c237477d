using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Tests.Syntax;

[Trait("Needs", "nothing")]
public class SyntaxTests : WorkspaceTests
{
    [Theory]
    [InlineData("(a + 1) * -f(b, 2)", "[[([a + 1])] * [- [f b 2]]]", 0)]
    [InlineData("unknown + 0x1F", "[unknown + 0x1F]", 0)]
    [InlineData("a + * b", "[?[a + [[?] * b]]]", 1)]
    [InlineData("(a + 1", "[?[([a + 1])]]", 1)]
    [InlineData("a ^ 2 + b", "[?a [?] [2 + b]]", 3)]
    public void An_expression_keeps_its_brackets_and_survives_a_fault(string text, string expected, int faults)
    {
        var parsed = ExpressionParser.Parse(new Phrase(YamlScalar.Given("test", text)));
        Assert.Equal((expected, faults), (Shape(parsed.Tree), parsed.Faults.Length));
    }

    [Theory]
    [InlineData("{a: &t s8, b: *t}")]
    [InlineData("{a: &t 's8',\n  b: *t}")]
    [InlineData("{a: &t s8, c: &u s4, b: &v s8}")]
    public void An_anchor_may_stand_on_any_value_in_braces(string text) =>
        Assert.Equal("s8", ((YamlScalar)Parse(text).OrThrow().Map("")["b"]!).Text);

    [Fact]
    public void A_comma_that_is_missing_after_an_anchored_value_is_a_fault() => Assert.NotEmpty(Parse("{a: &t 's8' b: *t}").Faults);

    [Fact]
    public void Each_part_of_an_expression_knows_its_place_in_the_file()
    {
        var rule = (YamlScalar)Parse("# first\nrule: 'a * (b + 1)'\n").Root.Map("")["rule"]!;
        var product = (ExpressionSyntax.Infix)ExpressionParser.Parse(new Phrase(rule)).Tree;
        Assert.Equal((2, 12, 7), (product.Right.At.Span.Line, product.Right.At.Span.Column, product.Right.At.Span.Length));
    }

    [Fact]
    public void A_document_keeps_its_comments()
    {
        var document = Parse("# top\na: 1  # side\nb: ['#no', x#no]\nc: |\n  # text\n# end");
        Assert.Equal(
            ["1:1 # top", "2:7 # side", "6:1 # end"],
            document.Comments.Select(at => $"{at.Line}:{at.Column} {document.File.Line((int)at.Line).Slice(at.Column - 1, at.Length)}")
        );
    }

    [Theory]
    [InlineData("  - x\n - y")]
    [InlineData("  - *lost")]
    [InlineData("  - a: b: c")]
    public void A_document_survives_a_fault(string broken)
    {
        var document = Parse($"before: 1\nrules:\n{broken}\nafter: [2]\n");
        var root = document.Root.Map("");
        Assert.Equal(("1", "2"), (root.Required("before").Text, root.List("after")[0].Scalar("").Text));
        Assert.Equal(document.File.LineCount - 1, root["after"]!.Span.Line);
        Assert.Equal(Assert.Single(document.Faults), Assert.Throws<InputException>(document.OrThrow).Diagnostics.Single());
    }

    [Fact]
    public void A_buffer_stands_in_for_a_file_whether_or_not_that_is_saved()
    {
        var path = Work.Write("model.yaml", "stale: [");
        var buffers = new Dictionary<string, string>
        {
            [Path.GetFullPath(path)] = "imports: [{module: part.yaml, as: u}]\r\n",
            [Path.GetFullPath(Work["part.yaml"])] = Adder,
        };
        var options = new LoadOptions { OpenDocument = file => buffers.TryGetValue(file, out var text) ? Parse(text) : null };
        Assert.Equal("u.q", Assert.Single(DesignLoader.Load(path, Purpose.Hardware, options).Registers).Name);
    }

    private static YamlDocument Parse(string text) => YamlReader.Parse(TextFiles.FromBuffer("buffer.yaml", text));

    private static string Shape(ExpressionSyntax tree) =>
        tree switch
        {
            ExpressionSyntax.Bracketed bracketed => $"[({Shape(bracketed.Inner)})]",
            ExpressionSyntax.Infix infix => $"[{Shape(infix.Left)} {infix.Symbol} {Shape(infix.Right)}]",
            ExpressionSyntax.Prefix prefix => $"[{prefix.Symbol} {Shape(prefix.Operand)}]",
            ExpressionSyntax.Call call => $"[{call.Function} {string.Join(' ', call.Arguments.Select(Shape))}]",
            ExpressionSyntax.Broken broken => $"[?{string.Join(' ', broken.Parts.Select(Shape))}]",
            _ => tree.At.Text,
        };
}
