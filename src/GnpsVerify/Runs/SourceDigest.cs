using System.Security.Cryptography;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Tables.Sound;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Runs;

/// <summary>A hash of what a list of runs reads, which is the same in every checkout of the same files.</summary>
internal static class SourceDigest
{
    public static string Of(Batch batch)
    {
        var request = batch.Request;

        // A table may be a pipe, which can be read only once.
        var files = batch
            .FurtherFiles.Append(request.Stimulus.Table)
            .OfType<string>()
            .Where(file => File.Exists(file) && !FileId.IsStream(file));
        return BuildCache.Key([
            .. files.Select(file => ContentOf(file, request.Load.Workspace)),
            .. batch.Models.Order(StringComparer.Ordinal).SelectMany(model => TextsOf(model, request)),
        ])[..12];
    }

    // Sound is no text, and may be too long to hold.
    private static string ContentOf(string file, Workspace workspace)
    {
        if (!SoundFiles.IsNamedWav(file))
            return workspace.ReadAll(file);
        using var sound = workspace.Open(file);
        return Convert.ToHexString(SHA256.HashData(sound));
    }

    private static List<string> TextsOf(string model, RunRequest request)
    {
        try
        {
            var design = DesignLoader.Load(model, Purpose.Hardware, request.Load);
            var choice = request.Rtl.For(design);
            var given = choice.Options.With(choice.Files.Select(Path.GetFullPath));
            var rtl = SourceStager.Stage(
                given.WithCoresOf(design),
                [.. design.Externals.Select(external => external.Instance.Header!.Name), design.Root.Name]
            );
            return
            [
                .. design.Sources.Select(source => source.Text),
                .. choice.IsBound
                    ? [(request with { Rtl = choice }).CommandLine([.. RunFlags.OfRtl, RunFlags.Tie, .. RunFlags.OfTiming])]
                    : Array.Empty<string>(),
                .. rtl.Texts.Values,
                .. rtl.MemoryFiles.Values.Select(given.Workspace.ReadAll),
            ];
        }
        catch (InputException)
        {
            // The shard that has its runs reports the fault.
            return [];
        }
    }
}
