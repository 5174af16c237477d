using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using GnpsVerify.Cli.Lsp;
using StreamJsonRpc;

namespace GnpsVerify.Tests.Support;

/// <summary>Talks to a real <c>gnps-verify lsp</c>. In the text of a document, a ^ marks the cursor.</summary>
internal sealed class LspClient : IDisposable
{
    private readonly TestFolder _work;
    private readonly Process _server;
    private readonly JsonRpc _connection;
    private readonly Channel<JsonElement> _published = Channel.CreateUnbounded<JsonElement>();
    private readonly Dictionary<string, string> _texts = [];
    private object _cursor = new();
    private string _current = "";
    private int _version;
    private bool _isInitialized;

    public LspClient(TestFolder work)
    {
        // Without a PATH, it could not run a simulator.
        var start = new ProcessStartInfo(TestFolder.Program, ["lsp"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["PATH"] = "" },
        };
        (_work, _server) = (work, Process.Start(start)!);
        _connection = new JsonRpc(
            new HeaderDelimitedMessageHandler(
                _server.StandardInput.BaseStream,
                _server.StandardOutput.BaseStream,
                new SystemTextJsonFormatter()
            )
        );
        _connection.AddLocalRpcTarget(this);
        _connection.StartListening();
    }

    [JsonRpcMethod("textDocument/publishDiagnostics", UseSingleObjectParameterDeserialization = true)]
    public void Published(JsonElement message) => _published.Writer.TryWrite(message.Clone());

    /// <summary>How the editor spells the address of a file.</summary>
    public Func<string, string> UriOf { get; init; } = Protocol.UriOf;

    public Task<JsonElement> RequestAsync(string method, object? parameters = null) =>
        _connection.InvokeWithParameterObjectAsync<JsonElement>(method, parameters).WaitAsync(TimeSpan.FromMinutes(1));

    public Task NotifyAsync(string method, object parameters) => _connection.NotifyWithParameterObjectAsync(method, parameters);

    public Task InitializeAsync(object parameters)
    {
        _isInitialized = true;
        return RequestAsync("initialize", parameters);
    }

    public async Task TypeAsync(string name, string marked)
    {
        if (!_isInitialized)
            await InitializeAsync(new { rootUri = UriOf(_work.Path), capabilities = new { } });
        _version++;
        var (text, before) = (marked.Replace("^", ""), marked.Split('^')[0].Split('\n'));
        (_current, _cursor) = (UriOf(_work[name]), new { line = before.Length - 1, character = before[^1].Length });
        var document = new
        {
            uri = _current,
            version = _version,
            text,
        };
        await _connection.NotifyWithParameterObjectAsync(
            _texts.ContainsKey(_current) ? "textDocument/didChange" : "textDocument/didOpen",
            new { textDocument = document, contentChanges = new[] { new { text } } }
        );
        _texts[_current] = text;
    }

    public Task<JsonElement> AskAsync(string method, string newName = "") =>
        RequestAsync(
            $"textDocument/{method}",
            new
            {
                textDocument = new { uri = _current },
                position = _cursor,
                newName,
            }
        );

    /// <summary>Those for the last change, or else the next ones for the file that is named.</summary>
    public async Task<List<string>> DiagnosticsAsync(string? name = null)
    {
        while (true)
        {
            var message = await _published.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
            if (
                name is null ? message.GetProperty("version").GetInt32() == _version : $"{message.GetProperty("uri")}" == UriOf(_work[name])
            )
                return
                [
                    .. message
                        .GetProperty("diagnostics")
                        .EnumerateArray()
                        .Select(item =>
                            $"{Place(item)} {item.GetProperty("severity")} {item.GetProperty("code")} {_work.Scrub($"{item.GetProperty("message")}")}"
                        ),
                ];
        }
    }

    /// <summary>As an editor shows it, from 1.</summary>
    public static string Place(JsonElement located)
    {
        var start = located.GetProperty("range").GetProperty("start");
        var file = located.TryGetProperty("uri", out var uri) ? $"{Path.GetFileName($"{uri}")}:" : "";
        return $"{file}{start.GetProperty("line").GetInt32() + 1}:{start.GetProperty("character").GetInt32() + 1}";
    }

    public async Task<int> EndAsync(bool shutsDown)
    {
        if (shutsDown)
            await _connection.InvokeAsync("shutdown");
        await _connection.NotifyAsync("exit");
        await _server.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return _server.ExitCode;
    }

    public void Dispose()
    {
        _connection.Dispose();
        _server.Kill();
        _server.Dispose();
    }
}
