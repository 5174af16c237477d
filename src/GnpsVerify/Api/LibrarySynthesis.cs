using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Synthesis;
using GnpsVerify.Tools;

namespace GnpsVerify;

internal static class LibrarySynthesis
{
    public static async Task<SynthResult> RunAsync(Design design, SynthOptions asked, CancellationToken cancel)
    {
        var options = Translate(asked);
        var rtl = new RtlChoice
        {
            Files = [.. asked.RtlFiles.Select(Boundary.Locate)],
            Top = asked.Top,
            Target = options.Target,
        };
        async Task<SynthResult> InTimeAsync(CancellationToken timed)
        {
            var harness = await RtlHarness.PrepareAsync(design, rtl, Toolbox.Default, warn: _ => { }, timed);
            var result = await new Synthesizer(harness, options, Toolbox.Default, timed).RunAsync();
            return new SynthResult(result.Within(asked.MaxLogicCells, asked.MaxLuts), asked.MinMegahertz);
        }
        try
        {
            return await Deadline.WithinAsync(Boundary.LimitOf(asked.Timeout) ?? SynthesisOptions.DefaultTime, InTimeAsync, cancel);
        }
        catch (ToolException fault)
        {
            throw new VerificationException(MemberNames.In(fault.Message));
        }
    }

    private static SynthesisOptions Translate(SynthOptions options)
    {
        void RequireAmong(string? name, IEnumerable<string> known)
        {
            if (name is not null && !known.Contains(name))
                throw new ArgumentException($"'{name}' is none of: {string.Join(", ", known)}.", nameof(options));
        }
        RequireAmong(options.Target, SynthesisOptions.Targets);
        RequireAmong(options.Device, Ice40Device.All.Select(device => device.Name));
        var translated = new SynthesisOptions(options.Target)
        {
            Device = Ice40Device.Named(options.Device),
            Package = options.Package,
            Megahertz = options.MinMegahertz,
            Seed = options.Seed,
            Estimate = options.Estimate,
            Progress = stage => options.Progress?.Report(stage),
        };
        if (options.MinMegahertz is not (null or > 0 and < double.PositiveInfinity))
            throw new ArgumentException("MinMegahertz must be above 0.", nameof(options));
        return translated.IsIce40 || options is { MaxLogicCells: null, MinMegahertz: null, Device: null, Package: null }
            ? translated
            : throw new ArgumentException(
                "MaxLogicCells, MinMegahertz, Device and Package are for the target ice40 only.",
                nameof(options)
            );
    }
}
