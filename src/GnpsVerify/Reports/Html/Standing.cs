namespace GnpsVerify.Reports.Html;

/// <summary>What the runs found at a place in the model. Each has a colour, and a later one outranks an earlier.</summary>
internal enum Standing
{
    None,
    Reached,
    MadeUp,
    Partly,
    Missed,
    Overflow,
    Feeds,
    Fault,
}

internal static class Standings
{
    /// <summary>Its class in the style sheet.</summary>
    public static string Style(this Standing standing) => standing == Standing.None ? "" : standing.ToString().ToLowerInvariant();

    /// <summary>What the legend says of its colour.</summary>
    public static string Meaning(this Standing standing) =>
        standing switch
        {
            Standing.None => "",
            Standing.Reached => "reached from reset",
            Standing.MadeUp => "reached only in a made-up state",
            Standing.Partly => "an outcome or a corner was missed",
            Standing.Missed => "never reached",
            Standing.Overflow => "overflow",
            Standing.Feeds => "feeds the wrong signal",
            Standing.Fault => "where a run failed",
        };
}
