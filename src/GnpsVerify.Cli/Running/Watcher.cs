using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Cli.Running;

/// <summary>Waits until a command has reason to run again. It polls, which also works on a mounted folder and where an editor saves by renaming.</summary>
internal static class Watcher
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private static readonly string[] Sources = [".yaml", ".yml", ".sv", ".v", ".svh", ".vh"];

    public static async Task WaitAsync(FileStamps read, Terminal terminal, CancellationToken cancel)
    {
        var folders = read.Files.Select(Paths.FolderOf).Distinct().Where(Directory.Exists).ToList();
        var present = SourcesIn(folders);
        terminal.Error.WriteLine($"watching {Printable.Count(read.Files.Count(File.Exists), "file")}; Ctrl-C ends it");
        string? changed = null;
        while (changed is null)
        {
            await Task.Delay(Interval, cancel);
            // A new file may be the import that was missing, or one more model.
            changed = read.FirstChanged() ?? SourcesIn(folders).Except(present).FirstOrDefault();
        }
        // Whoever saves it may not have finished.
        await Task.Delay(Interval / 2, cancel);
        terminal.Error.WriteLine($"\n{Printable.Line(Paths.Display(changed))} has changed");
    }

    private static HashSet<string> SourcesIn(List<string> folders) =>
        [
            .. folders
                .Where(Directory.Exists)
                .SelectMany(folder => Directory.EnumerateFiles(folder, "*", new EnumerationOptions()))
                .Where(file => Sources.Contains(Path.GetExtension(file))),
        ];
}
