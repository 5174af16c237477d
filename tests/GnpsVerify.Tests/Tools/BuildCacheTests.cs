using GnpsVerify.Files;
using GnpsVerify.Results;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tests.Tools;

public class BuildCacheTests : WorkspaceTests
{
    private const string Top = """
        `include "k.vh"
        module model (input clk, input rst, input signed [31:0] a, output reg signed [31:0] b);
          wire [31:0] k;
          part #(.P(0)) p (k);
          always @(posedge clk or posedge rst) if (rst) b <= 65536; else b <= b + a + k + `INCLUDED + `DEFINED;
        endmodule
        """;

    private const string Part = "module part #(parameter P = 0) (output [31:0] k); assign k = P + 0; endmodule";

    [Theory]
    [InlineData("top.sv", "b + a", "b - a")]
    [InlineData("top.sv", ".P(0)", ".P(1)")]
    [InlineData("include/k.vh", "0", "1")]
    [InlineData("second/part.sv", "+ 0", "+ 1")]
    [InlineData("first/part.sv", "+ 0", "+ 2")]
    [InlineData("list.f", "DEFINED=0", "DEFINED=1")]
    [Trait("Speed", "slow")]
    public async Task A_change_to_anything_that_the_build_read_is_seen(string file, string before, string after)
    {
        var design = Work.Load(WithRules("a -> b"));
        Work.Write("top.sv", Top);
        Work.Write("include/k.vh", "`define INCLUDED 0\n");
        Work.Write("second/part.sv", Part);
        Work.Write("list.f", "top.sv +incdir+include -y first -y second +define+DEFINED=0");
        Task<RunResult> Run() =>
            TestFolder.VerifyAsync(
                design,
                new RunSettings
                {
                    Cycles = 20,
                    Rtl = new() { Options = new FileListReader(new Workspace()).Read(["-F", Work["list.f"]]) },
                },
                "verilator"
            );
        (await Run()).Is(Verdict.Pass);
        // The time stamp stays as it was, so only the content can tell.
        var stamp = File.GetLastWriteTimeUtc(Work["top.sv"]);
        File.SetLastWriteTimeUtc(
            Work.Write(file, (File.Exists(Work[file]) ? File.ReadAllText(Work[file]) : Part).Replace(before, after)),
            stamp
        );
        (await Run()).Is(Verdict.Fail);
    }

    [Fact]
    public async Task A_build_is_reused_unless_the_tools_version_changes_or_the_cache_is_off()
    {
        var design = Work.Load(Scaler);
        (await TestFolder.VerifyAsync(design, simulator: "verilator")).Is(Verdict.Pass);
        Work.Script("tools/make", "echo it was rebuilt; exit 1");
        Task<RunResult> Run(bool cached) =>
            TestFolder.VerifyAsync(
                design,
                new RunSettings
                {
                    Seed = 9,
                    Cycles = 77,
                    Tools = new(Work.PathWithFakes),
                    Cache = cached ? new(BuildCache.UserFolder) : null,
                },
                "verilator"
            );
        (await Run(cached: true)).Is(Verdict.Pass);
        Assert.Contains("it was rebuilt", (await Run(cached: false)).Error!.Message);
        Work.Script(
            "tools/verilator",
            $"[ \"$1\" = --version ] && echo Verilator 5.999 && exit; exec {Toolbox.Default.Require(Tool.Verilator)} \"$@\""
        );
        Assert.Contains("it was rebuilt", (await Run(cached: true)).Error!.Message);
    }

    [Fact]
    public void An_entry_that_is_damaged_or_half_made_is_not_used()
    {
        var (cache, key) = (new BuildCache(Work["cache"]), BuildCache.Key(["one"]));
        Work.Write($"cache/{key}/program", "left by a killed run");
        Assert.Null(cache.Find(key));
        var program = Work.Write("program", "whole");
        Parallel.For(0, 8, _ => cache.Store(key, [program]));
        Assert.Equal(Assert.Single(Directory.GetDirectories(Work["cache"])), cache.Find(key));
        Work.Write($"cache/{key}/program", "wrong");
        Assert.Null(cache.Find(key));
    }

    [Fact]
    public void The_oldest_entries_go_when_it_is_full_and_nothing_else_does()
    {
        var (cache, file, other) = (
            new BuildCache(Work["cache"], mostBytes: 2500),
            Work.Write("program", new string('x', 1000)),
            Work.Write("cache/notes/mine.txt", "mine")
        );
        foreach (var age in new[] { 3, 2, 1 })
        {
            cache.Store(BuildCache.Key([$"{age}"]), [file]);
            Directory.SetLastWriteTimeUtc(Work[$"cache/{BuildCache.Key([$"{age}"])}"], DateTime.UtcNow.AddDays(-age));
        }
        Assert.Equal([true, true, false], new[] { "1", "2", "3" }.Select(age => cache.Find(BuildCache.Key([age])) is not null));
        Assert.True(File.Exists(other));
    }
}
