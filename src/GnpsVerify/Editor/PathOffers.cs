using GnpsVerify.Files;
using GnpsVerify.Projects;

namespace GnpsVerify.Editor;

/// <summary>The files and folders that a path may go on with, in each folder where it would be sought.</summary>
internal static class PathOffers
{
    private const int MostEntries = 1000;

    public static IEnumerable<Offer> For(Snapshot snapshot, ParsedFile file, Place place)
    {
        var typedFolder = place.Scalar.Text[..(place.Scalar.Text.LastIndexOf('/') + 1)];
        string[] extensions = place.Keys[^1] == "sources" ? [".sv", ".v"] : [".yaml", ".yml"];
        bool Fits(FileSystemInfo entry) =>
            entry is DirectoryInfo
            || (extensions.Contains(entry.Extension) && !FileKinds.IsScenario(entry.Name) && entry.FullName != file.Path);

        return snapshot
            .FoldersSoughtFrom(file)
            .Select(folder => Path.Combine(folder, typedFolder))
            .SelectMany(folder => Workspace.Entries(folder, skipsUnreadable: true).Take(MostEntries))
            .Where(Fits)
            .Select(entry => entry is DirectoryInfo ? new Offer($"{entry.Name}/", OfferKind.Folder) : new Offer(entry.Name, OfferKind.File))
            .OrderBy(offer => offer.Text, StringComparer.Ordinal);
    }
}
