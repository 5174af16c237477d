using GnpsVerify.Cli.Lsp;
using GnpsVerify.Cli.Options;
using StreamJsonRpc;

namespace GnpsVerify.Cli.Commands;

internal sealed class LspCommand : Verb
{
    public LspCommand()
        : base("lsp", "Serve an editor over standard input and output, by the Language Server Protocol.", "lsp") =>
        this.Switch("--stdio", "Has no effect; some editors add it.");

    public override async Task<int> RunAsync(Context context)
    {
        using var formatter = new SystemTextJsonFormatter { JsonSerializerOptions = Protocol.Json };
        await using var messages = new HeaderDelimitedMessageHandler(Console.OpenStandardOutput(), Console.OpenStandardInput(), formatter);
        using var connection = new JsonRpc(messages);
        var server = new LanguageServer(connection);
        connection.AddLocalRpcTarget(server, new JsonRpcTargetOptions { UseSingleObjectParameterDeserialization = true });
        connection.StartListening();
        await Task.WhenAny(server.Exited, connection.Completion).WaitAsync(context.Cancel);
        return server.WasShutDown ? ExitCode.Pass : ExitCode.Fail;
    }
}
