using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Reference;

/// <summary>Aliases that each use the one before twice. Written out, the last would have tens of thousands of parts.</summary>
public class CostlyAliasTests : WorkspaceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_step_computes_them_anew(bool isFixed)
    {
        Assert.True(Work.Load(Doubling("")).HasCostlyAliases);
        Assert.Equal("32768 49152 0", Work.Simulate(Doubling(""), "x\n1\n2\n-1\n", isFixed));
    }

    [Theory]
    [InlineData("")]
    [InlineData(", arithmetic: exact")]
    [InlineData(", cycles_per_step: 3")]
    public async Task They_are_proved_and_an_overflow_in_them_is_seen(string settings)
    {
        var design = Work.Load(Doubling(settings));
        Assert.NotNull((await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 200 })).Is(Verdict.Pass).Numbers!.Overflow);
        (await TestFolder.ProveAsync(design)).Is(Verdict.Pass);
    }

    [Fact]
    public void Random_is_still_drawn_at_each_use() =>
        Assert.False(Work.Load(Doubling("").Replace("x + 1", "x + random()"), Purpose.Real).HasCostlyAliases);

    private static string Doubling(string settings) => SizedModels.Doubling(14, settings);
}
