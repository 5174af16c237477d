using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Lowering;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lab;

/// <summary>What has a schedule in a random model.</summary>
internal enum Scheduled
{
    Nothing,

    /// <summary>The root's steps, which follow each other without a pause.</summary>
    Steps,
    Stream,

    /// <summary>An import has a stream, and the root runs at the full clock.</summary>
    Imports,
}

/// <summary>Random settings of a scheduled module: its handshake, its multipliers, RAM, and the cycles of a step.</summary>
internal sealed class RandomSchedule(SplitMix random, bool hasStream)
{
    public static readonly string[] Inputs = ["given", "taken"];

    // Only the finished model tells how many cycles it needs.
    private const string OpenCycles = "cycles_per_step: 4096";

    private readonly bool _mayRefuse = random.Below(3) > 0;
    private readonly bool _mayWait = random.Below(3) > 0;

    public bool UsesRam { get; } = random.OneIn(2);

    public string[] Handshake =>
        hasStream
            ? ["given", "gives", .. _mayRefuse ? ["takes"] : Array.Empty<string>(), .. _mayWait ? ["taken"] : Array.Empty<string>()]
            : [];

    /// <summary>Gives each scheduled module of a finished model the least cycles, the automatic ones, or another number.</summary>
    public static void Settle(string path, SplitMix random)
    {
        var design = DesignLoader.Load(path, Purpose.Hardware);
        foreach (var parts in design.ModulesWithRtl.Select(design.ScheduledAs).OfType<Design>().GroupBy(part => part.Root.Span.Path))
        {
            var text = File.ReadAllText(parts.Key);
            try
            {
                text = text.Replace(
                    OpenCycles,
                    $"cycles_per_step: {AnyCycles([.. parts.Select(part => new ScheduledStep(part))], random)}"
                );
            }
            catch (InputException)
            {
                // The outputs take the multipliers, or a step takes too long with so few.
                File.WriteAllText(parts.Key, text.Replace("  multipliers: ", "  multipliers: 1"));
                Settle(path, random);
                return;
            }
            File.WriteAllText(parts.Key, text);
        }
    }

    /// <summary>Lines for the model's 'module'.</summary>
    public string Settings(string when)
    {
        var input = $"valid: given{(_mayRefuse ? ", ready: takes" : "")}";
        var output = $"valid: gives{(_mayWait ? ", ready: taken" : "")}{(random.OneIn(3) ? $", when: \"{when}\"" : "")}";
        string?[] lines =
        [
            OpenCycles,
            hasStream ? $"stream: {{in: {{{input}}}, out: {{{output}}}}}" : null,
            hasStream && random.OneIn(3) ? null : $"multipliers: {random.Pick([1, 1, 2, 3, 4, 8, 30])}",
            random.OneIn(4) ? $"multiplier_bits: {random.Pick(["9", "18", "[25, 18]", "32"])}" : null,
            UsesRam ? "ram: true" : null,
        ];
        return string.Concat(lines.OfType<string>().Select(line => $"  {line}\n"));
    }

    private static int AnyCycles(List<ScheduledStep> steps, SplitMix random)
    {
        var least = steps.Max(step => step.LeastCycles());
        var automatic = steps.Max(step => step.AutomaticCycles());
        var between = least + random.Below(Math.Max(0, automatic - least) + 1);
        return Math.Min(Limits.CyclesPerStep, random.Pick([least, automatic, between, between, automatic + random.Below(20)]));
    }
}
