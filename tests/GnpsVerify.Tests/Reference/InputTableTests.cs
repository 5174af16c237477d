using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Reference;

namespace GnpsVerify.Tests.Reference;

[Trait("Needs", "nothing")]
public class InputTableTests : WorkspaceTests
{
    private readonly List<Diagnostic> _warnings = [];

    [Theory]
    [InlineData("a,b\n1.5,-2\n0,1\n")]
    [InlineData("\uFEFFb,a\r\n-2,1.5\r\n1,0")]
    [InlineData("a;b\r1,5;\u22122\r;\r0;+1\r")]
    [InlineData("Run 7, 5\" pipe\n\nA\tB\n1,5\t-2\n\t\nFALSE\tTRUE\n")]
    [InlineData("\"a\", \"b\"\n\"1,5\" , -2.0E+00\n,\n 0 , 1 ,\n")]
    [InlineData("sep=;\nA;a;b\n9;1,500;-2\n9;0;1\n")]
    [InlineData("a,note,b\n1.5,\"two\nlines, \"\"quoted\"\"\",-2\n0,,1\n")]
    [InlineData("a;\"time\n(s)\";b\n1,5;0;-2\n0;1;1\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        Assert.Equal("1.5 -2 0 1", Read(Encoding.UTF8.GetBytes(text)));
        Assert.Equal("1.5 -2 0 1", Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]));
    }

    [Fact]
    public void A_row_is_given_before_the_next_one_arrives()
    {
        var text = new StringReader("a,b\n\"1\",2\nlater");
        Assert.NotNull(
            new InputTable(text, "t.csv", Work.Load("cells: [{contents: [a = 0, b = 0], input: [a, b]}]"), _warnings.Add).Next()
        );
        Assert.Equal("later", text.ReadToEnd());
    }

    [Fact]
    public void An_extra_column_in_Windows_1252_is_a_warning()
    {
        Assert.Equal("1 2", Read([.. "a,b,"u8, 0x80, .. "\n1,2,3\n"u8]));
        Assert.StartsWith(
            "t.csv:1:3: warning: the column '€'",
            $"{Assert.Single(_warnings, warning => warning.Code == Code.UnusedColumn)}"
        );
    }

    [Fact]
    public void A_later_row_settles_what_a_mark_means() => Assert.Equal("1.25 0 0.5 0", Read("a;b\n1.250;0\n0.5;0\n"u8.ToArray()));

    [Theory]
    [InlineData("a\n1\n", "t.csv:1:1: error: row 1: the column 'b' is missing")]
    [InlineData("a,b\n1,\n", "t.csv:2:2: error: row 2, column 'b': the cell is empty")]
    [InlineData("a;b\n1.250;0\n", "row 2, column 'a': 1.250 is ambiguous")]
    [InlineData("a,b\n\"1,250\",0\n", "row 2, column 'a': 1,250 is ambiguous")]
    [InlineData("a,b\n\n0,40000\n", "row 3, column 'b': 40000 does not fit Q16.16")]
    [InlineData("a,b\n1 V,0\n", "row 2, column 'a': '1 V' is not a number")]
    [InlineData("a,b\n1,5,2,5\n", "row 2 has more cells than the header")]
    [InlineData("a,b,a\n1,2,3\n", "also matches 'a'")]
    [InlineData("a,b,@cycle\n1,2,3\n", "Did you mean '@cycles'?")]
    [InlineData("a,b\n\"1,2\n", "is not closed")]
    [InlineData("", "the table is empty")]
    public void A_fault_names_its_row_and_column(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message);

    private string Read(byte[] bytes)
    {
        var design = Work.Load("cells: [{contents: [a = 0, b = 0], input: [a, b]}]");
        var (table, values) = (
            new InputTable(TextFiles.Decode(new MemoryStream(bytes)), "t.csv", design, _warnings.Add),
            new List<string>()
        );
        while (table.Next() is { } row)
            values.AddRange(row.Inputs.Select(cell => design.Root.Encoding.Format(cell.Encode(design.Root.Encoding))));
        return string.Join(' ', values);
    }
}
