using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Checking;

public class RandomModelTests
{
    public static TheoryData<int> FirstSeeds => [.. Enumerable.Range(1, 4)];

    public static TheoryData<int> FurtherSeeds => [.. Enumerable.Range(5, 26)];

    [Theory]
    [MemberData(nameof(FirstSeeds))]
    public async Task A_random_model_matches_its_RTL(int seed) =>
        Assert.Null(await Fuzzer.FaultAsync(seed, onVerilator: false, byProof: false));

    // The search of this one jumps to a state that it has reached, in which a slow import is in mid-step.
    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_directed_run_lands_only_between_the_steps_of_an_import() =>
        Assert.Null(await Fuzzer.FaultAsync(1297, onVerilator: false, byProof: false));

    [Theory]
    [Trait("Speed", "slow")]
    [MemberData(nameof(FurtherSeeds))]
    public async Task So_do_many_more_and_some_on_Verilator_or_by_proof(int seed) =>
        Assert.Null(await Fuzzer.FaultAsync(seed, onVerilator: seed % 10 == 0, byProof: seed % 10 == 5));
}

public class MutationTests
{
    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_sample_of_mutants_is_caught_or_proved_equivalent()
    {
        var all = MutationTester.Plain().ToList();
        Assert.True(all.Count >= 300);
        var fates = new List<Fate>();
        // One of them takes the solver about a minute, and the machine's speed must not decide this test.
        foreach (var (design, mutant) in all.Where((_, index) => index % 23 == 0))
            fates.Add((await MutationTester.TryAsync(design, mutant, TimeSpan.FromMinutes(10))).Fate);
        Assert.DoesNotContain(Fate.Unsettled, fates);
        Assert.InRange(fates.Count(fate => fate == Fate.CaughtByProof), 0, 1);
        Assert.True(fates.Count(fate => fate == Fate.Caught) > fates.Count / 2);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task So_is_a_sample_of_those_of_schedules()
    {
        var fates = new List<Fate>();
        foreach (var (design, mutant) in MutationTester.Scheduled().Where((_, index) => index % 47 == 0))
            fates.Add((await MutationTester.TryAsync(design, mutant)).Fate);
        Assert.All(fates, fate => Assert.True(fate is Fate.Caught or Fate.Equivalent, $"{fate}"));
        Assert.True(fates.Count(fate => fate == Fate.Caught) >= 6);
    }
}
