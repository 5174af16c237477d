using StreamJsonRpc;
using StreamJsonRpc.Protocol;
using StreamJsonRpc.Reflection;

namespace GnpsVerify.Cli.Lsp;

/// <summary>
/// Reads the editor's messages, and passes on those that come between <c>initialize</c> and <c>shutdown</c>. At other times a request is
/// refused, and a notification is dropped. An <c>exit</c> ends the messages at any time. Each request is answered before the next
/// message is read, so that an <c>exit</c> which follows at once loses no answer.
/// </summary>
internal sealed class Lifecycle(Stream output, Stream input, IJsonRpcMessageFormatter formatter)
    : IJsonRpcMessageHandler,
        IJsonRpcMessageBufferManager,
        IDisposable
{
    private const JsonRpcErrorCode ServerNotInitialized = (JsonRpcErrorCode)(-32002);

    private readonly HeaderDelimitedMessageHandler _messages = new(output, input, formatter);
    private TaskCompletionSource? _answered;
    private bool _wasInitialized;

    public bool WasShutDown { get; private set; }

    public bool CanRead => _messages.CanRead;

    public bool CanWrite => _messages.CanWrite;

    public IJsonRpcMessageFormatter Formatter => _messages.Formatter;

    public async ValueTask<JsonRpcMessage?> ReadAsync(CancellationToken cancellationToken)
    {
        if (_answered is not null)
            await _answered.Task.WaitAsync(cancellationToken);
        while (true)
        {
            var message = await _messages.ReadAsync(cancellationToken);
            if (message is not JsonRpcRequest request)
                return message;
            if (request.Method == "exit")
                return null;
            if (Refusal(request.Method) is not { } refusal)
                return Admitted(request);
            DeserializationComplete(request);
            if (request.IsResponseExpected)
                await _messages.WriteAsync(new JsonRpcError { RequestId = request.RequestId, Error = refusal }, cancellationToken);
        }
    }

    public async ValueTask WriteAsync(JsonRpcMessage jsonRpcMessage, CancellationToken cancellationToken)
    {
        try
        {
            await _messages.WriteAsync(jsonRpcMessage, cancellationToken);
        }
        finally
        {
            if (jsonRpcMessage is JsonRpcResult or JsonRpcError)
                _answered?.TrySetResult();
        }
    }

    /// <summary>Until this, the reader holds on to the message's bytes.</summary>
    public void DeserializationComplete(JsonRpcMessage message) =>
        ((IJsonRpcMessageBufferManager)_messages).DeserializationComplete(message);

    // A read of standard input cannot be cancelled, so to wait for it would be to wait for the editor.
    public void Dispose() => _ = _messages.DisposeAsync();

    private JsonRpcRequest Admitted(JsonRpcRequest request)
    {
        _wasInitialized |= request.Method == "initialize";
        WasShutDown |= request.Method == "shutdown";
        _answered = request.IsResponseExpected ? new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously) : null;
        return request;
    }

    private JsonRpcError.ErrorDetail? Refusal(string? method) =>
        method switch
        {
            _ when WasShutDown => new() { Code = JsonRpcErrorCode.InvalidRequest, Message = "The server is shut down. Send 'exit'." },
            "initialize" when _wasInitialized => new() { Code = JsonRpcErrorCode.InvalidRequest, Message = "Send 'initialize' only once." },
            not "initialize" when !_wasInitialized => new() { Code = ServerNotInitialized, Message = "Send 'initialize' first." },
            _ => null,
        };
}
