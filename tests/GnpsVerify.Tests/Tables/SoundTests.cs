using System.Text;
using System.Text.Json;
using CliWrap.Buffered;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;

namespace GnpsVerify.Tests.Tables;

/// <summary>The files here are put together byte by byte, so that the library is not held to itself.</summary>
public class SoundTests : WorkspaceTests
{
    private const int Pcm = 1,
        Float = 3;

    private static readonly byte[] Three = Shorts(16384, -32768, 1);

    private readonly List<Diagnostic> _warnings = [];

    public static TheoryData<byte[], string> Faulty =>
        new()
        {
            { [], "is empty" },
            { "ID3 and so on"u8.ToArray(), "this is not a WAV file" },
            { Wav(Three)[..30], "cut short" },
            { Wav(Three)[..^2], "it has 2 of its 3 samples" },
            { Wav(Three[..^1]), "ends within a sample" },
            { Riff(Format(Pcm, 1, 16)), "damaged" },
            { [.. Wav([]), .. Three], "counts 0 samples, and 6 more bytes follow" },
            { Riff(Format(7, 1, 8), Chunk("data", Three)), "compressed, with the encoding MuLaw" },
            { Riff(Extensible(6, 8), Chunk("data", Three)), "compressed, with the encoding ALaw" },
            { Riff(Format(Float, 1, 16), Chunk("data", Three)), "float samples of 16 bits" },
            { Riff(Format(Pcm, 0, 16), Chunk("data", Three)), "damaged" },
            { Riff(Format(Pcm, 1, 16, rate: 0), Chunk("data", Three)), "at 0 Hz" },
            { Riff(Format(Pcm, 3, 16), Chunk("data", Three)), "the sound has 3 channels, and the model has 1 input" },
            { Floats(0, float.NaN), "in.wav:2:1: error: sample 2, channel 1 ('x'): nan is not a number" },
            { Floats(1.25f), "1.25 does not fit Q1.31" },
        };

    [Theory]
    [InlineData(Pcm, 8, "C0 00 81", 7)]
    [InlineData(Pcm, 16, "0040 0080 0100", 15)]
    [InlineData(Pcm, 24, "000040 000080 010000", 23)]
    [InlineData(Pcm, 32, "00000040 00000080 01000000", 31)]
    [InlineData(Float, 32, "0000003F 000080BF 0000803E", 2)]
    [InlineData(Float, 64, "000000000000E03F 000000000000F0BF 000000000000D03F", 2)]
    public async Task Each_kind_of_sample_is_read_and_written_to_its_last_bit(int encoding, int bits, string hex, int lastPower)
    {
        var data = Convert.FromHexString(hex.Replace(" ", ""));
        double[] expected = [0.5, -1, Math.ScaleB(1, -lastPower)];
        Assert.Equal(expected, Read(Riff(Format(encoding, 1, bits), Chunk("data", data))));
        Assert.Equal(expected, Read(Riff(Chunk("JUNK", [1, 2, 3]), Extensible(encoding, bits), Chunk("data", data), Chunk("id3 ", [4]))));
        Assert.Empty(_warnings);

        await Work.ExpectAsync(0, "sim", Gain("1"), "in.wav", "out.wav", "--fixed");
        var written = File.ReadAllBytes(Work["out.wav"]);
        Assert.Equal(Format(encoding, 1, bits)[8..], written[20..36]);
        Assert.Equal(Chunk("data", data), written[written.AsSpan().IndexOf("data"u8)..]);
    }

