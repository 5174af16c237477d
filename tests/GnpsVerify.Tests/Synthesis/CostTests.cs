using System.Text.Json;

namespace GnpsVerify.Tests.Synthesis;

[Trait("Needs", "nextpnr")]
[Trait("Speed", "slow")]
public class CostTests : SynthTests
{
    [Fact]
    public async Task With_too_few_blocks_the_smallest_product_is_logic()
    {
        var result = await SynthesizeAsync(0, FiveProducts, "--device", "u4k");
        Assert.Equal(4, Number(result, "multiplier_blocks"));
        Assert.InRange(Number(result, "luts"), 20, 120);
        var inLogic = Assert.Single(Items(result, "rules"), row => Number(row, "multiplier_blocks") == 0);
        Assert.Equal(6, Number(inLogic, "line"));
        Assert.Contains("would take 5 multiplier blocks, and the u4k has 4", Said);
    }

    [Fact]
    public async Task A_signed_product_that_is_part_blocks_and_part_logic_matches_the_model()
    {
        Work.Load(
            """
            module: {zero_reset_mode: true, arithmetic: exact, real_encoding: s36, types: {b: s20, y: s56}}
            cells: [{contents: [a = 0, b = 0, y = 0], input: [a, b], output: [y]}]
            rules: [a * b -> y]
            """
        );
        await Work.ExpectAsync(0, "model.yaml", "--netlist", "ice40", "--device", "u4k", "--cycles", "200", "--out", "out");
        Assert.Equal(4, File.ReadLines(Work["out/model/netlist/netlist.v"]).Count(line => line.Contains("SB_MAC16 #")));
    }

    [Fact]
    public async Task No_block_is_kept_for_the_bits_of_a_product_that_wrap_away()
    {
        var result = await SynthesizeAsync(
            0,
            """
            module: {zero_reset_mode: true, arithmetic: {kind: exact, overflow: wrap}, real_encoding: u32}
            cells: [{contents: [a = 0, b = 0, c = 0, x = 0, y = 0], input: [a, b, c], output: [x, y]}]
            rules: [a * b -> x, b * c -> y]
            """,
            "--device",
            "u4k",
            "--estimate"
        );
        Assert.Equal(4, Number(result, "multiplier_blocks"));
        Assert.Contains("would take 6 multiplier blocks", Said);
    }

    [Fact]
    public async Task The_rows_of_a_long_step_have_its_tables_and_not_the_registers_within_blocks()
    {
        var table = string.Join(", ", Enumerable.Range(0, 64).Select(place => place * place * place % 251));
        var result = await SynthesizeAsync(
            0,
            $$$"""
            module: {zero_reset_mode: true, arithmetic: exact, real_encoding: u8, types: {a: u6, x: u18, y: u18}}
            constants: {T: [{{{table}}}]}
            aliases: {total: b + c}
            cells: [{contents: [a = 0, b = 0, c = 0, x = 0, y = 0, z = 0], input: [a, b, c], output: [x, y, z]}]
            rules:
              - T[a] -> z
              - total * b -> x
              - total * c -> y
            """,
            "--cycles-per-step",
            "4",
            "--device",
            "up5k"
        );
        AssertRowsAddUp(result);
        Assert.InRange(Number(Items(result, "rules").First(row => $"{row}".Contains("T[a]")), "luts"), 30, 200);
    }

    [Fact]
    public async Task A_shared_unit_has_a_row_of_its_own_and_its_use_is_given()
    {
        var result = await SynthesizeAsync(0, FiveProducts, "--multipliers", "1", "--cycles-per-step", "10", "--device", "up5k");
        AssertRowsAddUp(result);
        var row = Assert.Single(Items(result, "rules"), row => Number(row, "multiplier_blocks") == 1);
        Assert.Equal("multiplier1", $"{row.GetProperty("part")}");
        Assert.Contains("a * b -> v", $"{row.GetProperty("serves")}");
        Assert.False(row.TryGetProperty("line", out _));

        var unit = Items(result, "units")[0];
        Assert.Equal("multiplier1", $"{unit.GetProperty("name")}");
        Assert.Equal(5, Items(unit, "cycles").Count);
        Assert.Contains("works in 5 of 10 cycles (50%)", Said);
    }

    [Fact]
    public async Task The_rules_of_an_import_keep_their_rows_in_a_schedule()
    {
        var result = JsonElement.Parse(
            (
                await Work.RunAsync("synth", Example("composed/cascade"), "--multipliers", "1", "--cycles-per-step", "40", "--json", "-")
            ).StandardOutput
        );
        AssertRowsAddUp(result);
        Assert.Contains(Items(result, "rules"), row =>
            row.TryGetProperty("file", out var file) && !$"{file}".EndsWith("cascade.yaml", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task An_import_with_a_stream_has_its_units_under_its_name()
    {
        Work.Write(
            "slow.yaml",
            """
            module:
              stream: {in: {valid: go}, out: {valid: done}}
              multipliers: 1
              cycles_per_step: 8
              arithmetic: exact
              real_encoding: u8
              types: {y: u17}
            cells: [{contents: [a = 0, b = 0, y = 0], input: [a, b], output: [y]}]
            rules: [a * b + a * a => y]
            """
        );
        var result = await SynthesizeAsync(
            0,
            """
            module: {arithmetic: exact, real_encoding: u8, types: {start: u1, z: u17}}
            imports: [{module: slow.yaml, as: inner, connections: {go: start, a: p, b: q}}]
            cells: [{contents: [start = 0, p = 0, q = 0, z = 0], input: [start, p, q], output: [z]}]
            rules: [inner.y => z]
            """,
            "--device",
            "up5k"
        );
        AssertRowsAddUp(result);
        var unit = Items(result, "units")[0];
        Assert.Equal("inner.multiplier1", $"{unit.GetProperty("name")}");
        Assert.Equal(8, Number(unit, "cycles_per_step"));
    }

    [Fact]
    public async Task A_delay_line_has_its_ram_blocks_in_its_row()
    {
        var result = await SynthesizeAsync(
            0,
            File.ReadAllText(Example("filters/sobel")),
            "--ram",
            "--set",
            "WIDTH=64",
            "--target",
            "gowin"
        );
        Assert.Equal(2, Number(Items(result, "rules").Single(row => Number(row, "ram_blocks") > 0), "ram_blocks"));
    }

    private static void AssertRowsAddUp(JsonElement result)
    {
        int Sum(string key) => Items(result, "rules").Sum(row => Number(row, key));

        Assert.Equal(Number(result, "multiplier_blocks"), Sum("multiplier_blocks"));
        Assert.InRange(Sum("flip_flops") - Number(result, "flip_flops"), -2, 2);
        Assert.InRange((double)Sum("cells") / Number(result, "cells"), 0.9, 1.1);
    }
}
