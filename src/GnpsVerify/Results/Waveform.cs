using System.Collections;
using GnpsVerify.Numbers;
using GnpsVerify.Waves;

namespace GnpsVerify.Results;

/// <summary>One signal over some cycles. The RTL equals the model on all but the last, where it may be <paramref name="LastBits"/>.</summary>
internal sealed record WaveTrack(string Name, string Kind, NumberType Type, long[] Model, string? LastBits, double[]? Real)
{
    /// <summary>The kind of a register that was not compared, of which the RTL's value is not known.</summary>
    public const string ModelOnly = "model_only";

    public bool IsCompared => Kind != ModelOnly;

    /// <summary>For each row, whether the RTL was free to show anything, so that its value is not known. Null if it never was.</summary>
    public bool[]? WasFree { get; init; }

    public string Bits(int row) => Type.Binary(Model[row]);

    public string RtlBits(int row) =>
        row == Model.Length - 1 && LastBits is not null ? LastBits
        : IsFree(row) ? new string('x', Type.Width)
        : Bits(row);

    /// <summary>Null where a bit is x or z.</summary>
    public long? Rtl(int row) =>
        RtlBits(row) is var bits && bits.AsSpan().ContainsAnyExcept('0', '1') ? null : Type.Wrap((long)Convert.ToUInt64(bits, 2));

    public string RtlText(int row) =>
        Rtl(row) is { } value ? Type.Format(value)
        : IsFree(row) ? "-"
        : RtlBits(row).All(bit => bit == 'z') ? "z"
        : "x";

    private bool IsFree(int row) => WasFree?[row] == true && (row < Model.Length - 1 || LastBits is null);
}

/// <summary>A window of a run: the cycles up to its failure, or else its first or its last.</summary>
internal sealed record Waveform(IReadOnlyList<long> Cycles, IReadOnlyList<string> Events, IReadOnlyList<WaveTrack> Tracks)
{
    /// <summary>For each row the rules that fired, or null if it took no step. Only a run for an HTML report keeps them.</summary>
    public IReadOnlyList<BitArray?>? Fired { get; init; }

    /// <summary>For each row, the <see cref="WaveRow.StepCycle"/>.</summary>
    public required IReadOnlyList<long?> StepCycles { get; init; }

    /// <summary>The last row is that on which the run first failed.</summary>
    public bool EndsInFailure { get; init; }

    public void WriteVcd(TextWriter output)
    {
        VcdWriter.Signal Signal(string scope, WaveTrack track, Func<int, string> bits)
        {
            var name = track.Kind is "register" or WaveTrack.ModelOnly ? $"state.{track.Name}" : track.Name;
            return new(scope, name, track.Type.Width, [.. Enumerable.Range(0, Cycles.Count).Select(bits)]);
        }

        var ofRtl = Tracks.Where(track => track.IsCompared).Select(track => Signal("rtl", track, track.RtlBits));
        VcdWriter.Write(output, Cycles, [.. ofRtl, .. Tracks.Select(track => Signal("model", track, track.Bits))]);
    }
}
