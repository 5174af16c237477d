using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Waves;

namespace GnpsVerify.Tests.Waves;

[Trait("Needs", "nothing")]
public class VcdTests
{
    private const string Head =
        "$scope module t $end $var wire 1 ! clk $end $var wire 4 \"! n [3:0] $end $upscope $end $enddefinitions $end\n";

    private const string Quirks = """
        $date today $end $timescale 10 ns $end
        $var wire 1 ! bare $end
        $attrbegin misc 02 STD_LOGIC 1030 $end
        $scope module top $end
        $var wire 1 ! shared $end $var logic 4 # joined[3:0] $end $var reg 8 $ mem[2] [7:0] $end $var wire 2 % \odd.name[1] $end
        $var wire 1 & split [1] $end $var wire 1 ' split [0] $end
        $var real 64 ( volts $end $var string 0 ) state $end $var event 1 * tick $end $var wire 70 long wide [69:0] $end
        $upscope $end $enddefinitions $end
        $dumpvars 0! bz # b1 $ bx1 % 1& U' r1.5 ( sIDLE ) $end
        #3.0
        $dumpoff x! $end
        #4
        $dumpon H! bz # b1 $ bx1 % 1& U' r-2e3 ( sRUN ) $end $comment b0 $ $end
        #5
        $dumpall 1* b10 long $end
        #6

        """;

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void The_quirks_of_real_tools_are_read(string lineEnd)
    {
        var dump = ReadAll(Quirks.Replace("\n", lineEnd));
        Assert.Equal((6, "10ns"), (dump.Time, dump.Header.Timescale));
        Assert.Equal(
            [
                "bare=h",
                "top.shared=h",
                "top.joined=zzzz",
                "top.mem[2]=00000001",
                "top.odd.name[1]=x1",
                "top.split=1u",
                "top.volts=-2e3",
                "top.state=RUN",
                "top.tick=1",
                $"top.wide={"10", 70}".Replace(' ', '0'),
            ],
            dump.Header.Signals.Select(signal => $"{signal.Path}={dump.Values.Text(signal)}")
        );
    }

    [Theory]
    [InlineData("$var wire 0 ! n $end $var wire 1 # m $end", "b ! 1#", "m=1")]
    [InlineData("$var wire 4 ! n $end", "b0b01 !", "n=0001")]
    [InlineData("$var wire 1 ! n [0] $end $var wire 1 # n [1] $end $var wire 1 % n [2] $end", "1! 0# 0%", "n=100")]
    [InlineData("$var wire 1 % n [2] $end $var wire 1 # n [1] $end $var wire 1 ! n [0] $end", "1! 0# 0%", "n=001")]
    public void Odd_vectors_are_read(string declarations, string changes, string expected)
    {
        var dump = ReadAll($"{declarations} $enddefinitions $end\n#0\n{changes}\n#1\n");
        Assert.Contains(expected, dump.Header.Signals.Select(signal => $"{signal.Path}={dump.Values.Text(signal)}"));
    }

    [Fact]
    public void The_fast_path_reads_every_width_and_length_of_code()
    {
        var (random, widths) = (new SplitMix(3), Enumerable.Range(1, 64).ToList());
        static string Code(int width) => new((char)('!' + width), 1 + width % 4);
        var steps = Enumerable
            .Range(0, 300)
            .Select(_ => widths.Select(width => random.Next() >> (64 - width) >> random.Below(width)).ToList())
            .ToList();
        var dump = Open(
            string.Concat(widths.Select(width => $"$var wire {width} {Code(width)} w{width} $end\n"))
                + "$enddefinitions $end\n"
                + string.Concat(
                    steps.Select(
                        (values, time) => $"#{time}\n" + string.Concat(widths.Select(width => $"b{values[width - 1]:b} {Code(width)}\n"))
                    )
                )
        );
        foreach (var values in steps)
        {
            Assert.True(dump.Next());
            Assert.Equal(values, dump.Header.Signals.Select(signal => dump.Values.Number(signal)!.Value));
        }
        Assert.False(dump.Next());
    }

    [Theory]
    [InlineData("", "1:1: error: the dump is empty")]
    [InlineData("$var wire 1 ! a $end\n$var wire", "2:1: error: the dump is cut off inside $var")]
    [InlineData("$var wire 1 ! a $end\n", "1:1: error: the dump is cut off before $enddefinitions")]
    [InlineData("$var wire wide ! a $end", "a $var needs")]
    [InlineData("$upscope $end", "has no $scope")]
    [InlineData(Head + "#0\nb10", "3:1: error: the dump is cut off in the middle of a value")]
    [InlineData(Head + "#20\n1!\n#3", "4:1: error: the dump is cut off in the middle of a time")]
    [InlineData(Head + "$dumpvars\n1!\n", "cut off inside $dumpvars")]
    [InlineData(Head + "#5\n#4\n", "3:1: error: time goes back")]
    [InlineData(Head + "#0\n1?\n", "3:1: error: the identifier code '?' is not declared")]
    [InlineData(Head + "b12 \"!\n", "is not a value of bits")]
    [InlineData(Head + "b11111 \"!\n", "a value of 5 bits is given to a signal of 4")]
    public void A_damaged_dump_is_an_error_with_its_line(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ReadAll(text)).Message);

    [Fact]
    public void A_fault_deep_in_a_long_dump_has_the_right_line() =>
        Assert.StartsWith(
            "d.vcd:200002:1:",
            Assert
                .Throws<InputException>(() =>
                    ReadAll(
                        Head
                            + string.Concat(Enumerable.Range(0, 100_000).Select(time => $"#{time}\n1!\n"))
                            + "b11111 \"!\n"
                            + new string('\n', 200)
                    )
                )
                .Message
        );

    [Fact]
    public void Cycles_print_the_values_before_each_rising_edge()
    {
        var output = new StringWriter();
        WaveReport.WriteCycles(Open(Head + "#0 0! #5 1! b11 \"! #10 0! #15 1! b100 \"! #20 0!\n"), "clk", ["t.n"], output, default);
        Assert.Equal("cycle,time,t.n\n0,5,bxxxx\n1,15,3\n", output.ToString());
    }

    [Fact]
    public void Mangled_dumps_are_read_or_refused()
    {
        var (random, body) = (
            new SplitMix(2),
            Head + string.Concat(Enumerable.Range(0, 40).Select(time => $"#{time}\n{time % 2}!\nb1{time % 2} \"!\n"))
        );
        var faults = Enumerable
            .Range(0, 3000)
            .Select(attempt =>
                Record.Exception(() => WaveReport.WriteJson(ReadAll(Mangle(attempt % 2 == 0 ? Quirks : body, random)), Stream.Null))
            )
            .ToList();
        Assert.All(faults.OfType<Exception>(), fault => Assert.IsType<InputException>(fault));
        Assert.Contains(null, faults);
    }

    private static VcdReader Open(string text) => new(new MemoryStream(Encoding.UTF8.GetBytes(text)), "d.vcd");

    private static VcdReader ReadAll(string text)
    {
        var dump = Open(text);
        WaveReport.ReadToEnd(dump, default);
        return dump;
    }
}
