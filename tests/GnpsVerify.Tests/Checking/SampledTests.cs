using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Checking;

public class RandomModelTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_random_model_matches_its_RTL(int seed) =>
        Assert.Null(await Fuzzer.FaultAsync(seed, onVerilator: seed % 10 == 0, byProof: seed % 10 == 5));
}

public class MutationTests
{
    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_sample_of_mutants_is_caught_or_proved_equivalent()
    {
        var all = MutationTester.All().ToList();
        Assert.True(all.Count >= 300);
        var fates = new List<Fate>();
        foreach (var (design, mutant) in all.Where((_, index) => index % 23 == 0))
            fates.Add((await MutationTester.TryAsync(design, mutant)).Fate);
        Assert.DoesNotContain(Fate.Unsettled, fates);
        Assert.InRange(fates.Count(fate => fate == Fate.CaughtByProof), 0, 1);
        Assert.True(fates.Count(fate => fate == Fate.Caught) > fates.Count / 2);
    }
}