    [Theory]
    [MemberData(nameof(Faulty))]
    public void A_faulty_file_is_refused_with_its_cause(byte[] file, string cause)
    {
        var fault = Assert.Throws<InputException>(() => Read(file));
        Assert.Contains(cause, fault.Message);
        Assert.True(fault.Has(Code.BadSound));
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_refused_and_no_change_of_its_header_is_a_crash()
    {
        var (file, design) = (Riff(Extensible(Pcm, 16), Chunk("data", Three)), Work.Load(Text("1")));
        Exception? Fault(byte[] bytes) =>
            Record.Exception(() =>
            {
                using var rows = InputRows.Open(new MemoryStream(bytes), "in.wav", design, _ => { });
                while (rows.Next() is not null) { }
            });
        for (var place = 0; place < file.Length; place++)
        {
            Assert.IsType<InputException>(Fault(file[..place]));
            foreach (var value in new byte[] { 0, 1, 0x7F, 0x80, 0xFF })
                Assert.True(Fault([.. file[..place], value, .. file[(place + 1)..]]) is null or InputException, $"{value} at {place}");
        }
    }

    [Fact]
    public void Samples_that_the_header_does_not_count_are_a_warning()
    {
        Assert.Equal(3, Read([.. Wav(Three), .. Three]).Count);
        Assert.Contains("counts 3 samples, and 6 more bytes follow", $"{Assert.Single(_warnings)}");
    }

    [Fact]
    public void The_length_of_an_RF64_file_is_in_a_chunk_of_its_own()
    {
        byte[] sizes = [.. BitConverter.GetBytes(78L), .. BitConverter.GetBytes(6L), .. BitConverter.GetBytes(3L), 0, 0, 0, 0];
        byte[] file = [.. "RF64"u8, .. Riff(Chunk("ds64", sizes), Format(Pcm, 1, 16), Chunk("data", Three, uint.MaxValue))[4..]];
        Assert.Equal(3, Read(file).Count);
        Assert.Contains("2 of its 3", Assert.Throws<InputException>(() => Read(file[..^2])).Message);
    }

    [Fact]
    public void Full_scale_fits_a_coarser_port_and_a_port_of_whole_numbers_is_a_warning()
    {
        Assert.Equal([127 / 128.0, -1], Read(Wav(Shorts(32767, -32768)), "Q1.7"));
        Assert.Equal([127 / 128.0], Read(Floats(1), "Q1.7"));
        Assert.Contains("-1 does not fit UQ0.8", Assert.Throws<InputException>(() => Read(Wav(Three), "UQ0.8")).Message);
        Assert.Empty(_warnings);
        Read(Wav(Three), "s16");
        Assert.Equal(Code.CoarseSound, Assert.Single(_warnings).Code);
    }

    [Fact]
    public void A_long_file_is_read_in_blocks()
    {
        using var stream = new MemoryStream(Wav(new byte[2_000_000]));
        using var rows = InputRows.Open(stream, "in.wav", Work.Load(Text("1")), _warnings.Add);
        Assert.NotNull(rows.Next());
        Assert.InRange(stream.Position, 1, 100_000);
        Assert.Equal(999_999, Enumerable.Range(0, 2_000_000).TakeWhile(_ => rows.Next() is not null).Count());
    }

    [Fact]
    public async Task Channels_are_ports_in_order_also_from_a_pipe_that_gave_no_length()
    {
        Work.Write(
            "m.yaml",
            "cells: [{contents: [l = 0, r = 0, a = 0, b = 0], input: [l, r], output: [a, b]}]\nrules: [l + r => a, r => b]"
        );
        var piped = Riff(Format(Pcm, 2, 16), Chunk("data", Shorts(16384, 8192, 0, -8192), uint.MaxValue));
        var result = await (piped | Work.Command(TestFolder.Program, "sim", "m.yaml")).ExecuteBufferedAsync();
        Assert.Equal("a,b\n0.75,0.25\n-0.25,-0.25\n", result.StandardOutput);

        await Work.ExpectAsync(0, "sim", "m.yaml", Work.Write("in.csv", "l,r\n0.5,0.25\n"), "out.wav", "--rate", "8000");
        var written = File.ReadAllBytes(Work["out.wav"]);
        Assert.Equal(Format(Pcm, 2, 16, rate: 8000), written[12..36]);
        Assert.Equal(Shorts(24576, 8192), written[^4..]);
    }

    [Fact]
    public async Task Clipping_is_said_and_an_error_leaves_the_output_as_it_was()
    {
        File.WriteAllBytes(Work["in.wav"], Wav(Three));
        var said = await Work.ExpectAsync(0, "sim", Gain("3"), "in.wav", "out.wav");
        Assert.Contains("'y' is clipped in 2 samples, first in sample 1. It reaches -3", said);
        var written = File.ReadAllBytes(Work["out.wav"]);
        Assert.Equal(Shorts(32767, -32768, 3), written[^6..]);

        await Work.ExpectAsync(1, "sim", Gain("4"), "in.wav", "out.wav", "--deny", "clipped");
        Assert.Contains("which is no sound", await Work.ExpectAsync(1, "sim", Gain("1e308 * 1e308"), "in.wav", "out.wav"));
        Assert.Equal(written, File.ReadAllBytes(Work["out.wav"]));
        Assert.Equal("", await Work.ExpectAsync(0, "sim", Gain("3"), "in.wav", "out.wav", "--samples", "float32"));
        Assert.Equal([1.5, -3, 3 / 32768.0], Read(File.ReadAllBytes(Work["out.wav"]), "Q4.20"));
        Assert.Equal(["in.wav", "m.yaml", "model.yaml", "out.wav"], Directory.GetFiles(Work.Path).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task No_recording_is_lost()
    {
        File.WriteAllBytes(Work["a.wav"], Wav(Three));
        File.WriteAllBytes(Work["b.wav"], Wav(Three));
        Assert.Contains("is being read", await Work.ExpectAsync(1, "sim", Gain("0.5"), "a.wav", "a.wav"));
        Assert.Contains("looks like a sound file", await Work.ExpectAsync(1, "sim", "m.yaml", "a.wav", "--json", "b.wav"));
        Assert.Contains("only as WAV", await Work.ExpectAsync(1, "sim", "m.yaml", "a.wav", "b.mp3"));
        Assert.Contains("kept as 'b.wav.bak'", await Work.ExpectAsync(0, "sim", "m.yaml", "a.wav", "b.wav"));
        Assert.Equal(Wav(Three), File.ReadAllBytes(Work["b.wav.bak"]));
    }

    [Fact]
    public async Task Monitor_and_the_library_take_sound()
    {
        File.WriteAllBytes(Work["in.wav"], Wav(Three));
        var model = Work.Write("m.yaml", Text("1") + "\nverification: {properties: [{id: quiet, always: y > -0.9}]}");
        Assert.Contains("row 2", await Work.ExpectAsync(1, "monitor", model, "--input", "in.wav"));
        Assert.Contains("give it with --input", await Work.ExpectAsync(2, "monitor", model, "--trace", "in.wav"));
        var result = await Model.Load(Gain("1")).CheckAsync(Simulator.Icarus, new() { InputTable = Work["in.wav"] });
        result.ThrowIfNotPassed();
        Assert.Equal(3, result.Cycles);
    }

    [Fact]
    public async Task The_numbers_report_gives_the_signal_to_noise_ratio_of_each_output()
    {
        // 5/16 is cut to 4/16, so the error is a fifth of the signal.
        File.WriteAllBytes(Work["in.wav"], Wav(Shorts(10240, 10240, 10240)));
        Work.Write(
            "m.yaml",
            """
            module: {arithmetic: exact, real_encoding: Q1.15, types: {y: Q1.2}}
            cells: [{contents: [x = 0, y = 0, same = 0], input: [x], output: [y, same]}]
            rules: [x => y, x => same]
            """
        );
        var result = await Work.RunAsync("m.yaml", "--input", "in.wav", "--numbers", "--json", "-");
        Assert.Contains("y has a signal-to-noise ratio (SNR) of 14.0 dB", result.StandardError);
        Assert.Contains("same has no noise", result.StandardError);
        using var json = JsonDocument.Parse(result.StandardOutput);
        var outputs = json.RootElement.GetProperty("runs")[0].GetProperty("numbers").GetProperty("outputs");
        Assert.Equal(20 * Math.Log10(5), outputs[0].GetProperty("snr_db").GetDouble(), 9);
        Assert.False(outputs[1].TryGetProperty("snr_db", out _));
    }

    private static string Text(string gain, string type = "Q1.31") =>
        $"module: {{arithmetic: exact, real_encoding: Q4.32, types: {{x: {type}}}}}\ncells: [{{contents: [x = 0, y = 0], input: [x], output: [y]}}]\nrules: [x * {gain} => y]";

    private static byte[] Shorts(params short[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    private static byte[] Chunk(string name, byte[] body, uint? length = null) =>
        [.. Encoding.ASCII.GetBytes(name), .. BitConverter.GetBytes(length ?? (uint)body.Length), .. body, .. new byte[body.Length % 2]];

    private static byte[] Riff(params byte[][] chunks) => Chunk("RIFF", [.. "WAVE"u8, .. chunks.SelectMany(chunk => chunk)]);

    private static byte[] Format(int encoding, int channels, int bits, int rate = 44_100, params byte[] more) =>
        Chunk(
            "fmt ",
            [
                .. Shorts((short)encoding, (short)channels),
                .. BitConverter.GetBytes(rate),
                .. BitConverter.GetBytes(rate * channels * bits / 8),
                .. Shorts((short)(channels * bits / 8), (short)bits),
                .. more,
            ]
        );

    private static byte[] Extensible(int encoding, int bits) =>
        Format(
            0xFFFE,
            1,
            bits,
            more: [.. Shorts(22, (short)bits, 4, 0), .. new Guid($"{encoding:x8}-0000-0010-8000-00aa00389b71").ToByteArray()]
        );

    private static byte[] Wav(byte[] data) => Riff(Format(Pcm, 1, 16), Chunk("data", data));

    private static byte[] Floats(params float[] values) =>
        Riff(Format(Float, 1, 32), Chunk("data", [.. values.SelectMany(BitConverter.GetBytes)]));

    private string Gain(string gain) => Work.Write("m.yaml", Text(gain));

    // It leaves the file as in.wav.
    private List<double> Read(byte[] file, string type = "Q1.31")
    {
        File.WriteAllBytes(Work["in.wav"], file);
        var design = Work.Load(Text("1", type));
        using var stream = File.OpenRead(Work["in.wav"]);
        using var rows = InputRows.Open(stream, "in.wav", design, _warnings.Add);
        var (port, values) = (design.Inputs[0].Type, new List<double>());
        while (rows.Next() is { } row)
            values.Add(port.Real(row.Inputs[0].Encode(port)));
        return values;
    }
}
