using System.Text.Json;
using StreamJsonRpc;

namespace GnpsVerify.Tests.Editor;

[Trait("Needs", "nothing")]
public class LanguageServerTests : WorkspaceTests
{
    public const string Sensor = """
        module: {real_encoding: Q8.4}
        cells: [{contents: [raw = 0, level = 0], input: [raw], output: [level]}]
        rules: [level * 0 + raw -> level]
        """;

    public const string Heater = """
        constants: {LOW: 18, N: 2}
        imports:
          - module: sensor.yaml
            as: probe
            connections: {raw: reading}
        cells:
          - contents: [reading = 0, heat = 0, mode = 0]
            input: [reading]
            output: [heat]
        rules:
          - heat * 0 -> heat
          - mode == control.ON | 1 -> heat
        fsm:
          - name: control
            variable: mode
            states:
              - OFF: [probe.level < LOW | ON -> mode]
              - ON: [probe.level > LOW + N | OFF -> mode]
        verification: {environment: {reading: {range: [0, 40]}}}
        """;

    private const string Scenario =
        "model: heater.yaml\nconstants: {LOW: 3}\ntests:\n  - name: heats\n    steps: [{set: {reading: 1}}, {expect: probe.level < LOW}]\n";

    public LanguageServerTests()
    {
        Work.Write("sensor.yaml", Sensor);
        Work.Write("heater.yaml", Heater);
        Work.Write("heater.tb.yaml", Scenario);
    }

    [Fact]
    public async Task Diagnostics_follow_the_buffers_of_models_headers_and_scenarios()
    {
        using var editor = new LspClient(Work);
        await editor.TypeAsync("heater.yaml", Heater.Replace("1 -> heat", "1 -> haet"));
        Assert.Equal(["12:31 1 unknown-name unknown name 'haet'\nDid you mean 'heat'?"], await editor.DiagnosticsAsync());
        await editor.TypeAsync("heater.yaml", Heater);
        Assert.Empty(await editor.DiagnosticsAsync());
        await editor.TypeAsync("sensor.yaml", Sensor.Replace("+ raw", "+ row"));
        Assert.StartsWith(
            "3:13 1 unknown-name sensor.yaml:3:21: unknown name 'row'",
            Assert.Single(await editor.DiagnosticsAsync("heater.yaml"))
        );
        await editor.TypeAsync("sensor.yaml", Sensor);
        await editor.TypeAsync("heater.tb.yaml", Scenario.Replace("reading", "heat"));
        Assert.StartsWith("5:20 1 unknown-name 'heat' is not an input", Assert.Single(await editor.DiagnosticsAsync()));
        await editor.TypeAsync("uart.header.yaml", "schema: {name: uart, prots: []}");
        Assert.StartsWith("1:22 2 unknown-key unknown key 'prots'", Assert.Single(await editor.DiagnosticsAsync()));
        await editor.TypeAsync("ci.yaml", "on: [push]\nrules: [{if: a}]\njobs: {a: [}");
        Assert.Empty(await editor.DiagnosticsAsync());
        Assert.Equal(0, await editor.EndAsync(shutsDown: true));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Each_request_works_on_text_with_errors()
    {
        using var editor = new LspClient(Work);
        var broken = Heater.Replace("heat * 0 -> heat", "heat * ( -> heat") + "\naliases: {a: [";
        await editor.TypeAsync("heater.yaml", broken.Replace("probe.level <", "probe.le^vel <"));
        Assert.Equal("sensor.yaml:2:30", LspClient.Place(await editor.AskAsync("definition")));
        Assert.Equal(
            [
                "heater.tb.yaml:5:49",
                "heater.yaml:17:21",
                "heater.yaml:18:20",
                "sensor.yaml:2:30",
                "sensor.yaml:2:65",
                "sensor.yaml:3:28",
                "sensor.yaml:3:9",
            ],
            (await editor.AskAsync("references")).EnumerateArray().Select(LspClient.Place).Order(StringComparer.Ordinal)
        );
        var hover = $"{(await editor.AskAsync("hover")).GetProperty("contents").GetProperty("value")}";
        Assert.Equal(
            "output `level`: Q8.4, from -128 to 127.9375\n\nIt starts at 0.\n\nFed by:\n\n- line 3: `level * 0 + raw -> level`\n\nConsumed by:\n\n- line 3: `level * 0 + raw -> level`",
            hover
        );
        await editor.TypeAsync("heater.yaml", broken.Replace("input: [reading]", "input: [^reading]"));
        Assert.Contains("keeps it from 0 to 40", $"{await editor.AskAsync("hover")}");
        Assert.Equal(
            "LOW N probe reading heat mode control control.OFF control.ON a",
            Joined(await editor.AskAsync("documentSymbol"), "name")
        );
        await editor.TypeAsync("heater.yaml", broken.Replace("probe.level <", "probe.^ <"));
        Assert.Equal("raw level", Joined(await editor.AskAsync("completion"), "label"));
        Assert.Equal(0, (await editor.AskAsync("formatting")).GetArrayLength());
        Assert.Equal(1, await editor.EndAsync(shutsDown: false));
    }

    [Fact]
    public async Task Renaming_and_formatting_give_edits_and_a_refusal_gives_its_reason()
    {
        using var editor = new LspClient(Work);
        await editor.TypeAsync(
            "heater.yaml",
            Heater.Replace("{LOW: 18", "{^LOW:   18").Replace("\n", "\r\n").Replace("imports:", "imports: ") + "\r\n"
        );
        var changes = (await editor.AskAsync("rename", "COLD")).GetProperty("changes").EnumerateObject();
        Assert.Equal(
            ["1:13 17:29 18:28", "2:13 5:57"],
            changes.Select(file => string.Join(' ', file.Value.EnumerateArray().Select(LspClient.Place)))
        );
        Assert.Contains(
            "'N' is already declared",
            (await Assert.ThrowsAsync<RemoteInvocationException>(() => editor.AskAsync("rename", "N"))).Message
        );
        var edit = (await editor.AskAsync("formatting"))[0];
        Assert.Equal(("1:18", "18, N: 2}\r\nimports:"), (LspClient.Place(edit), $"{edit.GetProperty("newText")}"));
    }

    private static string Joined(JsonElement items, string key) =>
        string.Join(' ', items.EnumerateArray().Select(item => item.GetProperty(key)));
}
