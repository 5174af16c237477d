using System.Runtime.InteropServices;

namespace GnpsVerify.Cli;

internal static class Program
{
    private static readonly TimeSpan CleanUpTime = TimeSpan.FromSeconds(3);

    private static async Task<int> Main(string[] arguments)
    {
        using var interrupted = new CancellationTokenSource();
        var killing = Task.CompletedTask;
        void Interrupt(PosixSignalContext signal)
        {
            // Ending at once would leave tools running and scratch folders behind.
            signal.Cancel = true;
            if (interrupted.IsCancellationRequested)
                return;
            // Cancelling is what kills the tools. On a busy machine that takes a while, and the time for cleaning up starts after it.
            var cancelling = new Task(interrupted.Cancel, TaskCreationOptions.LongRunning);
            killing = cancelling;
            cancelling.Start(TaskScheduler.Default);
            _ = ExitAfterAsync(cancelling);
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);
        var code = await new CommandLine(new Terminal()).RunAsync(arguments, interrupted.Token);
        await killing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return code;
    }

    private static async Task ExitAfterAsync(Task killing)
    {
        await killing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(CleanUpTime);
        Environment.Exit(ExitCode.Interrupted);
    }
}
