using GnpsVerify.Synthesis;

namespace GnpsVerify;

/// <summary>A path through a design's logic, which must fit one clock cycle.</summary>
public sealed class SynthPath
{
    private readonly LongestPath _path;

    internal SynthPath(LongestPath path) => _path = path;

    /// <summary>The period of the clock that it needs.</summary>
    public double Nanoseconds => _path.Nanoseconds;

    /// <summary>Where it starts, such as "input 'a'".</summary>
    public string From => _path.From;

    /// <summary>Where it ends, such as "register 'y'".</summary>
    public string To => _path.To;

    /// <summary>The text of a rule that it runs through, if one is known.</summary>
    public string? Rule => _path.Rule;

    /// <summary>The shared logic or unit that it runs through, if any.</summary>
    public string? Part => _path.Part;
}
