using System.Globalization;
using System.Runtime.CompilerServices;
using CliWrap;
using CliWrap.Buffered;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Proof;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Tests.Support;

/// <summary>A folder for one test, with a space in its name, and the ways to run the product in it.</summary>
internal sealed class TestFolder : IDisposable
{
    /// <summary><c>scripts/test</c> names the published program, which starts sooner than the portable one beside the tests.</summary>
    public static readonly string Program = Environment.GetEnvironmentVariable("GNPS_TESTED_PROGRAM")
        ?? System.IO.Path.Combine(AppContext.BaseDirectory, "gnps-verify");

    private readonly ScratchFolder _scratch = new();

    public TestFolder() => Directory.CreateDirectory(Path);

    public string Path => _scratch["my work"];

    /// <summary>What the program's environment has besides ours. GitHub's variables change its output, so tests start without them.</summary>
    public Dictionary<string, string?> Variables { get; } = new() { ["GITHUB_ACTIONS"] = null, ["GITHUB_WORKSPACE"] = null };

    public string this[string name] => System.IO.Path.Combine(Path, name);

    [ModuleInitializer]
    public static void Initialize()
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        DerivePathInfo(
            (source, _, type, method) =>
                new PathInfo(System.IO.Path.Combine(System.IO.Path.GetDirectoryName(source)!, "Snapshots"), type.Name, method.Name)
        );
        DiffEngine.DiffRunner.Disabled = true;
    }

    public string Write(string name, string text) => _scratch.Write($"my work/{name}", text);

    public string Script(string name, string body)
    {
        var path = Write(name, $"#!/bin/sh\n{body}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return path;
    }

    /// <summary>The real tools, but for those that a script in the folder 'tools' stands in for.</summary>
    public string PathWithFakes => $"{this["tools"]}:{Environment.GetEnvironmentVariable("PATH")}";

    public Design Load(string yaml, Purpose purpose = Purpose.Hardware) => DesignLoader.Load(Write("model.yaml", yaml), purpose);

    /// <summary>The rows that <c>sim</c> prints for a table, joined by spaces.</summary>
    public string Simulate(string yaml, string table, bool isFixed = true, ImportTiming timing = ImportTiming.Registered)
    {
        var (design, output) = (Load(yaml, isFixed ? Purpose.Hardware : Purpose.Real), new StringWriter());
        new SimPrinter(design, new SimOptions(SimStyle.Table, isFixed) { Timing = timing }, output).RunTable(
            new InputTable(new StringReader(table), "t.csv", design, _ => { }),
            default
        );
        return string.Join(' ', output.ToString().Split('\n')[1..^1]);
    }

    /// <summary>Every error and warning, as printed.</summary>
    public string Messages(string yaml, Purpose purpose = Purpose.Hardware) => Scrub(string.Join('\n', Diagnostics(yaml, purpose)));

    /// <summary>Their codes, for a test in which the wording is not the point.</summary>
    public List<string> Codes(string yaml) => [.. Diagnostics(yaml, Purpose.Hardware).Select(message => message.Code.Name())];

    public string Scrub(string text) => text.Replace($"{Path}/", "").Replace(Path, ".");

    /// <summary>Options that name the design's own RTL with some text replaced, which must be there.</summary>
    public RunSettings Changed(Design design, params (string Old, string New)[] changes)
    {
        var files = VerilogEmitter.Emit(design);
        Assert.All(changes, change => Assert.Contains(files, file => file.Text.Contains(change.Old)));
        return Using([
            .. files.Select(file =>
                Write($"rtl/{file.Name}", changes.Aggregate(file.Text, (text, change) => text.Replace(change.Old, change.New)))
            ),
        ]);
    }

    /// <summary>The same, but the RTL is still checked as our own.</summary>
    public static RunSettings Rewritten(Design design, string old, string replacement)
    {
        Assert.Contains(VerilogEmitter.Emit(design), file => file.Text.Contains(old));
        return new()
        {
            Rtl = new() { Rewrite = file => file with { Text = file.Text.Replace(old, replacement) } },
            Shrink = false,
            AsksOtherSimulator = false,
        };
    }

    public RunSettings Using(params string[] rtl) =>
        new()
        {
            Rtl = new() { Files = [.. rtl] },
            OutFolder = this["out"],
            Shrink = false,
            AsksOtherSimulator = false,
        };

    /// <summary>Options that name this RTL, and these further flags of <c>verify</c>.</summary>
    public RunRequest Given(string rtl, params string[] flags)
    {
        RunRequest request = Using(Write("model.sv", rtl));
        foreach (var words in flags.Select(flag => flag.Split(' ', 2)))
            request = RunFlags
                .OfVerify.First(flag => flag.Name == words[0])
                .Parse(request, new FlagValue(words[0], words.ElementAtOrDefault(1) ?? "", _ => { }));
        return request;
    }

    public Task<RunResult> VerifyAsync(string model, string rtl, params string[] flags) =>
        Verifier.VerifyAsync(Load(model), SimulatorCatalog.Icarus, Given(rtl, flags), CancellationToken.None);

    public Task<RunResult> ProveAsync(string model, string rtl, params string[] flags) =>
        Prover.ProveAsync(Load(model), SimulatorCatalog.Icarus, Given(rtl, flags), CancellationToken.None);

    public static Task<RunResult> VerifyAsync(Design design, RunSettings? options = null, string simulator = "icarus") =>
        Verifier.VerifyAsync(design, SimulatorCatalog.Named(simulator, new())[0], options ?? new RunSettings(), CancellationToken.None);

    public static Task<RunResult> ProveAsync(Design design, RunSettings? options = null) =>
        Prover.ProveAsync(design, SimulatorCatalog.Icarus, options ?? new RunSettings(), CancellationToken.None);

    /// <summary>Runs a testbench on Icarus, which leaves whatever dump it names.</summary>
    public async Task<string> SimulateAsync(string verilog)
    {
        await Command("iverilog", "-g2012", "-o", "sim", Write("bench.sv", verilog))
            .WithValidation(CommandResultValidation.ZeroExitCode)
            .ExecuteBufferedAsync();
        return (await Command("vvp", "-n", "sim").ExecuteBufferedAsync()).StandardOutput;
    }

    public Command Command(string program, params string[] arguments) =>
        CliWrap
            .Cli.Wrap(program)
            .WithArguments(arguments)
            .WithWorkingDirectory(Path)
            .WithEnvironmentVariables(Variables)
            .WithValidation(CommandResultValidation.None);

    public Task<BufferedCommandResult> RunAsync(params string[] arguments) => Command(Program, arguments).ExecuteBufferedAsync();

    /// <summary>Runs the program, checks its exit code, and returns all that it printed.</summary>
    public async Task<string> ExpectAsync(int exitCode, params string[] arguments)
    {
        var result = await RunAsync(arguments);
        var said = result.StandardOutput + result.StandardError;
        Assert.True(result.ExitCode == exitCode, $"exit code {result.ExitCode}:\n{said}");
        return said;
    }

    public void Dispose() => _scratch.Dispose();

    private ImmutableArray<Diagnostic> Diagnostics(string yaml, Purpose purpose)
    {
        try
        {
            return Load(yaml, purpose).Warnings;
        }
        catch (InputException fault)
        {
            return fault.Diagnostics;
        }
    }
}

public abstract class WorkspaceTests : IDisposable
{
    private protected TestFolder Work { get; } = new();

    public void Dispose()
    {
        Work.Dispose();
        GC.SuppressFinalize(this);
    }
}
