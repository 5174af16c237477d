using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reports;
using Spectre.Console;

namespace GnpsVerify.Cli.Running;

/// <summary>Shows the runs that are under way on a terminal, and clears itself when they are done.</summary>
internal sealed class LiveTable(IReadOnlyList<Job> jobs, Terminal terminal)
{
    private readonly double?[] _progress = new double?[jobs.Count];
    private readonly RunResult?[] _results = new RunResult?[jobs.Count];

    public void Update(int job, double fraction) => _progress[job] = fraction;

    public void Finish(int job, RunResult result) => _results[job] = result;

    public async Task ShowUntilAsync(Task done)
    {
        // A short run is over before a table would help.
        if (await Task.WhenAny(done, Task.Delay(700)) == done)
            return;
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Console.Error),
                ColorSystem = Terminal.UsesColour ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            }
        );
        await console
            .Live(Draw(console))
            .AutoClear(true)
            .StartAsync(async live =>
            {
                do live.UpdateTarget(Draw(console));
                while (await Task.WhenAny(done, Task.Delay(200)) != done);
            });
    }

    private Table Draw(IAnsiConsole console)
    {
        var table = new Table()
            .Border(TableBorder.Simple)
            .AddColumn($"run ({_results.Count(result => result is not null)} of {jobs.Count} done)")
            .AddColumn("state");
        foreach (
            var job in Enumerable
                .Range(0, jobs.Count)
                .Where(job => _progress[job] is not null)
                .TakeLast(Math.Max(1, console.Profile.Height - 8))
        )
        {
            var (state, colour) = _results[job] is { } result
                ? (TextReport.Label(result.Verdict), result.Verdict == Verdict.Pass ? Color.Green : Color.Red)
                : (
                    _progress[job] == 0 ? "working" : $"{new string('#', (int)(20 * _progress[job]!.Value)), -20} {_progress[job]:P0}",
                    Color.Yellow
                );
            table.AddRow(
                new Text(Printable.Shortened(jobs[job].Name, Math.Max(20, console.Profile.Width - 36))),
                new Text(state, new Style(colour))
            );
        }
        table.Caption = terminal.Urgent is { } latest ? new TableTitle(Markup.Escape(latest)) : null;
        return table;
    }
}
