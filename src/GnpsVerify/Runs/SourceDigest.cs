using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Runs;

/// <summary>A hash of what a list of runs reads, which is the same in every checkout of the same files.</summary>
internal static class SourceDigest
{
    public static string Of(Batch batch)
    {
        var request = batch.Request;
        var given = request.Rtl.Options.With(request.Rtl.Files.Select(Path.GetFullPath));
        // A table may be a pipe, which can be read only once.
        var files = batch
            .FurtherFiles.Append(request.Stimulus.Table)
            .OfType<string>()
            .Where(file => File.Exists(file) && !FileId.IsStream(file));
        return BuildCache.Key([
            .. files.Select(given.Workspace.ReadAll),
            .. batch.Models.Order(StringComparer.Ordinal).SelectMany(model => TextsOf(model, request.Load, given)),
        ])[..12];
    }

    private static List<string> TextsOf(string model, LoadOptions load, HdlSources given)
    {
        try
        {
            var design = DesignLoader.Load(model, Purpose.Hardware, load);
            var rtl = SourceStager.Stage(
                given.WithCoresOf(design),
                [.. design.Externals.Select(external => external.Instance.Header!.Name), design.Root.Name]
            );
            return
            [
                .. design.Sources.Select(source => source.Text),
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
