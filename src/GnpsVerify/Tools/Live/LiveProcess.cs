using System.IO.Pipes;
using System.Runtime.InteropServices;
using CliWrap;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Tools.Live;

/// <summary>
/// A simulator that runs while we talk to it through its standard input and output. If it ends, or keeps us waiting for too long,
/// the call that meets this throws a <see cref="ToolException"/> with its log.
/// </summary>
internal sealed partial class LiveProcess : IAsyncDisposable
{
    private readonly TaskCompletionSource<Stream> _input = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<Stream> _output = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _talkIsOver = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly string _name;
    private readonly ToolLog _log;
    private readonly TimeSpan _patience;
    private readonly CancellationToken _cancel;
    private readonly CancellationTokenSource _stop;
    private readonly Task<ToolResult> _running;
    private int _outputDescriptor = -1;

    public LiveProcess(string name, Invocation program, ToolLog log, TimeSpan patience, CancellationToken cancel)
    {
        _name = name;
        _log = log;
        _patience = Deadline.ForTimer(patience);
        _cancel = cancel;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var piped = program with
        {
            Input = PipeSource.Create((stream, stop) => LendAsync(_input, stream, stop)),
            Output = PipeTarget.Create((stream, stop) => LendAsync(_output, stream, stop)),
        };
        _running = Toolbox.RunAsync(piped, _stop.Token, log);
    }

    public async Task WaitForStartAsync()
    {
        await await Task.WhenAny(_running, Task.WhenAll(_input.Task, _output.Task));
        if (OperatingSystem.IsLinux() && await _output.Task is PipeStream pipe)
            _outputDescriptor = (int)pipe.SafePipeHandle.DangerousGetHandle();
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _input.Task.Result.Write(bytes);
        }
        catch (Exception fault) when (fault is IOException or ObjectDisposedException)
        {
            // It has ended. The next read finds that, after what it still wrote.
        }
    }

    /// <summary>False if a read would have to wait. Where the system cannot tell, it is true.</summary>
    public bool MayRead()
    {
        var question = new PollQuestion(_outputDescriptor, Events: 1, Answer: 0);
        return _outputDescriptor < 0 || poll(ref question, 1, 0) != 0;
    }

    /// <summary>Waits for at least one byte, and gives 0 if the simulator has ended.</summary>
    public int TryRead(Span<byte> buffer)
    {
        try
        {
            _stop.CancelAfter(_patience);
            var read = _output.Task.Result.Read(buffer);
            _stop.CancelAfter(Timeout.InfiniteTimeSpan);
            return read;
        }
        catch (Exception fault) when (fault is IOException or ObjectDisposedException)
        {
            return 0;
        }
    }

    /// <summary>Call this once its output has ended. It must then end without an error.</summary>
    public void RequireGoodEnd()
    {
        if (ExitCode() is var code && (code != 0 || _log.FirstError is not null))
            throw _log.Fault($"{_name} reported an error.{(code == 0 ? "" : $" It exited with code {code}.")}");
    }

    public ToolException Ended() => _log.Fault($"{_name} ended in the middle of the run, with exit code {ExitCode()}.");

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await ((Task)_running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    [LibraryImport("libc")]
    private static partial int poll(ref PollQuestion question, nuint count, int milliseconds);

    // Closing a stream waits for a read of it, which ends only when the process is killed. So the thread that kills must not be the one to close.
    private async Task LendAsync(TaskCompletionSource<Stream> borrower, Stream stream, CancellationToken stop)
    {
        borrower.SetResult(stream);
        await _talkIsOver.Task.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
    }

    private int ExitCode()
    {
        _talkIsOver.TrySetResult();
        try
        {
            _stop.CancelAfter(_patience);
            return _running.GetAwaiter().GetResult().ExitCode;
        }
        catch (Exception fault) when (fault is OperationCanceledException or ObjectDisposedException && _cancel.IsCancellationRequested)
        {
            throw new ToolStoppedException($"{_name} was stopped.{_log.Tail()}", _cancel);
        }
        catch (OperationCanceledException)
        {
            throw _log.Fault($"{_name} has not answered for {_patience.TotalSeconds:0.###} s; --timeout sets that limit.", Code.Timeout);
        }
    }

    private readonly record struct PollQuestion(int Descriptor, short Events, short Answer);
}
