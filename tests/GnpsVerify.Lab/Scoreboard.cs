namespace GnpsVerify.Lab;

/// <summary>Prints each figure beside its baseline, and notes whether it meets its target.</summary>
internal sealed class Scoreboard(TextWriter output)
{
    public bool AllHold { get; private set; } = true;

    public void Row(string what, Measure ours, Measure baseline, double? most) =>
        output.WriteLine(
            $"{what, -52} {ours.Seconds, 7:0.00} s / {baseline.Seconds, 6:0.00} s = {ours.Seconds / baseline.Seconds:0.000}x, {ours.Megabytes:0} MB"
                + (most is null ? "" : $" (at most {most}x: {Check(ours.Seconds <= most * baseline.Seconds)})")
        );

    public void Rate(string what, double ours, double baseline, double least) =>
        output.WriteLine(
            $"{what, -52} {ours, 7:0} / {baseline:0} = {ours / baseline:0.0}x (at least {least}x: {Check(ours >= least * baseline)})"
        );

    public string Check(bool holds)
    {
        AllHold &= holds;
        return holds ? "holds" : "MISSED";
    }
}
