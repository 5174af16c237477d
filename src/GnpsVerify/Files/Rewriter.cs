namespace GnpsVerify.Files;

/// <summary>Gives one of the user's files a new content. It stays the same file in every other way.</summary>
internal static class Rewriter
{
    /// <summary>Root may write whatever its owner may.</summary>
    public static bool IsReadOnly(string path) =>
        Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows()
            ? !File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserWrite)
            : new FileInfo(path).IsReadOnly;

    public static void Replace(string path, byte[] content)
    {
        if (FileId.CannotBeReplaced(path))
            Overwrite(path, content);
        else
            WriteLike(path, path, content);
    }

    // A rename would part the file from its other names, or from its owner. The copy stays only if the writing breaks off.
    private static void Overwrite(string path, byte[] content)
    {
        var copy = $"{path}.{Guid.NewGuid():N}.new";
        WriteLike(path, copy, content);
        File.WriteAllBytes(path, content);
        File.Delete(copy);
    }

    private static void WriteLike(string original, string path, byte[] content)
    {
        // In the command's own workspace the file is an input, and so is guarded.
        using var output = new OutputFile(path, new Workspace());
        output.Stream.Write(content);
        if (!OperatingSystem.IsWindows() && output.Stream is FileStream file)
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(original));
        output.Commit();
    }
}
