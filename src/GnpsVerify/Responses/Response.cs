using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;

namespace GnpsVerify.Responses;

/// <summary>The <c>response</c> command: worked out from the rules if they are linear, and else measured.</summary>
internal static class Response
{
    public static ResponseResult Of(SignalPath path, List<double> frequencies, double? amplitude, CancellationToken cancel)
    {
        Limits.Check(frequencies.Count, Limits.Frequencies, null, "the number of frequencies", "Give fewer, or see the curve of --html.");
        var part = new LinearPart(path);
        if (part.Nonlinearity is not { } nonlinearity)
            return Computed(path, part, frequencies, cancel);
        var tones = new Tones(path, Tone.For(path.From, amplitude), frequencies, cancel);
        var points = frequencies.ConvertAll(tones.At);
        return new ResponseResult(path, points)
        {
            Curve = new(() => [.. points.DistinctBy(point => point.Frequency).OrderBy(point => point.Frequency)]),
            Measurement = new Measurement(nonlinearity, tones.Tone),
        };
    }

    private static ResponseResult Computed(SignalPath path, LinearPart part, List<double> frequencies, CancellationToken cancel)
    {
        var stages = StagesOf(path, part);
        var written = new TransferFunction(path, part, stages, Constants.AsWritten, cancel);
        var rounded = new TransferFunction(path, part, stages, Constants.AsRounded, cancel);
        var stability = new Stability(written.PolesOfLoops, rounded.PolesOfLoops);
        ResponsePoint At(double frequency)
        {
            cancel.ThrowIfCancellationRequested();
            return ResponsePoint.Of(frequency, written.At(frequency), rounded.At(frequency));
        }

        return new ResponseResult(path, frequencies.ConvertAll(At))
        {
            Curve = new(() => [.. Frequencies.Dense(stability).Select(At)]),
            Stability = stability,
            IsUnconnected = !written.IsConnected,
        };
    }

    private static List<Stage> StagesOf(SignalPath path, LinearPart part)
    {
        Stage StageOf(List<int> registers) =>
            registers is [var only] && !part.Next[only].ContainsKey(only)
                ? new Stage(registers, null)
                : new Stage(registers, new FeedbackLoop(registers, part, path.Design.Slots[registers.Min()].Signal.Span));

        var stages = Graphs
            .Components(part.Next.Keys, register => part.Next[register].Keys.Where(part.Next.ContainsKey))
            .ConvertAll(StageOf);
        Limits.Check(
            stages.Sum(stage => stage.Loop?.Order ?? 0),
            Limits.TotalOrder,
            path.To.Signal.Span,
            "the order of all feedback loops together"
        );
        return stages;
    }
}
