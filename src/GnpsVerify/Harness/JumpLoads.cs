using GnpsVerify.Lowering;

namespace GnpsVerify.Harness;

/// <summary>What a testbench assigns to in a jump. Where scheduled RTL keeps a register in RAM, its probe is only a wire.</summary>
internal sealed class JumpLoads
{
    private readonly Dictionary<string, string> _words = [];

    public JumpLoads(RtlHarness harness)
    {
        var design = harness.Design;
        var paths = new RtlPaths(design);
        foreach (var scope in design.Scopes.Where(scope => harness.IsOurs && design.ScheduledAround(scope) == scope))
        {
            string Below(string name) => InstanceWriter.Below(paths.Of(scope).Add(name));
            foreach (var (block, words, written, position) in paths.NamesIn(scope).Rams)
            {
                foreach (var (address, word) in block.Words.Index())
                    _words[scope.Prefix + word.Slot.Name] = $"{Below(words)}[{address}]";
                Constants.Add((Below(written), $"{{{block.Depth}{{1'b1}}}}"));
                if (position is not null)
                    Constants.Add((Below(position), "0"));
            }
        }
    }

    /// <summary>What every jump loads alike: each word of a RAM counts as written, and a ring starts at address 0.</summary>
    public List<(string Target, string Value)> Constants { get; } = [];

    public string TargetOf(Probe register) =>
        register.IsInTestbench ? register.Wire : _words.GetValueOrDefault(register.Name) ?? InstanceWriter.Inside(register);
}
