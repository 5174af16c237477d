using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Loading;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;

namespace GnpsVerify.Runs;

/// <summary>With several models, each constant and source that was given must be used by at least one of them.</summary>
internal static class Sharing
{
    public static RunRequest OfConstants(IReadOnlyCollection<string> models, RunRequest request)
    {
        if (models.Count < 2 || request.Load.Constants.Count == 0)
            return request;
        var load = request.Load with { AllowUnknownConstants = true };
        var known = models.SelectMany(model => ConstantsOf(model, load)).Distinct().ToList();
        if (load.Constants.Keys.Except(known).FirstOrDefault() is not { } unknown)
            return request with { Load = load };
        var remedy = Spelling.SuggestOrList(unknown, known);
        throw new InputException(Code.UnknownName, $"none of the models has a constant '{unknown}' to set", remedy);
    }

    public static async Task<RunRequest> OfSourcesAsync(IReadOnlyCollection<string> models, RunRequest request, CancellationToken cancel)
    {
        if (models.Count < 2)
            return request;
        foreach (var model in models)
        {
            if (request.Rtl.Options.IsEmpty || !await LeavesUnusedAsync(model, request.OnSameRtl(), cancel))
                return request with { Rtl = request.Rtl with { IsShared = true } };
        }
        throw new InputException(
            Code.UnusedSources,
            $"none of the {models.Count} models uses {Printable.List(request.Rtl.OptionWords.Where(word => word is not ['-' or '+', ..]))}",
            "Name each module as its model is named, or leave the sources out to check the emitted RTL."
        );
    }

    private static IEnumerable<string> ConstantsOf(string model, LoadOptions load)
    {
        try
        {
            return DesignLoader.Load(model, Purpose.Real, load).Root.ConstantNames;
        }
        catch (InputException)
        {
            // Its own run reports this.
            return load.Constants.Keys;
        }
    }

    private static async Task<bool> LeavesUnusedAsync(string model, RunRequest request, CancellationToken cancel)
    {
        try
        {
            var design = DesignLoader.Load(model, Purpose.Hardware, request.Load);
            await Deadline.WithinAsync(
                request.Services.TimeLimit(0),
                timed => RtlHarness.PrepareAsync(design, request.Rtl, request.Services.Tools, request.Services.Warn, timed),
                cancel
            );
            return false;
        }
        catch (Exception fault) when (fault is InputException or ToolException)
        {
            // The model's own run reports any other fault.
            return (fault as InputException)?.Has(Code.UnusedSources) == true;
        }
    }
}
