using GnpsVerify.Benches;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Monitoring;
using GnpsVerify.Numbers;
using GnpsVerify.Projects;
using GnpsVerify.Proof;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;

namespace GnpsVerify;

/// <summary>A loaded GNPS model. It is immutable, so tests may share it and run in parallel.</summary>
/// <example>
/// <code>
/// var model = Model.Load("hdl/fpga/blink.yaml");
/// var result = await model.CheckAsync(Simulator.Verilator);
/// result.ThrowIfNotPassed();
/// </code>
/// </example>
public sealed class Model
{
    private readonly Project _project;

    private Model(Design design, Project project)
    {
        Design = design;
        _project = project;
    }

    /// <summary>The name of its module.</summary>
    public string Name => Design.Root.Name;

    /// <summary>The names of its input ports, without the clock and the reset.</summary>
    public IReadOnlyList<string> Inputs => [.. Design.Inputs.Select(input => input.Name)];

    /// <summary>The names of its output ports.</summary>
    public IReadOnlyList<string> Outputs => [.. Design.Root.Ports.Where(port => !port.IsInput).Select(port => port.Name)];

    /// <summary>What is legal in it and rarely meant, each with its place.</summary>
    public IReadOnlyList<string> Warnings => Boundary.Cross(() => Design.Warnings.Select(warning => MemberNames.In($"{warning}")).ToList());

    internal Design Design { get; }

    /// <summary>Reads a model and all that it imports.</summary>
    /// <param name="path">A relative path is sought from the working folder, then in the project's model folders, then from each folder above.</param>
    /// <param name="options">Constants to override, and folders to import from.</param>
    /// <exception cref="ModelException">The model has errors, or cannot be made hardware.</exception>
    public static Model Load(string path, ModelOptions? options = null) =>
        Boundary.Cross(() =>
        {
            var found = Boundary.Locate(path);
            var project = Project.Of(Boundary.NewWorkspace(), found);
            return new Model(DesignLoader.Load(found, Purpose.Hardware, LoadOptionsOf(project, options ?? new())), project);
        });

    /// <summary>The models in the folders that the project file names, each as a row with its path.</summary>
    /// <exception cref="ModelException">There is no project file, or one of its folders has no model.</exception>
    public static IEnumerable<object[]> TheoryData() =>
        [.. Boundary.ProjectFolders(project => project.ModelFolders).SelectMany(TheoryData)];

    /// <summary>The models in a folder and below, each as a row with its path, as xunit's MemberData and its like take them.</summary>
    /// <param name="folder">Sought as in <see cref="Load"/>.</param>
    /// <exception cref="ModelException">There is no model there.</exception>
    public static IEnumerable<object[]> TheoryData(string folder) =>
        Boundary.Rows(folder, "model", found =>
            Boundary.NewWorkspace().ModelsIn(found).Select(path => new object[] { Boundary.Under(folder, found, path) })
        );

    /// <summary>Checks a model's properties with no hardware and no outside tool. In real arithmetic, it need not be one that hardware can compute.</summary>
    /// <param name="path">Sought as in <see cref="Load"/>.</param>
    /// <param name="options">The steps, the table or the log to judge.</param>
    /// <param name="modelOptions">Constants to override, and folders to import from.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="ModelException">The model or the file has errors, or a step or a condition has no value.</exception>
    public static Task<CheckResult> MonitorAsync(
        string path,
        MonitorOptions options,
        ModelOptions? modelOptions = null,
        CancellationToken cancellationToken = default
    )
    {
        async Task<RunResult> MonitorAsync()
        {
            var (found, settings) = (Boundary.Locate(path), SettingsOf(options));
            settings.Check();
            var load = LoadOptionsOf(Project.Of(Boundary.NewWorkspace(), found), modelOptions ?? new()).For(settings.Timing) with
            {
                Seed = settings.Seed,
            };
            var design = DesignLoader.Load(found, settings.Fixed ? Purpose.Hardware : Purpose.Real, load);
            var run = await MonitorRun.RunAsync(design, settings, new RunRequest { Load = load }, cancellationToken);
            return run.Error is { } error ? throw new ModelException(error.Message) : run;
        }

        return Boundary.RunAsync(MonitorAsync, cancellationToken);
    }

    /// <summary>Checks the RTL against this model on a real simulator. A missing or failing tool gives <see cref="Outcome.Error"/>.</summary>
    /// <param name="simulator">The simulator to use.</param>
    /// <param name="options">The length of the run, other RTL to check, and the like.</param>
    /// <param name="cancellationToken">Stops the run and its tools.</param>
    public Task<CheckResult> CheckAsync(
        Simulator simulator = Simulator.Default,
        CheckOptions? options = null,
        CancellationToken cancellationToken = default
    ) => RunAsync(simulator, options, (tool, own) => Verifier.VerifyAsync(Design, tool, own, cancellationToken), cancellationToken);

