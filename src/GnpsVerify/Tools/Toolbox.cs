using System.Collections.Concurrent;
using System.ComponentModel;
using System.Text.RegularExpressions;
using CliWrap;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Tools;

/// <summary>A program with its arguments. No shell ever sees them.</summary>
internal sealed record Invocation(string Program, IReadOnlyList<string> Arguments, string Folder)
{
    public PipeSource Input { get; init; } = PipeSource.Null;

    /// <summary>Takes standard output, which otherwise goes to the log.</summary>
    public PipeTarget? Output { get; init; }

    /// <summary>Where the program keeps its temporary files, so that none is left if it is killed.</summary>
    public string? TemporaryFolder { get; init; }

    public IReadOnlyDictionary<string, string> Variables { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Rewrites each line that it prints, so that messages name the user's files and not our copies.</summary>
    public Func<string, string>? Rename { get; init; }

    public Invocation With(IEnumerable<string> further) => this with { Arguments = [.. Arguments, .. further] };
}

internal sealed record ToolResult(string Name, int ExitCode, ToolLog Log)
{
    public ToolResult OrThrow() => ExitCode == 0 ? this : throw Log.Fault($"{Name} failed with exit code {ExitCode}.");
}

/// <summary>Finds the tools, and is the one piece of code that runs them.</summary>
internal sealed partial class Toolbox(string? searchPath = null, Platform? platform = null)
{
    private static readonly TimeSpan VersionPatience = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<Tool, Task<string>> _banners = [];

    public static Toolbox Default { get; } = new();

    public Platform Platform { get; } = platform ?? Platform.Current;

    /// <summary>The PATH, and then the tools that scripts/setup may have put beside the program.</summary>
    private IEnumerable<string> Folders =>
        (searchPath ?? Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Concat(searchPath is null && Directory.Exists(InOwnEnvironment("conda-meta")) ? [InOwnEnvironment("bin")] : []);

    private static string InOwnEnvironment(string name) => Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "env", name));

    /// <summary>A tool that is not on the PATH is also sought beside Verilator, whose package may bring its own compiler.</summary>
    public string? Find(Tool tool) => Seek(tool, Folders) ?? (tool.ServesVerilator ? SeekBesideVerilator(tool) : null);

    private string? SeekBesideVerilator(Tool tool) =>
        Seek(Tool.Verilator, Folders) is { } verilator ? Seek(tool, [Paths.FolderOf(Paths.Identity(verilator))]) : null;

    public string Require(Tool tool) =>
        Find(tool)
        ?? throw new ToolException(
            $"{tool.Command} is not on the PATH; it is needed for {tool.Purpose}.\n  Install it with: {tool.HowToInstall}",
            Code.ToolMissing
        );

    public Invocation Call(Tool tool, string folder, params IEnumerable<string> arguments)
    {
        var program = Require(tool);
        // A tool finds its helpers, such as Yosys its ABC, on the PATH.
        var variables = new Dictionary<string, string> { ["PATH"] = string.Join(Path.PathSeparator, Folders.Select(Path.GetFullPath)) };
        var root = Path.GetFullPath(Path.Combine(Paths.FolderOf(program), "..", "share", "verilator"));
        // Verilator's script would tell its program where the installation is.
        if (tool == Tool.Verilator && Path.GetFileNameWithoutExtension(program) == tool.OtherCommand && Directory.Exists(root))
            variables["VERILATOR_ROOT"] = Environment.GetEnvironmentVariable("VERILATOR_ROOT") ?? Platform.ForTools(root);
        return new Invocation(program, [.. arguments], folder) { TemporaryFolder = folder, Variables = variables };
    }

    private string? Seek(Tool tool, IEnumerable<string> folders) =>
        folders
            .SelectMany(
                _ => new[] { tool.Command, tool.OtherCommand }.OfType<string>(),
                (folder, command) => Path.GetFullPath(Path.Combine(folder, Platform.ProgramFile(command)))
            )
            .FirstOrDefault(Platform.CanRun);

    public static string VersionNumber(string banner) =>
        VersionPattern().Match(banner) is { Success: true } match ? match.Value : "unknown";

    /// <summary>The first line that the tool prints about itself.</summary>
    public async Task<string> BannerAsync(Tool tool, CancellationToken cancel)
    {
        // Another caller's question is worth waiting for, but its failure or cancellation is its own.
        if (_banners.TryGetValue(tool, out var asked))
            await ((Task)asked.WaitAsync(cancel)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return await (asked is { IsCompletedSuccessfully: true } ? asked : _banners[tool] = AskVersionAsync(tool, cancel));
    }

    private async Task<string> AskVersionAsync(Tool tool, CancellationToken cancel)
    {
        if (tool.VersionFlag is null)
            return "";
        using var patience = Deadline.After(VersionPatience, cancel);
        try
        {
            var call = Call(tool, Workspace.Folder, tool.VersionFlag) with { TemporaryFolder = null };
            var result = await RunAsync(call, patience.Token);
            return result.OrThrow().Log.FirstLine;
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new ToolException($"{tool.Command} did not tell its version within {VersionPatience.TotalSeconds} s.", Code.Timeout);
        }
    }

    /// <summary>Cancelling kills the program and all that it started.</summary>
    public static async Task<ToolResult> RunAsync(Invocation invocation, CancellationToken cancel, ToolLog? log = null)
    {
        var name = Path.GetFileName(invocation.Program);
        log ??= new ToolLog();
        log.Rename = invocation.Rename;
        var command = Cli.Wrap(invocation.Program)
            .WithArguments(invocation.Arguments)
            .WithWorkingDirectory(invocation.Folder)
            .WithEnvironmentVariables(variables =>
            {
                variables.Set("LC_ALL", "C").Set("MAKEFLAGS", null).Set("IVERILOG_DUMPER", null);
                foreach (var (variable, value) in invocation.Variables)
                    variables.Set(variable, value);
                if (invocation.TemporaryFolder is { } temporary)
                    variables.Set("TMPDIR", temporary).Set("TMP", temporary);
            })
            .WithStandardInputPipe(invocation.Input)
            .WithStandardOutputPipe(invocation.Output ?? log.Target)
            .WithStandardErrorPipe(log.Target)
            .WithValidation(CommandResultValidation.None);
        try
        {
            var result = new ToolResult(name, (await HangUp.Withheld(() => command.ExecuteAsync(cancel))).ExitCode, log);
            // A tool that cannot write fails in many ways, or leaves half a file and says nothing.
            return invocation.TemporaryFolder is { } folder && (FullDisk.IsAt(folder) || (result.ExitCode != 0 && FullDisk.IsToldBy(log)))
                ? throw log.Fault($"{name} could not write its files. {FullDisk.Advice}", Code.DiskFull)
                : result;
        }
        catch (Win32Exception fault)
        {
            throw new ToolException($"{name} could not be started: {fault.InnerException?.Message ?? fault.Message}");
        }
        catch (OperationCanceledException)
        {
            throw new ToolStoppedException($"{name} was stopped.{log.Tail()}", cancel);
        }
    }

    [GeneratedRegex(@"\d+\.\d+(\.\d+)?")]
    private static partial Regex VersionPattern();
}

/// <summary>A cancellation that caught a tool at work. The message holds the end of its log.</summary>
internal sealed class ToolStoppedException(string message, CancellationToken cancel) : OperationCanceledException(message, cancel);
