namespace GnpsVerify.Tools.Live;

/// <summary>The way to a live testbench. Each request holds the inputs for some cycles, and is answered by two phases for each of them.</summary>
internal abstract class LiveLink(LiveProcess process, Mailbox mailbox) : IAsyncDisposable
{
    // The memory must not be unmapped under a thread that uses it.
    private readonly Lock _gate = new();
    private bool _isDisposed;
    private ulong _requests;

    /// <summary>The most cycles of one request.</summary>
    public abstract int MostCycles { get; }

    protected LiveProcess Process => process;

    /// <summary>Use it only within <see cref="Enter"/>.</summary>
    protected Mailbox Shared => mailbox;

    /// <summary>The <paramref name="inputs"/> are the bits of each input, as the testbench orders them. No cycles end the run.</summary>
    public abstract void Send(ReadOnlySpan<ulong> inputs, int cycles, bool isReset);

    /// <summary>
    /// The probes and then the peeks, as the next phase ends. True if any has an x or a z, whose bits are then in <paramref name="unknown"/>.
    /// </summary>
    public abstract bool Receive(Span<ulong> values, Span<string?> unknown);

    /// <summary>Lets the simulator end by itself, which it must do without an error.</summary>
    public void Finish(ReadOnlySpan<ulong> inputs)
    {
        Send(inputs, cycles: 0, isReset: false);
        ReadToEnd();
        process.RequireGoodEnd();
    }

    public async ValueTask DisposeAsync()
    {
        await process.DisposeAsync();
        lock (_gate)
            _isDisposed = true;
        mailbox.Dispose();
    }

    protected abstract void ReadToEnd();

    /// <summary>Tells a testbench that is spinning of the next request.</summary>
    protected void NumberRequest() => Interlocked.Exchange(ref mailbox[Mailbox.Number], ++_requests);

    protected Lock.Scope Enter()
    {
        var scope = _gate.EnterScope();
        if (!_isDisposed)
            return scope;
        scope.Dispose();
        throw new OperationCanceledException();
    }
}
