namespace GnpsVerify.Tests.Syntax;

/// <summary>Where YAML 1.2 differs from the 1.1 that the scanner follows.</summary>
[Trait("Needs", "nothing")]
public class YamlVersionTests : WorkspaceTests
{
    [Theory]
    [InlineData("  # switched off:\u2028  - 5 -> b\n")]
    [InlineData("  # switched off:\u2029  - 5 -> b\n")]
    [InlineData("  # switched off:\u0085  - 5 -> b\n")]
    [InlineData("\t\n \t\n\t# a comment\ndescription: d\n")]
    [InlineData("constants: NULL\nimports: Null\n")]
    public void These_lines_change_nothing(string lines) => Assert.Equal("3", Work.Simulate(WithRules("b + a -> b") + lines, "a\n2\n"));

    [Fact]
    public void A_model_that_declares_the_name_NULL_keeps_it() =>
        Assert.Equal(
            "2",
            Work.Simulate("cells: [{contents: [a = 0, NULL = 0], input: [a], output: [NULL]}]\nrules: [a -> NULL]", "a\n2\n")
        );
}
