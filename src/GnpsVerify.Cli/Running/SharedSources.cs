using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Running;

/// <summary>With several models, the sources and libraries that were given must be used by at least one of them.</summary>
internal static class SharedSources
{
    public static async Task<VerifyOptions> CheckAsync(IReadOnlyCollection<string> models, VerifyOptions options, CancellationToken cancel)
    {
        if (models.Count < 2)
            return options;
        var shared = options with { Rtl = options.Rtl with { IsShared = true } };
        if (options.Rtl.Options.IsEmpty)
            return shared;
        foreach (var model in models)
        {
            if (!await LeavesUnusedAsync(model, options, cancel))
                return shared;
        }
        throw new InputException(
            null,
            $"none of the {models.Count} models uses {Printable.List(options.Rtl.OptionWords.Where(word => word is not ['-' or '+', ..]))}",
            "Name each module as its model is named, or leave the sources out to check the emitted RTL."
        );
    }

    private static async Task<bool> LeavesUnusedAsync(string model, VerifyOptions options, CancellationToken cancel)
    {
        try
        {
            var design = DesignLoader.Load(model, Purpose.Hardware, options.Load);
            await Deadline.WithinAsync(
                options.TimeLimit(0),
                timed => RtlHarness.PrepareAsync(design, options.Rtl, options.Tools, _ => { }, timed),
                cancel
            );
            return false;
        }
        catch (Exception fault) when (fault is InputException or ToolException)
        {
            // The model's own run reports any other fault.
            return fault is UnusedSourcesException;
        }
    }
}
