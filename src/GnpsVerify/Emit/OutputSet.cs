using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Emit;

/// <summary>Files to write together. A clash between two of them is found before any is written.</summary>
internal sealed class OutputSet
{
    // Names that differ only in case are one file on Windows and macOS.
    private readonly Dictionary<string, (string Path, EmittedFile File)> _files = new(StringComparer.OrdinalIgnoreCase);

    public void Add(string folder, EmittedFile file)
    {
        var path = Path.GetFullPath(Path.Combine(folder, file.Name));
        if (
            _files.TryAdd(path, (path, file))
            || _files[path].File is var other && other.Text == file.Text && Paths.Identity(other.Source) == Paths.Identity(file.Source)
        )
            return;
        throw new InputException(
            new SourceSpan(Paths.Display(file.Source), 1),
            $"'{Paths.Display(path)}' would be written both from this file and from '{Paths.Display(_files[path].File.Source)}'",
            "Rename one of them, or transform them into different folders."
        );
    }

    public IEnumerable<string> Write() =>
        [
            .. _files.Values.Select(entry =>
            {
                OutputFile.Write(
                    entry.Path,
                    entry.File.WriteBytes ?? (stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(entry.File.Text)))
                );
                return Paths.Display(entry.Path);
            }),
        ];
}
