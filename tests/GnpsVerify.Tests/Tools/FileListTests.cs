using CliWrap.Buffered;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tests.Tools;

public class FileListTests : WorkspaceTests
{
    // Verilog::Getopt leaves the names of source files as they are written, quotes and all, for its caller to resolve.
    private const string Getopt = """
        use Verilog::Getopt; use File::Spec;
        my $o = Verilog::Getopt->new(); my @files = map { "sub/" . tr/"//dr } $o->parameter(@ARGV);
        sub paths { join ' ', grep { $_ ne '.' } map { File::Spec->abs2rel(File::Spec->rel2abs($o->file_substitute($_))) } @_ }
        print join("\n", paths(@files), paths(@{$o->library}), paths(@{$o->module_dir}), paths(@{$o->incdir}),
          join(' ', grep { $_ ne '.v' } @{$o->libext}), join(' ', map { "$_=" . $o->defvalue($_) } $o->define_names_sorted));
        """;

    public FileListTests()
    {
        foreach (var name in new[] { "a.v", "lib.v", "sub/b.v", "sub/c d.v", "sub/lib.v" })
            Work.Write(name, "");
    }

    [Theory]
    [InlineData("b.v // a.v\n-v lib.v -y cells +libext+.sv+.vl +librescan\n")]
    [InlineData("+incdir+one -Itwo +define+A=1+B -DC=3 -DGONE=1 -UGONE\n")]
    [InlineData("\"lib.v\" -y $PLACE/x -y ${PLACE}/y -y $GNPS_UNSET/z\r\n-F inner.f\r\n")]
    [Trait("Needs", "verilog-perl")]
    public async Task Lists_are_read_as_Verilog_Getopt_reads_them(string list)
    {
        Work.Write("sub/inner.f", "b.v +define+INNER=2\n");
        var path = Work.Write("sub/list.f", list);
        Work.Variables["PLACE"] = "/opt";
        var theirs = await Work.Command("perl", "-e", Getopt, "--", "-F", "sub/list.f").ExecuteBufferedAsync();
        var ours = new FileListReader(new Workspace(), name => name == "PLACE" ? "/opt" : null).Read(["-F", path]);
        string Paths(IEnumerable<string> paths) => string.Join(' ', paths.Select(one => Path.GetRelativePath(Work.Path, one)));
        Assert.Equal(
            theirs.StandardOutput + theirs.StandardError,
            string.Join(
                '\n',
                Paths(ours.Files),
                Paths(ours.LibraryFiles),
                Paths(ours.LibraryFolders),
                Paths(ours.IncludeFolders),
                string.Join(' ', ours.LibraryExtensions),
                string.Join(' ', ours.Defines.Select(define => $"{define.Key}={define.Value}"))
            )
        );
    }

    [Fact]
    public void Beyond_Getopt_there_are_block_comments_and_names_with_spaces() =>
        Assert.Equal(
            [Work["sub/c d.v"]],
            new FileListReader(new Workspace())
                .Read(["-F", Work.Write("list.f", "/* lib.v\nlib.v */ \"sub/c d.v\" # lib.v\n")])
                .Files.AsEnumerable()
        );

    [Theory]
    [InlineData("-F list.f", "list.f:1:4: error: the file list")]
    [InlineData("a.v\n  absent.v", "list.f:2:3: error: cannot find")]
    [InlineData("-timescale=1ns", "is not a timescale")]
    [InlineData("-GWIDTH=4", "unknown option")]
    [InlineData("a.v -y", "-y needs a value")]
    [InlineData("\"a.v", "this quote is not closed")]
    [InlineData("/* a.v", "this comment is not closed")]
    [InlineData("+define+1x", "is not a macro")]
    public void A_fault_is_named_at_its_place(string list, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => new FileListReader(new Workspace()).Read(["-F", Work.Write("list.f", list)])).Message
        );

    [Fact]
    public void Mangled_lists_are_read_or_refused()
    {
        const string List = "a.v 'sub/c d.v' // x\n-v lib.v /* y */ -y ${HOME}/z +incdir+p+q +define+W=8'hff -U W +libext+.v\n";
        var random = new SplitMix(4);
        var faults = Enumerable
            .Range(0, 2000)
            .Select(_ =>
                Record.Exception(() => new FileListReader(new Workspace()).Read(["-F", Work.Write("list.f", Mangle(List, random))]))
            )
            .ToList();
        Assert.All(faults.OfType<Exception>(), fault => Assert.IsType<InputException>(fault));
        Assert.Contains(null, faults);
    }
}
