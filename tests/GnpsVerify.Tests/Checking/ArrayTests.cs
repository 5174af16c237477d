using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Lowering;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Checking;

public class ArrayTests : WorkspaceTests
{
    private const string Histogram = """
        module: {arithmetic: exact, real_encoding: s8, types: {k: s4, bins: u4}}
        cells: [{contents: [k = 0, x = 0, y = 0, 'bins[3] = [1, 2, 3]'], input: [k, x], output: [bins, y]}]
        rules:
          - x == 0 | 1 -> bins[k]
          - x > 0 | x => bins[k]
          - bins[k] => y
        """;

    [Fact]
    public void Hardware_reads_0_and_writes_nothing_outside_the_array() =>
        Assert.Equal("1,3,3,2 1,3,9,3 1,3,9,0 1,3,9,0", Work.Simulate(Histogram, "k,x\n1,0\n2,9\n3,5\n-1,0\n"));

    [Fact]
    public void Real_arithmetic_stops_there() =>
        Assert.Contains(
            "bins has no element 3",
            Assert.Throws<InputException>(() => Work.Simulate(Histogram, "k,x\n3,0\n", isFixed: false)).Message
        );

    [Fact]
    public void Two_rules_that_meet_at_one_element_give_it_their_sum() =>
        Assert.Equal(
            "1,7,3,2 1,5,2,7",
            Work.Simulate(Histogram.Replace("x == 0 | 1 -> bins[k]", "2 => bins[x - 4]").Replace("x > 0 | x", "5"), "k,x\n1,5\n1,6\n")
        );

    [Theory]
    [InlineData(1, "")]
    [InlineData(4, "")]
    [InlineData(1, "\n  - x == -1 | 0 => bins[1]")]
    public async Task The_RTL_is_proved_and_a_run_reaches_each_corner(int cyclesPerStep, string furtherRule)
    {
        var design = DesignLoader.Load(
            Work.Write("model.yaml", Histogram + furtherRule),
            Purpose.Hardware,
            new() { CyclesPerStep = cyclesPerStep }
        );
        var run = (await TestFolder.VerifyAsync(design)).Is(Verdict.Pass);
        Assert.Contains(design.Corners.Value, corner => corner.Missing == "'bins[k]' never wrote past the array");
        Assert.DoesNotContain(run.Coverage!.MissedCorners!, corner => corner.Text.Contains("array") || corner.Text.Contains("element"));
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
    }

    [Theory]
    [InlineData("4'sd2: state_bins_2", "4'sd2, 4'sd6: state_bins_2")]
    [InlineData("assign bins_words[2] = state_bins_2", "assign bins_words[2] = state_bins_1")]
    public async Task A_wrong_address_fails(string right, string wrong)
    {
        var design = Work.Load(Histogram);
        (await TestFolder.VerifyAsync(design, Work.Changed(design, (right, wrong)))).Is(Verdict.Fail);
        (await TestFolder.ProveAsync(design, Work.Changed(design, (right, wrong)))).Is(Verdict.Fail);
    }

    [Fact]
    public void An_array_passes_through_the_ports_of_an_import_whole_or_by_its_elements()
    {
        Work.Write(
            "swap.yaml",
            "cells: [{contents: ['p[2] = 0', 'q[2] = 0'], input: [p], output: [q]}]\nrules: ['p[0] => q[1]', 'p[1] => q[0]']"
        );
        const string Model = """
            imports:
              - {module: swap.yaml, as: u, connections: {p: a, q: b}}
              - {module: swap.yaml, as: v, connections: {p_0: 'a[1]', p_1: 7}}
            cells: [{contents: ['a[2] = 0', 'b[2] = 0', y = 0], input: [a], output: [b, y]}]
            rules: ['v.q[a[0]] => y']
            """;
        Assert.Equal("2,1,0 2,1,2 2,0,7", Work.Simulate(Model, "a_0,a_1\n1,2\n1,2\n0,2\n"));
    }

    [Fact]
    public void A_parameter_that_an_index_counts_on_is_pinned()
    {
        var design = Work.Load(
            "constants: {K: 1}\ncells: [{contents: [x = 0, 'd[4] = 0'], input: [x], output: [d]}]\nrules: ['1 -> d[select(x > 0, K, 0)]', '1 -> d[3]']"
        );
        Assert.True(Assert.Single(ModuleLowering.Lower(design, design.Root).Parameters).IsPinned);
    }
}
