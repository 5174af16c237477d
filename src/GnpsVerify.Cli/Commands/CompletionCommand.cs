using System.CommandLine;
using GnpsVerify.Cli.Options;

namespace GnpsVerify.Cli.Commands;

internal sealed class CompletionCommand : Verb
{
    /// <summary>The scripts call the program with this word, and then the words typed so far.</summary>
    public const string Request = "__complete";

    private readonly Argument<string> _shell;

    public CompletionCommand()
        : base(
            "completion",
            "Print a script that makes a shell complete commands and options.",
            "completion bash > ~/.local/share/bash-completion/completions/gnps-verify"
        ) =>
        _shell = this.Positional<string>("SHELL", "bash, zsh or fish.", ArgumentArity.ExactlyOne)
            .AcceptOnlyFromAmong("bash", "zsh", "fish");

    public override Task<int> RunAsync(Context context)
    {
        context.Terminal.Out.WriteLine(
            context.Get(_shell) switch
            {
                "bash" => $$"""
                _gnps_verify() {
                  mapfile -t COMPREPLY < <("${COMP_WORDS[0]}" {{Request}} "${COMP_WORDS[@]:1:COMP_CWORD}"; compgen -f -- "${COMP_WORDS[COMP_CWORD]}")
                }
                complete -o filenames -F _gnps_verify gnps-verify
                """,
                "zsh" => $$"""
                _gnps_verify() { compadd -- ${(f)"$(${words[1]} {{Request}} "${(@)words[2,CURRENT]}")"}; _files; }
                compdef _gnps_verify gnps-verify
                """,
                _ =>
                    $"complete -c gnps-verify -a '(gnps-verify {Request} (commandline -opc)[2..] (commandline -ct | string collect --allow-empty))'",
            }
        );
        return Task.FromResult(ExitCode.Pass);
    }
}
