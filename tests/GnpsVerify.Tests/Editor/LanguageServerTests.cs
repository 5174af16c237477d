using System.Text.Json;
using CliWrap.Buffered;
using GnpsVerify.Cli.Lsp;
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

    [Theory]
    [InlineData("workspaceFolders")]
    [InlineData("rootUri")]
    [InlineData("rootPath")]
    public async Task A_rename_reaches_the_importers_in_the_folder_however_the_editor_names_it(string key)
    {
        using var editor = new LspClient(Work);
        Work.Write("apps/heater.yaml", Heater.Replace("sensor.yaml", "../lib/sensor.yaml"));
        object folder = key switch
        {
            "workspaceFolders" => Folders(""),
            "rootUri" => Protocol.UriOf(Work.Path),
            _ => Work.Path,
        };
        await editor.InitializeAsync(new Dictionary<string, object> { [key] = folder });
        Assert.Equal(["apps/heater.yaml", "lib/sensor.yaml"], await RenamedFilesAsync(editor));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_rename_follows_the_folders_that_are_open(bool hasProjectFile)
    {
        using var editor = new LspClient(Work);
        Work.Write("apps/heater.yaml", Heater.Replace("sensor.yaml", "../lib/sensor.yaml"));
        Work.Write("more/oven.yaml", Heater.Replace("sensor.yaml", "../lib/sensor.yaml"));
        if (hasProjectFile)
            Work.Write($"lib/{GnpsVerify.Projects.Project.FileName}", "paths: [.]");
        await editor.InitializeAsync(new { workspaceFolders = Folders("lib", "apps/"), rootUri = Protocol.UriOf(Work["lib"]) });
        Assert.Equal(["apps/heater.yaml", "lib/sensor.yaml"], await RenamedFilesAsync(editor));
        var changes = new { added = Folders("more"), removed = Folders("apps") };
        await editor.NotifyAsync("workspace/didChangeWorkspaceFolders", new { @event = changes });
        Assert.Equal(["lib/sensor.yaml", "more/oven.yaml"], await RenamedFilesAsync(editor));
    }

    [Fact]
    public async Task An_open_document_is_named_as_the_editor_spells_it()
    {
        using var editor = new LspClient(Work) { UriOf = path => Protocol.UriOf(path).Replace("file:///", "file:/") };
        await editor.TypeAsync("sensor.yaml", Sensor.Replace("+ raw", "+ r^aw"));
        Assert.Equal(editor.UriOf(Work["sensor.yaml"]), $"{(await editor.AskAsync("definition")).GetProperty("uri")}");
    }

    [Theory]
    [InlineData("file:/")]
    [InlineData("file:///")]
    [InlineData("FILE://LocalHost/")]
    public void Each_form_of_a_file_address_gives_its_path(string start)
    {
        var path = Work["a#b 100%41 \u00e9.yaml"];
        var uri = Protocol.UriOf(path).Replace("file:///", start);
        Assert.Equal(path, Protocol.PathOf(uri));
        Assert.Equal(path, Protocol.PathOf(uri.Replace("%C3%A9", "\u00e9")));
        Assert.Null(Protocol.PathOf($"{uri}%00"));
    }

    [Fact]
    public async Task Requests_are_refused_and_notifications_dropped_before_initialize_and_after_shutdown()
    {
        using var editor = new LspClient(Work);
        async Task<int> RefusalAsync(string method) =>
            (await Assert.ThrowsAsync<RemoteInvocationException>(() => editor.RequestAsync(method, new { }))).ErrorCode;
        var early = new
        {
            uri = Protocol.UriOf(Work["sensor.yaml"]),
            version = 0,
            text = Sensor.Replace("+ raw", "+ row"),
        };
        await editor.NotifyAsync("textDocument/didOpen", new { textDocument = early });
        foreach (var method in new[] { "textDocument/hover", "shutdown", "no/such" })
            Assert.Equal(-32002, await RefusalAsync(method));

        await editor.TypeAsync("heater.yaml", Heater);
        Assert.Empty(await editor.DiagnosticsAsync());
        Assert.Equal(-32600, await RefusalAsync("initialize"));
        await editor.RequestAsync("shutdown");
        Assert.Equal(-32600, await RefusalAsync("textDocument/hover"));
        Assert.Equal(0, await editor.EndAsync(shutsDown: false));
    }

    [Fact]
    public async Task Requests_that_come_all_at_once_are_answered_before_the_exit()
    {
        static string Framed(object message)
        {
            var json = JsonSerializer.Serialize(message);
            return $"Content-Length: {json.Length}\r\n\r\n{json}";
        }
        static object Request(int id, string method, object @params) =>
            new
            {
                jsonrpc = "2.0",
                id,
                method,
                @params,
            };
        object[] sent =
        [
            Request(1, "initialize", new { }),
            Request(2, "textDocument/documentSymbol", new { textDocument = new { uri = Protocol.UriOf(Work["heater.yaml"]) } }),
            Request(3, "shutdown", new { }),
            new { jsonrpc = "2.0", method = "exit" },
        ];
        var ended = await (string.Concat(sent.Select(Framed)) | Work.Command(TestFolder.Program, "lsp")).ExecuteBufferedAsync();
        Assert.Matches("""(?s)"id":1,"result".*"id":2,"result".*"id":3,"result":null""", ended.StandardOutput);
        Assert.Equal(0, ended.ExitCode);
    }

    private object[] Folders(params string[] names) => [.. names.Select(name => new { uri = Protocol.UriOf(Work[name]), name })];

    private async Task<IEnumerable<string>> RenamedFilesAsync(LspClient editor)
    {
        await editor.TypeAsync("lib/sensor.yaml", Sensor.Replace("level = 0", "le^vel = 0"));
        var changes = (await editor.AskAsync("rename", "height")).GetProperty("changes").EnumerateObject();
        return changes.Select(file => Work.Scrub(Protocol.PathOf(file.Name)!)).Order(StringComparer.Ordinal);
    }

    private static string Joined(JsonElement items, string key) =>
        string.Join(' ', items.EnumerateArray().Select(item => item.GetProperty(key)));
}
