using System.Text.RegularExpressions;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Tests.Backends;

/// <summary>The folder Released holds the examples' RTL as version 0.1.0 emitted it. Users have built on its names.</summary>
public partial class ReleasedRtlTests : WorkspaceTests
{
    private static readonly string Folder = Repository.PathOf("tests/GnpsVerify.Tests/Backends/Released");

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder).Select(file => Path.GetFileNameWithoutExtension(file))];

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Needs", "nothing")]
    public void Parameters_ports_and_registers_are_as_they_were(string name)
    {
        static IEnumerable<string> Declarations(string rtl) => Promised().Matches(rtl).Select(match => match.Value);

        var design = Load(name);
        var released = Declarations(File.ReadAllText(Path.Combine(Folder, $"{name}.sv"))).ToList();
        Assert.Contains(released, line => line.Contains("output"));
        Assert.Equal(released, Declarations(SvModuleWriter.Write(design, design.Root)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Speed", "slow")]
    public async Task It_is_proved_equal_to_the_model(string name)
    {
        var design = Load(name);
        var files = design.Modules.Select(module => Path.Combine(Folder, $"{module.Stem}.sv"));
        (await TestFolder.ProveAsync(design, Work.Using([.. files]))).Is(Verdict.Pass);
    }

    private static Design Load(string name) =>
        DesignLoader.Load(Repository.Examples.Single(path => Path.GetFileNameWithoutExtension(path) == name), Purpose.Hardware);

    [GeneratedRegex(@"^(module .*|  (parameter|input|output) [^,/\n]*|  logic .*state_\w+;)", RegexOptions.Multiline)]
    private static partial Regex Promised();
}
