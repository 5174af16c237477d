namespace GnpsVerify.Files;

/// <summary>A private folder for one run, removed with everything in it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public ScratchFolder()
    {
        // Verilator's makefiles cannot work under a path with a space or another special character.
        var parent = System.IO.Path.GetTempPath();
        if (!OperatingSystem.IsWindows() && !parent.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '_' or '-' or '.'))
            parent = "/tmp";
        Path = System.IO.Path.Combine(parent, $"gnps-{Guid.NewGuid():N}");
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(Path);
        else
            Directory.CreateDirectory(Path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    public string Path { get; }

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Paths.FolderOf(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose()
    {
        // A tool that was just killed may still be writing its last file.
        for (var attempt = 0; attempt < 5 && Directory.Exists(Path); attempt++)
        {
            try
            {
                Directory.Delete(Path, recursive: true);
            }
            catch (IOException)
            {
                Thread.Sleep(50);
            }
        }
    }
}
