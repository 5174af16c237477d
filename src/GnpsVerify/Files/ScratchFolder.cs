namespace GnpsVerify.Files;

/// <summary>A private folder for one run, removed with everything in it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    // Tools run some levels down, so that a memory file which the RTL names as ../x.hex can be put within the folder too.
    private const string Depth = "w/w/w";

    private readonly string _root;

    public ScratchFolder()
    {
        // Verilator's makefiles cannot work under a path with a space, nor Icarus under one that is not ASCII.
        var parents = Platform.Current.ScratchParents.ToList();
        _root = System.IO.Path.Combine(parents.Find(Platform.Current.IsPlain) ?? parents[0], $"gnps-{Guid.NewGuid():N}");
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(_root);
        else
            Directory.CreateDirectory(_root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        Path = Directory.CreateDirectory(System.IO.Path.Combine(_root, Depth)).FullName;
    }

    public string Path { get; }

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public bool CanHold(string name) =>
        System.IO.Path.GetFullPath(this[name]).StartsWith(_root + System.IO.Path.DirectorySeparatorChar, StringComparison.Ordinal);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Paths.FolderOf(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose()
    {
        // A tool that was just killed may still be writing its last file.
        for (var attempt = 0; attempt < 5 && Directory.Exists(_root); attempt++)
        {
            try
            {
                Directory.Delete(_root, recursive: true);
            }
            catch (IOException)
            {
                Thread.Sleep(50);
            }
        }
    }
}
