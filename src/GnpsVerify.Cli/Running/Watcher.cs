using GnpsVerify.Diagnostics;
using GnpsVerify.Files;

namespace GnpsVerify.Cli.Running;

/// <summary>Runs a command again after each change. It polls, which also works on a mounted folder and where an editor saves by renaming.</summary>
internal static class Watcher
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    /// <summary>It ends only by being cancelled.</summary>
    public static async Task<int> RepeatAsync(Func<ReadLog, Task> run, Terminal terminal, CancellationToken cancel)
    {
        while (true)
        {
            var read = new ReadLog();
            try
            {
                await run(read);
            }
            catch (Exception fault) when (fault is InputException or ToolException)
            {
                terminal.Say(fault);
            }
            await terminal.Out.FlushAsync(cancel);
            terminal.Error.WriteLine($"watching {Printable.Count(read.FileCount, "file")}; Ctrl-C ends it");
            var changed = await NextChangeAsync(read, cancel);
            terminal.Error.WriteLine($"\n{Printable.Line(Paths.Display(changed))} has changed");
            terminal.ForgetWhatWasSaid();
        }
    }

    private static async Task<string> NextChangeAsync(ReadLog read, CancellationToken cancel)
    {
        string? changed = null;
        while (changed is null)
        {
            await Task.Delay(Interval, cancel);
            try
            {
                changed = read.FirstChanged();
            }
            catch (IOException)
            {
                // A folder went while it was being listed, as when git changes the branch. The next look tells.
            }
        }

        // Whoever saves it may not have finished.
        await Task.Delay(Interval / 2, cancel);
        return changed;
    }
}
