using GnpsVerify.Files;
using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Files;

/// <summary>The rules of each system, tried on whichever this is.</summary>
[Trait("Needs", "nothing")]
public class PlatformTests : WorkspaceTests
{
    private static readonly Platform Windows = new(SystemKind.Windows);
    private static readonly Platform Mac = new(SystemKind.MacOS);

    [Theory]
    [InlineData("hdl/blink.yaml", "hdl/blink.yaml", "hdl/blink.yaml")]
    [InlineData(@"C:\hdl\a.sv", @"C:\hdl\a.sv", @"'C:\hdl\a.sv'")]
    [InlineData("N=1,2", "\"N=1,2\"", "N=1,2")]
    [InlineData("it's", "\"it's\"", @"'it'\''s'")]
    [InlineData(@"my work\", "\"my work\\\\\"", @"'my work\'")]
    [InlineData("a\"b", "\"a\"\"b\"", "'a\"b'")]
    [InlineData("", "\"\"", "''")]
    public void A_word_is_quoted_for_the_systems_shell(string word, string onWindows, string elsewhere) =>
        Assert.Equal((onWindows, elsewhere), (Windows.Quote(word), Mac.Quote(word)));

    [Theory]
    [InlineData("*/*.sv", "a/x.sv a/y.sv b/z.sv")]
    [InlineData(@"a\?.v", "a/w.v")]
    [InlineData("a/*.none", "a/*.none")]
    public void Wildcards_are_expanded_where_no_shell_does_it(string pattern, string expected)
    {
        foreach (var name in new[] { "a/y.sv", "a/x.sv", "a/.hidden.sv", "a/w.v", "b/z.sv" })
            Work.Write(name, "");
        var folder = Windows.ForTools(Work.Path);
        Assert.Equal(expected, string.Join(' ', Windows.Expand($"{folder}/{pattern}")).Replace($"{folder}/", ""));
        Assert.Equal([$"{folder}/{pattern}"], Mac.Expand($"{folder}/{pattern}"));
    }

    [Theory]
    [InlineData(@"C:\Users\RUNNER~1\Temp", true)]
    [InlineData(@"C:\Users\Zoë\Temp", false)]
    [InlineData(@"C:\My Files", false)]
    public void Tools_are_given_only_plain_paths(string path, bool isPlain) => Assert.Equal(isPlain, Windows.IsPlain(path));

    [Fact]
    public void On_Windows_Verilator_is_its_program_and_is_told_where_it_is_installed()
    {
        Work.Write("bin/verilator", "#!/usr/bin/env perl");
        var program = Work.Write("bin/verilator_bin.exe", "");
        Work.Write("share/verilator/include/verilated.mk", "");
        var call = new Toolbox(Work["bin"], Windows).Call(Tool.Verilator, Work.Path);
        Assert.Equal(Path.GetFullPath(program), call.Program);
        Assert.EndsWith("share/verilator", call.Variables["VERILATOR_ROOT"]);
    }
}
