using System.Runtime.InteropServices;

namespace GnpsVerify.Cli;

internal static class Program
{
    private static readonly TimeSpan CleanUpTime = TimeSpan.FromSeconds(3);

    private static async Task<int> Main(string[] arguments)
    {
        using var interrupted = new CancellationTokenSource();
        void Interrupt(PosixSignalContext signal)
        {
            // Ending at once would leave tools running and scratch folders behind.
            signal.Cancel = true;
            _ = interrupted.CancelAsync();
            _ = Task.Delay(CleanUpTime).ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);
        return await new CommandLine(new Terminal()).RunAsync(arguments, interrupted.Token);
    }
}
