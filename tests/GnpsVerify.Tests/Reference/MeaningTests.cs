using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Reference;

/// <summary>What a model means, on traces that were worked out by hand.</summary>
[Trait("Needs", "nothing")]
public class MeaningTests : WorkspaceTests
{
    private const string Child = "cells: [{contents: [i = 0, o = 1], input: [i], output: [o]}]\nrules: [o * 0 + i + 1 -> o]\n";

    [Theory]
    [InlineData("2 -> b", "3 5 7")]
    [InlineData("b + a -> b", "2 4 7")]
    [InlineData("b > 0 | a -> b", "2 4 7")]
    [InlineData("a > 1 : b * 0 -> b", "1 0 0")]
    [InlineData("!(a > 1) || a == 3 && TRUE | 10 - 4 - 3 -> b", "4 4 7")]
    [InlineData("{guard: a != 2, producer: -a * 2, consumer: b}", "-1 -1 -7")]
    [InlineData("{if: a > 1, then: {if: a > 2, then: 100 -> b, else: 10 -> b}, else: [1 -> b]}", "2 12 112")]
    [InlineData("repeat: {var: i, range: [4, 0, -2], body: ['${i+1} -> b']}", "10 19 28")]
    public void Rules_consume_and_add_alike_in_both_arithmetics(string rule, string expected)
    {
        Assert.Equal(expected, Run(WithRules(rule), "a\n1\n2\n3", isFixed: true));
        Assert.Equal(expected, Run(WithRules(rule), "a\n1\n2\n3", isFixed: false));
    }

    [Fact]
    public void Zero_reset_mode_clears_what_no_rule_consumes() =>
        Assert.Equal("0 2 3", Run("module: {zero_reset_mode: true}\n" + WithRules("a > 1 | a -> b"), "a\n1\n2\n3"));

    [Fact]
    public void Of_a_states_transitions_only_the_last_that_holds_fires() =>
        Assert.Equal(
            "1 0 1 2",
            Run(
                """
                cells: [{contents: [a = 0, m = 9], input: [a], output: [m]}]
                fsm: [{name: f, variable: m, initial: OFF, states: [{ON: {rules: OFF -> m}}, {OFF: {rules: [a > 0 | ON -> m, a > 5 | NO -> m]}}, NO]}]
                """,
                "a\n0\n1\n0\n6"
            )
        );

    [Fact]
    public void A_sum_wraps_inside_a_guard_and_an_unsigned_encoding_subtracts() =>
        Assert.Equal(
            "0 0 15",
            Run("module: {real_encoding: {signed: false, width: 4, frac_bits: 0}}\n" + WithRules("a + 10 < 5 | -1 -> b"), "a\n6\n5\n10")
        );

    [Fact]
    public void Ports_and_typed_variables_convert() =>
        Assert.Equal(
            "-1,0,1 1,-1,1",
            Run(
                """
                module: {zero_reset_mode: true}
                verilog:
                  ports: {whole: {direction: output, width: 4, signed: true}, lamp: {direction: output}}
                  types: {seen: {kind: logic, width: 4, signed: true}}
                cells: [{contents: [a = 0, whole = 0, seen = 0, lamp = 0], input: [a], output: [whole, seen, lamp]}]
                rules: [a -> whole, top.whole * 1.5 -> seen, a / 64 -> lamp]
                """,
                "a\n-1.75\n17.5"
            )
        );

    [Theory]
    [InlineData(false, "1,2 2,3 3,4")]
    [InlineData(true, "3,2 4,3 5,4")]
    public void A_parent_sees_its_imports_a_step_late_unless_asked(bool sameStep, string expected)
    {
        Work.Write("child.yaml", Child);
        Assert.Equal(
            expected,
            Run(
                """
                imports: [{module: child.yaml, as: late, connections: {i: early.o}}, {module: child.yaml, as: early, connections: {i: a, o: wire}}]
                cells: [{contents: [a = 0, b = 0, wire = 0], input: [a], output: [b, wire]}]
                rules: [b * 0 + late.o -> b]
                """,
                "a\n1\n2\n3",
                isFixed: false,
                sameStep ? ImportTiming.SameStep : ImportTiming.Registered
            )
        );
    }

    [Fact]
    public void Fragments_anchors_and_a_root_if_are_merged_in()
    {
        Work.Write("part.yaml", "constants: {K: 10}\nrules: [K -> b]");
        Assert.Equal(
            "114",
            Run(
                "module: {include: part.yaml}\nif: a > 0\nthen: 100 -> b\n"
                    + WithRules("&r {producer: 1, consumer: b}", "{<<: *r, producer: 2}"),
                "a\n1"
            )
        );
    }

    [Theory]
    [InlineData("1 / (a - 2) -> b", "in step 2, the rule '1 / (a - 2) -> b' failed: division by zero")]
    [InlineData("sqrt(1 - a) -> b", "in step 2, the rule 'sqrt(1 - a) -> b' failed: sqrt(-1) is outside")]
    public void An_undefined_value_stops_the_run_and_names_the_rule(string rule, string expected) =>
        Assert.Contains(
            $"model.yaml:3:5: error: {expected}",
            Assert.Throws<InputException>(() => Run(WithRules(rule), "a\n1\n2", isFixed: false)).Message
        );

    [Fact]
    public void A_rule_that_does_not_fire_cannot_fail() =>
        Assert.Equal("1 1.5", Run(WithRules("a != 0 | 1 / a -> b"), "a\n0\n2", isFixed: false));

    private string Run(string yaml, string table, bool isFixed = true, ImportTiming timing = ImportTiming.Registered) =>
        Work.Simulate(yaml, table, isFixed, timing);
}
