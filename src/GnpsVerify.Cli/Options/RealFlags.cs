using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Semantics;

namespace GnpsVerify.Cli.Options;

/// <summary>The options of real arithmetic.</summary>
internal sealed class RealFlags(Command command)
{
    private readonly Option<string> _timing = command.Choice(
        "--import-timing",
        "When a parent sees its imports' outputs: a step later, as in hardware, or at once, as in gnps 0.3 or in TENNCell.",
        ["registered", "same-step", "tenncell"]
    );

    public ImportTiming Timing(Context context) =>
        context.Get(_timing) switch
        {
            "same-step" => ImportTiming.SameStep,
            "tenncell" => ImportTiming.Tenncell,
            _ => ImportTiming.Registered,
        };

    /// <summary><paramref name="usage"/> says where the older timings apply.</summary>
    public void RefuseInHardware(Context context, string usage)
    {
        if (Timing(context) != ImportTiming.Registered)
            throw new InputException(
                Code.Usage,
                $"--import-timing {context.Get(_timing)} is for {usage} only",
                "In hardware all modules step at once."
            );
    }

    /// <summary>Loads a model for real arithmetic, and tells of the timing where that matters and was not chosen.</summary>
    public Design Load(Context context, string model, LoadOptions options)
    {
        var design = context.Load(model, Purpose.Real, options.For(Timing(context)));
        if (context.Get(_timing) is null && design.Scopes.Length > 1)
            context.Terminal.Say(
                "note: here all modules step at once, as in hardware. gnps 0.3 and TENNCell step imports first, so that a parent sees their outputs one step sooner; "
                    + "--import-timing same-step or tenncell gives their numbers, and --import-timing registered hides this note."
            );
        return design;
    }
}
