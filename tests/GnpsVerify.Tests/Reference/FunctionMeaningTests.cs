using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tests.Reference;

/// <summary>Functions, lists, aliases, enable and exact arithmetic, on traces that were worked out from the rules.</summary>
[Trait("Needs", "nothing")]
public class FunctionMeaningTests : WorkspaceTests
{
    private const string Assigning = "module: {zero_reset_mode: true}\n";

    [Theory]
    [InlineData("a * a", "2.25 0 6.25")]
    [InlineData("abs(a) + floor(a)", "-0.5 0 4.5")]
    [InlineData("ceil(a) + 10 * round(a)", "-21 0 23")]
    [InlineData("min(a, 1, 0.5) + max(a, -1)", "-2.5 0 3")]
    [InlineData("clamp(a, -1, 2)", "-1 0 2")]
    [InlineData("select(a == 0, 7, 15 / a)", "-10 7 6")]
    [InlineData("mod(a, 2)", "0.5 0 0.5")]
    [InlineData("bitand(a, 7) + 10 * bit(a, 40)", "16 0 2")]
    [InlineData("bitor(a, 1) + bitxor(a, 3)", "-4 4 4")]
    [InlineData("pow(a, 3)", "-3.375 0 15.625")]
    [InlineData("sqrt(a * a) + hypot(3 * a, 4 * a)", "9 0 15")]
    [InlineData("TAPS[a + 2] + TAPS[1]", "30 50 70")]
    [InlineData("select(isLow, gap, 0)", "5.5 4 0")]
    public void A_production_has_one_value_in_every_arithmetic(string production, string expected)
    {
        var body = "constants: {TAPS: [10, 20, 30, 40, 50]}\naliases: {gap: 4 - a, isLow: gap > 2}\n" + WithRules($"{production} -> b");
        const string Table = "a\n-1.5\n0\n2.5";
        Assert.Equal(expected, Work.Simulate(Assigning + body, Table, isFixed: false));
        Assert.Equal(expected, Work.Simulate(Assigning + body, Table));
        Assert.Equal(expected, Work.Simulate("module: {zero_reset_mode: true, arithmetic: exact}\n" + body, Table));
    }

    [Theory]
    [InlineData("1 / a", "0", "division by zero")]
    [InlineData("sqrt(a)", "-1", "outside the function's domain")]
    [InlineData("TAPS[a]", "2", "TAPS has no entry 2")]
    public void What_stops_a_real_run_is_zero_in_hardware(string production, string input, string cause)
    {
        var yaml = Assigning + "constants: {TAPS: [10, 20]}\n" + WithRules($"{production} -> b");
        Assert.Equal("0", Work.Simulate(yaml, $"a\n{input}"));
        Assert.Contains(cause, Assert.Throws<InputException>(() => Work.Simulate(yaml, $"a\n{input}", isFixed: false)).Message);
    }

    [Theory]
    [InlineData("nearest", "saturate", "-1 1 2 7 -8")]
    [InlineData("nearest_even", "saturate", "-2 0 2 7 -8")]
    [InlineData("down", "wrap", "-2 0 1 -7 7")]
    [InlineData("toward_zero", "wrap", "-1 0 1 -7 7")]
    public void Exact_arithmetic_rounds_and_overflows_only_in_the_store(string rounding, string overflow, string expected) =>
        Assert.Equal(
            expected,
            Work.Simulate(
                $"module:\n  zero_reset_mode: true\n  real_encoding: Q6.2\n  types: {{b: s4}}\n  arithmetic: {{kind: exact, rounding: {rounding}, overflow: {overflow}}}\n"
                    + WithRules("a * 1000 -> b", "a * -999 -> b"),
                "a\n-1.5\n0.5\n1.5\n9\n-9"
            )
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_module_that_is_not_enabled_keeps_its_variables_and_its_imports_step_on(bool isFixed)
    {
        Work.Write("counter.yaml", "cells: [{contents: [n = 0], output: [n]}]\nrules: [1 -> n]");
        var yaml =
            "module: {zero_reset_mode: true, enable: a > 0}\nimports: [{module: counter.yaml, as: u}]\n" + WithRules("u.n + 10 -> b");
        Assert.Equal("1 11 11 13", Work.Simulate(yaml, "a\n0\n1\n0\n1", isFixed));
    }

    [Fact]
    public void An_alias_and_an_arm_that_is_not_taken_consume_their_variables()
    {
        Assert.Equal("2 4", Work.Simulate("aliases: {twice: 2 * b}\n" + WithRules("twice -> b"), "a\n0\n0"));
        Assert.Equal("5 5", Work.Simulate(WithRules("select(a == 0, 5, b) -> b"), "a\n0\n0"));
    }

    [Fact]
    public void A_repeat_takes_its_range_and_its_names_from_constants() =>
        Assert.Equal(
            "7 13",
            Work.Simulate(
                "constants: {N: 3, TAPS: [1, 2, 3]}\n" + WithRules("repeat: {var: i, range: [1, N], body: ['TAPS[${N - i}] -> b']}"),
                "a\n0\n0"
            )
        );

    [Fact]
    public void A_variable_may_be_named_like_a_function() =>
        Assert.Equal(
            "3,1 5,2",
            Work.Simulate(
                "cells: [{contents: [select = 0, mod = 1, clamp = 0], input: [select], output: [mod, clamp]}]\nrules: [mod + select -> mod, 1 -> clamp]",
                "select\n2\n2"
            )
        );
}
