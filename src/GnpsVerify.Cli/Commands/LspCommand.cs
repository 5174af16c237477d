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
        using var lifecycle = new Lifecycle(Console.OpenStandardOutput(), Console.OpenStandardInput(), formatter);
        using var connection = new JsonRpc(lifecycle);
        var server = new LanguageServer(connection);
        connection.AddLocalRpcTarget(server, new JsonRpcTargetOptions { UseSingleObjectParameterDeserialization = true });
        connection.StartListening();
        // A connection that breaks ends the server as an exit does.
        await connection.Completion.WaitAsync(context.Cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        context.Cancel.ThrowIfCancellationRequested();
        return lifecycle.WasShutDown ? ExitCode.Pass : ExitCode.Fail;
    }
}
