using CliWrap;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Harness;

/// <summary>One run of a simulator through a stimulus that is known beforehand.</summary>
internal sealed class Playback(SimulatorSession session, SimulatorLog log)
{
    private readonly string _stimulusPath = session.Scratch["stimulus.bin"];

    /// <summary>
    /// Runs the simulator while <paramref name="read"/> takes its dump, and the stimulus as it was sent. That returns true if it read to the end, and
    /// then the simulator must have ended well; false stops the simulator. An objection of the RTL in the log explains any way of ending.
    /// </summary>
    public async Task RunAsync(InputSequence stimulus, Func<Stream, Stream, bool> read, CancellationToken cancel)
    {
        File.Delete(session.DumpPath);
        using var fifo = session.UsePipes ? Fifo.TryCreate(session.DumpPath) : null;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var fed = session.UsePipes ? new SentStimulus() : null;
        var process = RunProcessAsync(session.Harness.ForRtl(stimulus), fed, fifo, stop.Token);
        Task EndAsync() => Task.WhenAny(process);
        try
        {
            if (fifo is null)
                await process;
            using var file = fifo is null && File.Exists(session.DumpPath) ? File.OpenRead(session.DumpPath) : null;
            using var sent = (Stream?)fed ?? File.OpenRead(_stimulusPath);
            var dump = (Stream?)fifo ?? file ?? Stream.Null;
            var reading = Task.Factory.StartNew(() => read(dump, sent), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            if (await reading.WaitAsync(cancel))
                RequireGoodEnd(await process);
        }
        catch (BadDumpException fault)
        {
            // The simulator has most likely ended, and how it ended explains the dump.
            stop.CancelAfter(TimeSpan.FromSeconds(1));
            await EndAsync();
            cancel.ThrowIfCancellationRequested();
            if (log.Objection is null)
                throw process.Exception?.InnerException as ToolException ?? Explained(fault, process);
        }
        catch (OperationCanceledException)
        {
            throw new ToolStoppedException($"{session.Name} was stopped.{log.Tail()}", cancel);
        }
        finally
        {
            await stop.CancelAsync();
            await EndAsync();
        }
    }

    private static string Ending(ToolResult result) => result.ExitCode == 0 ? "" : $" It exited with code {result.ExitCode}.";

    private void RequireGoodEnd(ToolResult result)
    {
        if (log.Objection is null && (result.ExitCode != 0 || log.FirstError is not null))
            throw log.Fault($"{session.Name} reported an error.{Ending(result)}");
    }

    private ToolException Explained(BadDumpException fault, Task<ToolResult> process)
    {
        var ending = process.IsCompletedSuccessfully ? Ending(process.Result) : "";
        var code = fault.EndsEarly && log.IsAfterJump ? Code.StoppedAfterJump : Code.ToolFailed;
        return log.Fault($"{session.Name}: {fault.Message}.{ending}", code);
    }

    private async Task<ToolResult> RunProcessAsync(InputSequence stimulus, SentStimulus? fed, Fifo? fifo, CancellationToken cancel)
    {
        try
        {
            var design = session.Harness.Design;
            var path = fed is null ? _stimulusPath : "/dev/stdin";
            if (fed is null)
                design.Workspace.Write(path, file => StimulusFile.Write(file.Stream, design, stimulus));
            var input = fed?.Feeding(StimulusFile.Blocks(design, stimulus)) ?? PipeSource.Null;
            string[] files = [$"+stimulus={Platform.Current.ForTools(path)}", $"+dump={Platform.Current.ForTools(session.DumpPath)}"];
            return await Toolbox.RunAsync(session.Program.With(files) with { Input = input }, cancel, log);
        }
        finally
        {
            fifo?.ExpectNoMore();
            fed?.ExpectNoMore();
        }
    }
}