    /// <summary>Proves the RTL equal to this model for every input, and settles its properties, with Yosys and z3.</summary>
    /// <param name="options">Of these, the RTL, the time limit and the output folder apply.</param>
    /// <param name="cancellationToken">Stops the proof and its tools.</param>
    public Task<CheckResult> ProveAsync(CheckOptions? options = null, CancellationToken cancellationToken = default) =>
        RunAsync(Simulator.Default, options, (tool, own) => Prover.ProveAsync(Design, tool, own, cancellationToken), cancellationToken);

    /// <summary>Builds the RTL and starts it on a real simulator, for a test to drive. It is then just out of reset.</summary>
    /// <param name="simulator">The simulator to use.</param>
    /// <param name="options">Those about the stimulus do not apply.</param>
    /// <param name="cancellationToken">Stops the bench and its tools, at any time.</param>
    /// <exception cref="ModelException">The RTL or an option does not fit the model.</exception>
    /// <exception cref="VerificationException">A tool is missing or has failed, or the RTL is wrong in its first reset.</exception>
    public Task<LiveBench> StartAsync(
        Simulator simulator = Simulator.Default,
        CheckOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        List<string> peeks = [.. options?.Peeks ?? []];
        Task<CheckResult> RunBenchAsync(BenchDriver drive, CancellationToken stop) =>
            RunAsync(simulator, options, (tool, own) => new BenchRun(Design, tool, peeks, drive, stop).RunAsync(own), stop);
        return LiveBench.StartAsync(RunBenchAsync, cancellationToken);
    }

    /// <summary>Synthesizes the RTL with Yosys and, for iCE40, places it with nextpnr. It fails if it is over the budget of the options.</summary>
    /// <param name="options">The device, and the budget.</param>
    /// <param name="cancellationToken">Stops the tools.</param>
    /// <exception cref="ModelException">The RTL does not fit the model or the device.</exception>
    /// <exception cref="VerificationException">A tool is missing, has failed, or has run out of time.</exception>
    public Task<SynthResult> SynthesizeAsync(SynthOptions? options = null, CancellationToken cancellationToken = default) =>
        Boundary.CrossAsync(() => LibrarySynthesis.RunAsync(Design, options ?? new(), cancellationToken), cancellationToken);

    /// <summary>A bench on which to drive this model by hand, starting from reset. To drive the RTL itself, use <see cref="StartAsync"/>.</summary>
    /// <exception cref="ModelException">The model has externals, which only a simulator can run.</exception>
    public Bench CreateBench() => Boundary.Cross(() => new Bench(this));

    internal Task<CheckResult> RunAsync(Simulator simulator, CheckOptions? options, LibraryRun run, CancellationToken cancel) =>
        Boundary.RunAsync(
            simulator,
            options,
            Design.Options,
            (tool, request) => run(tool, request with { Rtl = request.Rtl with { Bindings = _project.Rtl } }),
            cancel
        );

    private static LoadOptions LoadOptionsOf(Project project, ModelOptions options) =>
        project.Load with
        {
            Constants = ConstantsOf(options),
            ExactByDefault = options.ExactArithmetic,
            CyclesPerStep = options.CyclesPerStep is < 1 or > Limits.CyclesPerStep
                ? throw new ArgumentOutOfRangeException(nameof(options), $"A step takes from 1 to {Limits.CyclesPerStep} cycles.")
                : options.CyclesPerStep,
            Multipliers = options.Multipliers is < 1 or > Limits.Multipliers
                ? throw new ArgumentOutOfRangeException(nameof(options), $"There may be from 1 to {Limits.Multipliers} multipliers.")
                : options.Multipliers,
            Ram = options.Ram,
            ImportPaths = [.. options.ImportPaths.Select(Boundary.Locate), .. project.ImportPaths],
        };

    private static MonitorSettings SettingsOf(MonitorOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.Steps ?? 0);
        ArgumentOutOfRangeException.ThrowIfNegative(options.SkipLines ?? 0);
        if (options.Delimiter is { } delimiter && !TableLayout.CanSeparate(delimiter))
            throw new ArgumentException("The delimiter must be a character that no number or name holds.", nameof(options));
        return new MonitorSettings
        {
            Steps = options.Steps,
            Input = options.InputTable is null ? null : Boundary.Locate(options.InputTable),
            Trace = options.Trace is null ? null : Boundary.Locate(options.Trace),
            Fixed = options.Fixed,
            Layout = new TableLayout(options.Delimiter, options.SkipLines),
            HasStepColumn = options.StepColumn,
            Timing = Enum.Parse<ImportTiming>($"{options.Timing}"),
            Seed = options.Seed,
        };
    }

    private static Dictionary<string, string> ConstantsOf(ModelOptions options)
    {
        var texts = options.Constants.ToDictionary(pair => pair.Key, pair => RealText.Shortest(pair.Value));
        foreach (var (name, entries) in options.Lists)
            texts[name] = $"[{string.Join(", ", entries.Select(RealText.Shortest))}]";
        return texts;
    }
}
