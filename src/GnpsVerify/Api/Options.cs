using GnpsVerify.Runs;

namespace GnpsVerify;

/// <summary>A hardware simulator.</summary>
public enum Simulator
{
    /// <summary>Icarus if it is installed, else Verilator.</summary>
    Default,

    /// <summary>Icarus Verilog, which starts at once and shows x and z.</summary>
    Icarus,

    /// <summary>Verilator, which is much faster on long runs.</summary>
    Verilator,
}

/// <summary>How to load a model.</summary>
public sealed class ModelOptions
{
    /// <summary>New values for constants of the root model.</summary>
    public IDictionary<string, double> Constants { get; } = new Dictionary<string, double>();

    /// <summary>New entries for lists of the root model.</summary>
    public IDictionary<string, IReadOnlyList<double>> Lists { get; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>Gives exact arithmetic to every module that names no kind.</summary>
    public bool ExactArithmetic { get; init; }

    /// <summary>The clock cycles that the hardware takes for a step, in place of the model's <c>cycles_per_step</c>.</summary>
    public int? CyclesPerStep { get; init; }

    /// <summary>The multiplier blocks that the cycles of a step share, in place of the model's <c>multipliers</c>.</summary>
    public int? Multipliers { get; init; }

    /// <summary>Whether the hardware keeps long delay lines in block RAM, in place of the model's <c>ram</c>.</summary>
    public bool? Ram { get; init; }

    /// <summary>Further folders in which imports and headers are sought.</summary>
    public IList<string> ImportPaths { get; } = [];
}

/// <summary>How to check a model. The defaults are those of the command line, except that no file is written.</summary>
public sealed class CheckOptions
{
    /// <summary>The number of cycles of random inputs. For a live bench, a million or more have Verilator optimise the RTL.</summary>
    public long Cycles { get; init; } = StimulusChoice.DefaultCycles;

    /// <summary>The seed of the random inputs.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>False makes it one unbroken run from reset.</summary>
    public bool Jumps { get; init; } = true;

    /// <summary>A CSV table or a WAV file of inputs, to use instead of random ones.</summary>
    public string? InputTable { get; init; }

    /// <summary>RTL to check instead of the emitted one.</summary>
    public IList<string> RtlFiles { get; } = [];

    /// <summary>The top module of that RTL.</summary>
    public string? Top { get; init; }

    /// <summary>The RTL's names for signals that were renamed, by the model's names.</summary>
    public IDictionary<string, string> Map { get; } = new Dictionary<string, string>();

    /// <summary>Values for input ports of that RTL that the model lacks, such as "0" or "0x3f".</summary>
    public IDictionary<string, string> Ties { get; } = new Dictionary<string, string>();

    /// <summary>Checks the emitted RTL, also of a model that the project file binds to other RTL.</summary>
    public bool Emitted { get; init; }

    /// <summary>Verilog's customary options, one word each, such as "-F" and "rtl/files.f".</summary>
    public IList<string> VerilogOptions { get; } = [];

    /// <summary>For pipelined RTL: the outputs are expected this many cycles after the model's, and no register is compared.</summary>
    public int? Latency { get; init; }

    /// <summary>With a <see cref="Latency"/>: the pipeline stands still while the model's <c>enable</c> is false.</summary>
    public bool Stalls { get; init; }

    /// <summary>The testbench's clock period in nanoseconds, for RTL with delays. By default it is 10.</summary>
    public double? ClockPeriodNanoseconds { get; init; }

    /// <summary>The run fails if its coverage, in percent, is below this.</summary>
    public double? MinCoverage { get; init; }

    /// <summary>The run fails if it covers less than this from reset, in percent.</summary>
    public double? MinReached { get; init; }

    /// <summary>The run fails if a value wraps in a reachable state.</summary>
    public bool FailOnOverflow { get; init; }

    /// <summary>
    /// After this long a simulation is an error, and a proof undecided. A live bench has this long for its build, and for each answer of its
    /// simulator. <see cref="System.Threading.Timeout.InfiniteTimeSpan"/> is no limit.
    /// </summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Where a failure leaves a waveform, a log and a short table that replays it. A live bench leaves them also when it passes.</summary>
    public string? OutputFolder { get; init; }

    /// <summary>Any run leaves a waveform in the <see cref="OutputFolder"/>, with so many levels of the RTL's nets, or all for 0.</summary>
    public int? VcdDepth { get; init; }

    /// <summary>For a live bench, the nets of the RTL that it may peek at, by their paths below the top module, such as "u_rx.count" or "mem[3]".</summary>
    public IList<string> Peeks { get; } = [];
}
