namespace GnpsVerify.Tools;

/// <summary>A device of nextpnr-ice40, with the package that is taken unless one is named.</summary>
internal sealed record Ice40Device(string Name, string Package, int MultiplierBlocks = 0)
{
    public static readonly ImmutableArray<Ice40Device> All =
    [
        new("lp384", "qn32"),
        new("lp1k", "tq144"),
        new("lp4k", "tq144"),
        new("lp8k", "ct256"),
        new("hx1k", "tq144"),
        new("hx4k", "tq144"),
        new("hx8k", "ct256"),
        new("up3k", "sg48", 8),
        new("up5k", "sg48", 8),
        new("u1k", "sg48", 4),
        new("u2k", "sg48", 4),
        new("u4k", "sg48", 4),
    ];

    public static Ice40Device Named(string? name) => All.First(device => device.Name == (name ?? "hx8k"));

    public override string ToString() => Name;
}
