using GnpsVerify.Diagnostics;
using GnpsVerify.Tables;

namespace GnpsVerify.Tests.Tables;

/// <summary>Tables as instruments and serial terminals write them, and rows that must not be taken silently.</summary>
[Trait("Needs", "nothing")]
public class InstrumentTableTests : WorkspaceTests
{
    [Theory]
    [InlineData("Time,x\n(ms),(V)\n0,1\n1,16")]
    [InlineData("Time;x\ns;mV\n0;1\n1;16")]
    [InlineData("Time (s),x (V)\n0,1\n1,16")]
    [InlineData("t[us],x[7:0]\n0,0x01\n1,0X10")]
    [InlineData("x (V),x\n5,0b1\n5,0o20")]
    [InlineData("12:00:01.250 -> t,x\n12:00:01.283 -> 0,1\n12:00:01.283 -> 1,16")]
    [InlineData("[2026-01-31 12:00:01.250] x\n[2026-01-31 12:00:01.260] 1\n[2026-01-31 12:00:01.270] 16")]
    [InlineData("\e[1;32mt,x\e[0m\n0,\e[31m1\e[0m\n1,16")]
    [InlineData("\0t,x\n\0\n0,1\0\n1,16")]
    [InlineData("t y x\n# x in volts\n0 5 1\n1 5 16")]
    [InlineData("# x in volts\nt y x\n0 5 1\n1 5 16")]
    [InlineData("# t x\n# x is in volts\n0 1\n1 16")]
    [InlineData("Rate,1000\nt,x\nSequence,Volt\n0,1\n1,16")]
    [InlineData("x,remark\n1\n16,the peak")]
    [InlineData("state,x\nSUM,1\nIDLE,16")]
    public void The_values_are_read_with_nothing_to_say(string text) => Assert.Equal("1 16", Read(text));

    [Fact]
    public void A_title_may_be_long() => Assert.Equal("1", Read($"{string.Concat(Enumerable.Repeat("Setting,on\n", 300))}t,x\n0,1"));

    [Theory]
    [InlineData("41,500\nt,x\n1,1", "t.csv:1:1: warning: this row of numbers stands above the header")]
    [InlineData("boot\n,500\nt,x\n1,1", "t.csv:2:1: warning: this row of numbers stands above the header")]
    [InlineData("1,500,ok\nt,x,state\n1,5,ok", "t.csv:1:1: warning: this row of numbers stands above the header")]
    [InlineData("# t y x\n# x in volts\n0 5 500", "t.csv:1:1: error: either this line or '# x in volts' may be the header")]
    [InlineData("x (V),x (mV)\n1,1000", "column 1 also matches 'x'")]
    [InlineData("t,x,z\n1,2,3\n2,500\n3,2,3", "t.csv:3:1: error: row 3 has 2 cells, and the header has 3")]
    [InlineData("t,x,z\n2,500\n3,2,3", "t.csv:2:1: error: row 2 has 2 cells")]
    [InlineData("t,x,z\n2,500\n3,600", "t.csv:2:1: warning: row 2 has 2 cells")]
    [InlineData("t,x\n1,2\n2,3\nSumme,5", "t.csv:4:1: warning: row 4 starts with 'Summe', and looks like a row of totals")]
    [InlineData("t,x\n1,2\n2,3\n,5", "t.csv:4:1: warning: row 4 starts with ''")]
    [InlineData("name,x\na,2\nb,3\nTotal:,5", "t.csv:4:1: warning: row 4 starts with 'Total:'")]
    [InlineData("t,x\n1,\"1\"2", "'\"1\"2' is not a number")]
    [InlineData("t,x\n1,1\02", "a character of this line was lost")]
    [InlineData("t,x\nfoo,bar\n1,2", "'bar' is not a number")]
    [InlineData("x[3:0],x[7:4]\n1,2", "the column 'x' is missing")]
    [InlineData("x[3]\n1", "the column 'x' is missing")]
    public void A_doubtful_row_is_named(string text, string expected) => Assert.Contains(expected, Read(text));

    [Fact]
    public void A_count_of_cycles_is_never_rounded()
    {
        Assert.Equal("1 2", Work.Simulate(Adder, "d,@cycles\n1,2.0\n"));
        Assert.Contains(
            "2.5 is not a whole number",
            Assert.Throws<InputException>(() => Work.Simulate(Adder, "d,@cycles\n1,2.5\n")).Message
        );
    }

    [Theory]
    [InlineData("41,500\ntime,q\n1,1\n", 2, "stands above the header")]
    [InlineData("time,q\n12:00:01.5,1\n12:00:01.5,2\n12:00:02,101\n", 1, "time 12:00:02")]
    [InlineData("time,q\n2026-01-31T12:00:01Z,1\n2026-01-30T12:00:02Z,1\n", 2, "must rise")]
    public async Task A_log_with_a_doubtful_row_gets_no_verdict_and_its_labels_may_be_times(string log, int exitCode, string expected)
    {
        Work.Load(Adder + "verification: {properties: [{id: small, always: q <= 100}]}");
        Work.Write("log.csv", log);
        Assert.Contains(expected, await Work.ExpectAsync(exitCode, "monitor", "model.yaml", "--trace", "log.csv"));
    }

    /// <summary>The column x, and whatever was said of the table.</summary>
    private static string Read(string text)
    {
        var said = new List<string>();
        try
        {
            var table = new NumberTable(new StringReader(text), "t.csv", ["x"], new(), "", doubt => said.Add($"{doubt}"));
            var column = table.ColumnOf("x");
            while (table.Next() is { } row)
                said.Add($"{table.Number(row, column).Real()}");
        }
        catch (InputException fault)
        {
            said.Add(fault.Message);
        }
        return string.Join(' ', said);
    }
}
