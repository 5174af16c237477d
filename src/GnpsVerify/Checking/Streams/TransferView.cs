using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Checking.Streams;

/// <summary>Shows both sides of a stream in clock cycles: the handshake, the transfers that it makes, and the data.</summary>
internal static class TransferView
{
    private const int MostData = 16;

    /// <summary>The places of a side's valid, its ready and its first data.</summary>
    public static List<int> PlacesOf(RtlHarness harness, ProbeRole side, int mostData)
    {
        var stream = harness.Design.Stream!;
        Signal?[] handshake = side == ProbeRole.Input ? [stream.InValid, stream.InReady] : [stream.OutValid, stream.OutReady];
        return [.. handshake.OfType<Signal>().Select(harness.PlaceOf), .. harness.PlacesOf(side).Take(mostData)];
    }

    public static WaveView Of(RtlHarness harness, IReadOnlyCollection<Beat> beats, bool fails)
    {
        WaveSignal Transfers(string name, Func<Beat, bool> isTransfer) =>
            new(name, "valid and ready", WaveSource.Rtl, [.. beats.Select(beat => isTransfer(beat) && !beat.InReset ? "1" : "0")])
            {
                IsBit = true,
            };
        WaveSignal Port(int place)
        {
            var probe = harness.Probes[place];
            return new(probe.Name, $"{probe.Type}", WaveSource.Rtl, [.. beats.Select(beat => beat.Text(place, probe.Type))])
            {
                IsBit = probe.Type.Width == 1,
            };
        }

        List<WaveRow> rows = [.. beats.Select(beat => new WaveRow(beat.Number) { Event = beat.InReset ? "reset" : null })];
        List<WaveSignal> signals =
        [
            Transfers("transfer in", beat => beat.IsTaken),
            .. PlacesOf(harness, ProbeRole.Input, MostData).Select(Port),
            Transfers("transfer out", beat => beat.IsGiven),
            .. PlacesOf(harness, ProbeRole.Output, MostData).Select(Port),
        ];
        return new WaveView("The transfers of the stream", "clock cycle", rows, signals)
        {
            Fails = fails,
            LeftOut = new[] { ProbeRole.Input, ProbeRole.Output }.Sum(side => Math.Max(0, harness.PlacesOf(side).Length - MostData)),
        };
    }
}
