namespace GnpsVerify.Files;

internal static class Paths
{
    /// <summary>Relative when the file is below the working folder, else absolute.</summary>
    public static string Display(string path)
    {
        var relative = Path.GetRelativePath(Environment.CurrentDirectory, path);
        return relative.StartsWith("..", StringComparison.Ordinal) && Path.IsPathRooted(path) ? Path.GetFullPath(path) : relative;
    }

    public static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>One name for a file, however it was reached.</summary>
    public static string Identity(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);

    public static string? Seek(string name, IEnumerable<string> folders) =>
        folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    /// <summary>Text that is safe as the name of a file.</summary>
    public static string Slug(string text) => string.Concat(text.Take(100).Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'));
}
