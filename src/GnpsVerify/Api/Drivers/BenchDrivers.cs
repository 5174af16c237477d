namespace GnpsVerify;

/// <summary>Drivers for common interfaces. They use only the public members of <see cref="LiveBench"/>, as one of your own would.</summary>
public static class BenchDrivers
{
    /// <summary>The other end of a serial port with 8N1 frames. Either line may be left out.</summary>
    /// <param name="bench">The bench.</param>
    /// <param name="rx">The input on which the design receives. It is set to 1, which is idle.</param>
    /// <param name="tx">The output on which it sends. All that comes from now on is kept.</param>
    /// <param name="cyclesPerBit">The clock's frequency over the baud rate.</param>
    public static UartDriver Uart(this LiveBench bench, string? rx = null, string? tx = null, int cyclesPerBit = 0) =>
        new(bench, rx, tx, cyclesPerBit);

    /// <summary>Offers values to the design with a valid/ready handshake.</summary>
    /// <param name="bench">The bench.</param>
    /// <param name="valid">The input that says that there is an offer.</param>
    /// <param name="ready">The output that says that it is taken, or null if every offer is.</param>
    /// <param name="data">The inputs that carry it.</param>
    /// <param name="stalls">The chance, from 0 to below 1, that it waits for another cycle before an offer.</param>
    /// <param name="seed">Fixes those waits.</param>
    public static StreamSource Source(
        this LiveBench bench,
        string valid,
        string? ready,
        IReadOnlyList<string> data,
        double stalls = 0,
        int seed = 1
    ) => new(bench, valid, ready, data, new Stalls(stalls, seed));

    /// <summary>Takes values from the design with a valid/ready handshake. All that comes from now on is kept.</summary>
    /// <param name="bench">The bench.</param>
    /// <param name="valid">The output that says that there is an offer.</param>
    /// <param name="ready">The input that says that it is taken, or null if the design has none.</param>
    /// <param name="data">The outputs that carry it.</param>
    /// <param name="stalls">The chance, from 0 to below 1, that it is not ready in a cycle.</param>
    /// <param name="seed">Fixes those cycles.</param>
    public static StreamSink Sink(
        this LiveBench bench,
        string valid,
        string? ready,
        IReadOnlyList<string> data,
        double stalls = 0,
        int seed = 2
    ) => new(bench, valid, ready, data, new Stalls(stalls, seed));

    /// <summary>An SPI controller for a design that is a peripheral. The most significant bit goes first.</summary>
    /// <param name="bench">The bench.</param>
    /// <param name="sclk">The input of the serial clock.</param>
    /// <param name="mosi">The input of the data to the design, if it has one.</param>
    /// <param name="miso">The output of the data from it, if it has one.</param>
    /// <param name="cs">The input that is low while it is selected, if it has one.</param>
    /// <param name="cyclesPerHalfBit">For how long the serial clock stays at each level.</param>
    /// <param name="mode">From 0 to 3: the clock's polarity times 2, plus its phase.</param>
    public static SpiController Spi(
        this LiveBench bench,
        string sclk,
        string? mosi = null,
        string? miso = null,
        string? cs = null,
        int cyclesPerHalfBit = 4,
        int mode = 0
    ) => new(bench, new SpiLines(sclk, mosi, miso, cs, mode), cyclesPerHalfBit);

    /// <summary>An SPI peripheral for a design that is the controller. The most significant bit goes first.</summary>
    /// <param name="bench">The bench.</param>
    /// <param name="sclk">The output of the serial clock.</param>
    /// <param name="mosi">The output of the data from the design, if it has one.</param>
    /// <param name="miso">The input of the data to it, if it has one.</param>
    /// <param name="cs">The output that is low while the peripheral is selected, if it has one.</param>
    /// <param name="mode">From 0 to 3: the clock's polarity times 2, plus its phase.</param>
    public static SpiPeripheral SpiDevice(
        this LiveBench bench,
        string sclk,
        string? mosi = null,
        string? miso = null,
        string? cs = null,
        int mode = 0
    ) => new(bench, new SpiLines(sclk, mosi, miso, cs, mode));
}
