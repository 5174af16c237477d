namespace GnpsVerify.Files;

internal static class Paths
{
    /// <summary>Relative when the file is below the working folder, else absolute.</summary>
    public static string Display(string path)
    {
        var relative = Path.GetRelativePath(Workspace.Folder, path);
        return relative.StartsWith("..", StringComparison.Ordinal) && Path.IsPathRooted(path) ? Path.GetFullPath(path) : relative;
    }

    /// <summary>A path that no command line takes for an option or a command.</summary>
    public static string AsArgument(string path) => path is ['-' or '+', ..] || !path.AsSpan().ContainsAny('.', '/') ? $"./{path}" : path;

    public static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>One name for a file, however it was reached.</summary>
    public static string Identity(string path) => Resolved(Path.GetFullPath(path), links: 0);

    /// <summary>Text that is safe as the name of a file. It keeps the letters of any script, within the 255 bytes that a name may have.</summary>
    public static string FileStem(string text) => Underscored(text.Take(System.Text.Ascii.IsValid(text) ? 200 : 70), char.IsLetterOrDigit);

    /// <summary>Text that is safe as a name in any tool.</summary>
    public static string Slug(string text) => Underscored(text.Take(100), char.IsAsciiLetterOrDigit);

    private static string Underscored(IEnumerable<char> text, Func<char, bool> stays) =>
        string.Concat(text.Select(c => stays(c) || c == '-' ? c : '_'));

    private static string Resolved(string path, int links)
    {
        const int MostLinks = 40;
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var folder = Resolved(parent, links);
        var here = Path.Join(folder, Path.GetFileName(path));
        return links < MostLinks && new FileInfo(here).LinkTarget is { } target
            ? Resolved(Path.GetFullPath(target, folder), links + 1)
            : here;
    }
}
