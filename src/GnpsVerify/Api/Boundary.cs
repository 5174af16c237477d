using System.Globalization;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Projects;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify;

internal delegate Task<RunResult> LibraryRun(ISimulator simulator, RunRequest request);

/// <summary>What every public entry point does: leave the caller's culture outside, and turn internal faults into public ones.</summary>
internal static class Boundary
{
    private static readonly Workspace First = new();

    /// <summary>Calls may run side by side, so they share the names that their failures' files have taken.</summary>
    public static Workspace NewWorkspace() => new() { Names = First.Names };

    public static T Cross<T>(Func<T> work)
    {
        var callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return work();
        }
        catch (InputException fault)
        {
            throw new ModelException(fault.Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    /// <summary>For what a bench does in every cycle. It allocates nothing, and so keeps the caller's culture.</summary>
    public static TResult Quickly<T, TResult>(T argument, Func<T, TResult> work)
    {
        try
        {
            return work(argument);
        }
        catch (InputException fault)
        {
            throw new ModelException(fault.Message);
        }
    }

    public static void Quickly<T>(T argument, Action<T> work) => Quickly((argument, work), static call =>
        {
            call.work(call.argument);
            return true;
        });

    // On the thread pool, so that a test framework's synchronization context is never waited on.
    public static Task<T> CrossAsync<T>(Func<Task<T>> work, CancellationToken cancel) => Task.Run(() => CrossHereAsync(work), cancel);

    public static Task<CheckResult> RunAsync(Func<Task<RunResult>> run, CancellationToken cancel) =>
        CrossAsync(async () => new CheckResult(await run()), cancel);

    public static TimeSpan? LimitOf(TimeSpan? timeout) => timeout == Timeout.InfiniteTimeSpan ? Deadline.Never : timeout;

    public static Task<CheckResult> RunAsync(
        Simulator simulator,
        CheckOptions? options,
        LoadOptions load,
        LibraryRun run,
        CancellationToken cancel
    )
    {
        var name = simulator == Simulator.Default ? null : $"{simulator}";
        return RunAsync(() => run(SimulatorCatalog.Named(name, Toolbox.Default)[0], Translate(options ?? new(), load)), cancel);
    }

    // Tests run in a folder such as bin/Debug/net10.0, some levels below the files that they name.
    public static string Locate(string path)
    {
        var inProject = Project.Find(NewWorkspace()).Locate(path);
        if (Path.Exists(inProject))
            return inProject;
        for (var folder = new DirectoryInfo(Workspace.Folder); folder is not null; folder = folder.Parent)
        {
            var candidate = Path.Combine(folder.FullName, path);
            if (Path.Exists(candidate))
                return candidate;
        }
        return inProject;
    }

    /// <summary>A file's path from the folder as the caller named it, so that a test has the same name on every machine.</summary>
    public static string Under(string named, string found, string file) => Path.Combine(named, Path.GetRelativePath(found, file));

    /// <summary>Some folders of the project around the working folder, from its root.</summary>
    public static List<string> ProjectFolders(Func<Project, ImmutableArray<string>> choose) =>
        Cross(() =>
            Project.Find(NewWorkspace()) is { File: not null } project && choose(project) is [_, ..] folders
                ? folders
                    .Select(folder =>
                        Path.GetRelativePath(project.Root, folder) is var relative && Path.GetFullPath(Locate(relative)) == folder
                            ? relative
                            : folder
                    )
                    .ToList()
                : throw new InputException(
                    Code.NothingToCheck,
                    $"no {Project.FileName} in {Workspace.Folder} or above names such a folder",
                    "Name a folder instead."
                )
        );

    public static List<object[]> Rows(string folder, string what, Func<string, IEnumerable<object[]>> list) =>
        Cross(() =>
            Locate(folder) is var found && Directory.Exists(found) && list(found).ToList() is [_, ..] rows
                ? rows
                : throw new InputException(
                    Code.NothingToCheck,
                    $"there is no {what} in the folder '{folder}'",
                    $"It was sought from {Workspace.Folder} and each folder above."
                )
        );

    private static async Task<T> CrossHereAsync<T>(Func<Task<T>> work)
    {
        // The culture stays with this task, through every await.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return await work();
        }
        catch (InputException fault)
        {
            throw new ModelException(fault.Message);
        }
    }

    private static RunRequest Translate(CheckOptions options, LoadOptions load)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Cycles);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Cycles, StimulusFile.MostCycles / 2);
        ArgumentOutOfRangeException.ThrowIfNegative(options.Latency ?? 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Latency ?? 0, Limits.Latency);
        ArgumentOutOfRangeException.ThrowIfNegative(options.VcdDepth ?? 0);
        if (options is { VcdDepth: not null, OutputFolder: null })
            throw new ArgumentException("VcdDepth needs an OutputFolder for its waveform.", nameof(options));
        return new RunRequest
        {
            Load = load,
            Stimulus = new()
            {
                Cycles = options.Cycles == StimulusChoice.DefaultCycles ? null : options.Cycles,
                Seed = options.Seed,
                IsUnbroken = !options.Jumps,
                Table = options.InputTable is null ? null : Locate(options.InputTable),
            },
            Rtl = new()
            {
                Files = [.. options.RtlFiles.Select(Locate)],
                Top = options.Top,
                IsShared = true,
                Latency = options.Latency,
                Stalls = options.Stalls,
                ClockPeriod = options.ClockPeriodNanoseconds is { } period ? ClockPeriod.Parse($"{period}") : null,
                Map = options.Map.ToDictionary(),
                Ties = options.Ties.ToDictionary(),
                WantsEmitted = options.Emitted,
                Options = new FileListReader(load.Workspace).Read(options.VerilogOptions),
                OptionWords = [.. options.VerilogOptions],
            },
            Gates = new()
            {
                MinCoverage = options.MinCoverage,
                MinReached = options.MinReached,
                FailOnOverflow = options.FailOnOverflow,
            },
            Outputs = new()
            {
                Files = new(options.OutputFolder),
                VcdDepth = options.VcdDepth,
                FollowUps = FollowUps.All,
            },
            Services = new() { Timeout = LimitOf(options.Timeout) },
        };
    }
}
