using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics;

internal sealed record LoadOptions
{
    public Workspace Workspace { get; init; } = new();

    /// <summary>New values for constants of the root, as expressions.</summary>
    public IReadOnlyDictionary<string, string> Constants { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The entries of those that a scenario wrote, so that a fault in one is shown there.</summary>
    public IReadOnlyDictionary<string, YamlEntry> WrittenConstants { get; init; } = ImmutableDictionary<string, YamlEntry>.Empty;

    /// <summary>For a command on many models, where not each has every constant.</summary>
    public bool AllowUnknownConstants { get; init; }

    public WarningPolicy Policy { get; init; } = WarningPolicy.None;

    public IReadOnlyList<string> ImportPaths { get; init; } = [];

    /// <summary>Gives what stands in for a file, by the file's full path, as an editor holds it before it is saved.</summary>
    public Func<string, YamlDocument?> OpenDocument { get; init; } = _ => null;

    /// <summary>Goes on with what can be read of YAML that has a fault, for an editor.</summary>
    public bool SurvivesFaults { get; init; }

    /// <summary>Replaces the encoding of every module, to try another.</summary>
    public Numbers.NumberType? Encoding { get; init; }

    /// <summary>Gives exact arithmetic to every module that names no kind.</summary>
    public bool ExactByDefault { get; init; }

    /// <summary>Replaces the root's <c>cycles_per_step</c>.</summary>
    public int? CyclesPerStep { get; init; }

    /// <summary>Replaces it by <c>auto</c>, unless <see cref="CyclesPerStep"/> is given too.</summary>
    public bool AutoCycles { get; init; }

    /// <summary>Replaces the root's <c>multipliers</c>.</summary>
    public int? Multipliers { get; init; }

    /// <summary>Replaces the root's <c>ram</c>.</summary>
    public bool? Ram { get; init; }

    /// <summary>Gives a design of any size the RTL that a large one has, to test that.</summary>
    public bool Unfolded { get; init; }

    /// <summary>False for the timing of the older simulators, under which no variable shows an import's output by its name alone.</summary>
    public bool JoinByName { get; init; } = true;

    /// <summary>Fixes random() in constants and initial values.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The new value of a constant, with its place.</summary>
    public YamlScalar ValueOf(string constant) =>
        WrittenConstants.GetValueOrDefault(constant).Value as YamlScalar ?? YamlScalar.Given($"--set {constant}", Constants[constant]);

    public LoadOptions Importing(IEnumerable<string> folders) => this with { ImportPaths = [.. ImportPaths, .. folders] };

    public LoadOptions For(ImportTiming timing) => this with { JoinByName = timing == ImportTiming.Registered };
}
