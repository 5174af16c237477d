using System.Text;
using GnpsVerify.Editor;
using GnpsVerify.Files;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Editor;

[Trait("Needs", "nothing")]
public class FormatTests : WorkspaceTests
{
    private const string Untidy = """


          # A heater.
        module :
              description: >
                    Two  lines,
                      one further in.

              reset: &reset { name : rst_n , active_high : no }   #low
              enable:    "!(a<0)"
              types:
               a:  &byte   s8
               b:   *byte
        constants:
         TAPS: [ 1,2 ,   # first
           -3*2
          ]
        cells:
        -   contents:
            - a=0,b = -1
            - {repeat: {var: i, range: [0,1], body: ["x${i}=0"]}}
            input: [ a ]
               # outputs follow later



        rules:
         - a>=1&&!(b==-2)|min( a,TAPS[ 0 ] )*-1e-3->b
         - if:   a<b
           then:
           - a>0 : 1->b
           else: 2->
                b
         -
            repeat: {var: i, range: [1,1], body: ['x${ i-1 }->x${i}']}
        # the end
        """;

    private const string Small = "# caf\u00e9\ncells:  [{contents: [a=0]}]\nrules: [a+1->a]\n";

    [Fact]
    public async Task The_layout_keeps_comments_anchors_and_order_and_is_idempotent()
    {
        var path = Work.Write("model.yaml", Untidy);
        Assert.Contains("model.yaml:1:1: not laid out", await Work.ExpectAsync(1, "fmt", "--check", "."));
        Assert.Equal(Untidy, File.ReadAllText(path));
        Assert.Contains("formatted model.yaml", await Work.ExpectAsync(0, "fmt", "model.yaml"));
        Assert.Contains("nothing to change", await Work.ExpectAsync(0, "fmt", "--check", "model.yaml"));
        await Verify(File.ReadAllText(path));
    }

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public async Task The_encoding_the_line_ends_and_the_mode_stay(int codePage, bool hasMark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] Saved(string text) => encoding.GetBytes((hasMark ? "\uFEFF" : "") + text.Replace("\n", lineEnd));
        File.WriteAllBytes(Work["model.yaml"], Saved(Small));
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(Work["model.yaml"], UnixFileMode.UserRead | UnixFileMode.UserWrite);
        await Work.ExpectAsync(0, "fmt", "model.yaml");
        Assert.Equal(Saved("# caf\u00e9\ncells: [{contents: [a = 0]}]\nrules: [a + 1 -> a]\n"), File.ReadAllBytes(Work["model.yaml"]));
        Assert.True(OperatingSystem.IsWindows() || !File.GetUnixFileMode(Work["model.yaml"]).HasFlag(UnixFileMode.OtherRead));
    }

    [Theory]
    [InlineData("cells:  [{contents: [a=b]}]", "unknown name 'b'")]
    [InlineData("cells:  [{contents: [a=0]}", "invalid YAML")]
    [InlineData("cells:  [{contents: [a=0]}]\ndescription: \"a\\ \n  b\"\n", "model.yaml:2:14: error: the layout would change what")]
    [InlineData("jobs:   {a: b}", "no model, header or scenario")]
    public async Task Nothing_is_written_unless_it_loads_and_means_the_same(string text, string message)
    {
        var path = Work.Write("model.yaml", text);
        Assert.Contains(message, await Work.ExpectAsync(2, "fmt", "model.yaml"));
        Assert.Equal(text, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("|\n     a  \n", "|\n  a  \n")]
    [InlineData(">-\n     a \n     b\t\n\n\n", ">-\n  a \n  b\t\n")]
    [InlineData("|\n     a\n  \n       \n   \n\nrules: []\n", "|\n  a\n\n    \n\nrules: []\n")]
    [InlineData("|+\n     a \n\n   \n", "|+\n  a \n\n\n")]
    [InlineData(">+ # why\n     a\n\n\n# next\nrules: []\n", ">+ # why\n  a\n\n\n# next\nrules: []\n")]
    [InlineData("|+\n\n\nrules: []\n", "|+\n\n\nrules: []\n")]
    [InlineData("|\n\n\nrules: []\n", "|\n\nrules: []\n")]
    [InlineData("|1\n   a \n  \n", "|1\n   a \n  \n")]
    [InlineData("|\n     a ", "|\n  a ")]
    [InlineData("|-\n     a ", "|-\n  a \n")]
    public void A_block_of_text_keeps_the_white_space_that_is_its_value(string block, string expected)
    {
        static string Model(string description) => $"cells: [{{contents: [a = 0]}}]\ndescription: {description}";
        string Laid(string text)
        {
            var store = new FileStore(new Workspace());
            return Formatter.Format(new Snapshot(store), store.Parsed(Work.Write("model.yaml", text))!);
        }
        Assert.Equal(Model(expected), Laid(Model(block)));
        Assert.Equal(Model(expected), Laid(Model(expected)));
    }

    [Theory]
    [InlineData("a + 1", "a - 1")]
    [InlineData("a + 1", "a + 2")]
    [InlineData("-> a", "-> b")]
    [InlineData("b = 1", "b = 2")]
    [InlineData("a > b", "a >= b")]
    [InlineData("a > b", "b > a")]
    [InlineData("prev(a)", "prev(b)")]
    [InlineData("prev(a)", "prev(prev(a))")]
    public void Another_design_has_another_meaning(string before, string after)
    {
        const string Model =
            "cells: [{contents: [a = 0, b = 1]}]\nrules: [a > b | a + 1 -> a]\nverification: {properties: [{id: p, always: prev(a) < 5}]}";
        Assert.NotEqual(Meaning.Of(Work.Load(Model).Modules), Meaning.Of(Work.Load(Model.Replace(before, after)).Modules));
    }

    [Fact]
    public async Task A_comment_in_an_unknown_encoding_keeps_its_last_byte()
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding("shift_jis")!;
        File.WriteAllBytes(Work["model.yaml"], encoding.GetBytes("# さあ\ncells:  [{contents: [a=0]}] # さあ\n"));
        await Work.ExpectAsync(0, "fmt", "model.yaml");
        Assert.Equal(encoding.GetBytes("# さあ\ncells: [{contents: [a = 0]}]  # さあ\n"), File.ReadAllBytes(Work["model.yaml"]));
    }

    [Fact]
    public async Task A_scenario_finds_its_model_with_no_project_file_and_is_not_taken_for_one()
    {
        Work.Write("design/model.yaml", Small);
        Work.Write("design/testbenches/more/model.tb.yaml", "model:  model.yaml\ntests: [{name: zero, steps: [expect: a==0]}]");
        Assert.Contains("formatted", await Work.ExpectAsync(0, "fmt", "design/testbenches"));
        Assert.Single(Scenario.TheoryData(Work["design/testbenches"]));
        Assert.Contains("this is a scenario", await Work.ExpectAsync(2, "design/testbenches/more/model.tb.yaml"));
    }

    [Fact]
    public void Random_models_keep_their_meaning_and_need_no_second_pass()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            using var folder = new ScratchFolder();
            var (path, store) = (ModelGenerator.Write(folder, seed), new FileStore(new Workspace()));
            var laid = Formatter.Format(new Snapshot(store), store.Parsed(path)!);
            store.Buffers = store.Buffers.Add(path, laid);
            Assert.Equal(laid, Formatter.Format(new Snapshot(store), store.Parsed(path)!));
        }
    }

    [Fact]
    public async Task What_init_and_convert_write_is_laid_out()
    {
        await Work.ExpectAsync(0, "init");
        await Work.ExpectAsync(0, "convert", Repository.PathOf("hdl/pep/follower.pep"), "-o", "hdl/follower.yaml");
        await Work.ExpectAsync(0, "fmt", "--check");
    }

    [Fact]
    public async Task Bytes_of_Windows_1252_that_happen_to_be_UTF_8_stay()
    {
        const string Comments = "# caf\u00e9\n# \u00c9\u00bb\n";
        File.WriteAllBytes(Work["model.yaml"], Encoding.Latin1.GetBytes($"{Comments}cells:  [{{contents: [a=0]}}]\n"));
        await Work.ExpectAsync(0, "fmt", "model.yaml");
        Assert.Equal(Encoding.Latin1.GetBytes($"{Comments}cells: [{{contents: [a = 0]}}]\n"), File.ReadAllBytes(Work["model.yaml"]));
    }

    [Fact]
    public async Task A_rule_with_an_anchor_is_laid_out_and_a_hard_link_still_shows_the_file()
    {
        Work.Write("model.yaml", "cells: [{contents: [a = 0]}]\nrules:\n  - &more a+1->a\n  - *more\n");
        await Work.Command("ln", ["model.yaml", "linked.txt"]).ExecuteAsync();
        await Work.ExpectAsync(0, "fmt", "model.yaml");
        Assert.Equal("cells: [{contents: [a = 0]}]\nrules:\n  - &more a + 1 -> a\n  - *more\n", File.ReadAllText(Work["linked.txt"]));
        Assert.Equal(2, Directory.GetFiles(Work.Path).Length);
    }

    [Fact]
    public void Mixed_encodings_are_not_written_back_if_a_character_would_move() =>
        Assert.Null(SavedForm.Encode("# \u00e9\n", [0xC2, 0xA0, (byte)'#', (byte)' ', 0xE9, (byte)'\n']));
}
