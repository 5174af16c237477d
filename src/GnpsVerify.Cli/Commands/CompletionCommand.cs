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
        _shell = this.Positional<string>("SHELL", "bash, zsh, fish or powershell.", ArgumentArity.ExactlyOne)
            .AcceptOnlyFromAmong("bash", "zsh", "fish", "powershell");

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
                // Windows PowerShell drops an empty argument, so a space stands for a word that has not been begun.
                "powershell" => $$"""
                Register-ArgumentCompleter -Native -CommandName gnps-verify, gnps-verify.exe -ScriptBlock {
                  param($word, $command, $cursor)
                  $typed = @($command.CommandElements | Where-Object { $_.Extent.StartOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
                  $words = @($typed | Select-Object -Skip 1) + @(if (-not $word) { ' ' })
                  & $typed[0] {{Request}} @words | ForEach-Object { [System.Management.Automation.CompletionResult]::new($_) }
                }
                """,
                _ =>
                    $"complete -c gnps-verify -a '(gnps-verify {Request} (commandline -opc)[2..] (commandline -ct | string collect --allow-empty))'",
            }
        );
        return Task.FromResult(ExitCode.Pass);
    }
}
