namespace GnpsVerify;

/// <summary>The design's ports for SPI, of which only the clock is needed.</summary>
internal sealed class SpiLines(string sclk, string? mosi, string? miso, string? cs, int mode)
{
    public string Clock => sclk;

    public string? Mosi => mosi;

    public string? Miso => miso;

    public string? Select => cs;

    public ulong IdleLevel { get; } =
        mode is >= 0 and <= 3 ? (ulong)mode >> 1 : throw new ArgumentOutOfRangeException(nameof(mode), mode, "A mode is from 0 to 3.");

    /// <summary>The clock's level just after the edge at which both sides take a bit. They put out the next at the other edge.</summary>
    public ulong SamplingLevel => mode is 0 or 3 ? 1UL : 0;
}
