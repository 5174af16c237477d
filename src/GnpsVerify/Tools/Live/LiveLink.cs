namespace GnpsVerify.Tools.Live;

/// <summary>The way to a live testbench. Each request holds the inputs for some cycles, and is answered by two phases for each of them.</summary>
internal abstract class LiveLink(LiveProcess process) : IAsyncDisposable
{
    /// <summary>The most cycles of one request.</summary>
    public abstract int MostCycles { get; }

    protected LiveProcess Process => process;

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

    public virtual ValueTask DisposeAsync() => process.DisposeAsync();

    protected abstract void ReadToEnd();
}
