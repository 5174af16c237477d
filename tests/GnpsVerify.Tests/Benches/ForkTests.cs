namespace GnpsVerify.Tests.Benches;

public class ForkTests : BenchTests
{
    [Fact]
    public async Task Watchers_forks_and_the_test_take_turns_in_a_fixed_order()
    {
        await using var dut = await Load(Adder).StartAsync();
        var turns = new List<string>();
        async Task NoteAsync(string name, int period, bool leavesThread)
        {
            while (dut.Cycle < 4)
            {
                await dut.TickAsync(period);
                if (leavesThread)
                    await Task.Delay(5);
                turns.Add($"{name}{dut.Cycle}");
            }
        }
        dut.Fork(() => NoteAsync("a", 2, leavesThread: true));
        dut.Fork(() => NoteAsync("b", 1, leavesThread: false));
        dut.EachCycle(() => turns.Add("w"));
        await NoteAsync("t", 2, leavesThread: true);
        Assert.Equal("w b1 w a2 b2 t2 w b3 w a4 b4 t4", string.Join(' ', turns));
        Assert.Empty((await dut.FinishAsync()).Warnings);
    }

    [Fact]
    public async Task A_fork_can_be_joined_by_the_test_and_by_another_fork()
    {
        await using var dut = await Load(Adder).StartAsync();
        var innerEnded = 0L;
        var outer = dut.Fork(async () =>
        {
            await dut.Fork(() => dut.Set("d", 1).WaitUntilAsync("q == 5", 10)).JoinAsync();
            innerEnded = dut.Cycle;
            await dut.ResetAsync(2);
            await dut.TickAsync(30_000);
        });
        await outer.JoinAsync();
        Assert.Equal((5, 30_007, 30_000 % 256), (innerEnded, dut.Cycle, dut.Read("q")));
    }

    [Fact]
    public async Task What_a_fork_throws_comes_out_of_the_tests_wait_and_fails_the_bench()
    {
        await using var dut = await Load(Adder).StartAsync();
        dut.Fork(async () =>
        {
            await dut.TickAsync(3);
            throw new FormatException("not as hoped");
        });
        await Assert.ThrowsAsync<FormatException>(() => dut.TickAsync(10));
        var result = await dut.FinishAsync();
        Assert.Equal(Outcome.Fail, result.Outcome);
        Assert.Contains("at cycle 3, a task of the bench threw: not as hoped", result.Report);
    }

    [Fact]
    public async Task A_fork_that_throws_after_the_last_wait_still_fails_the_bench()
    {
        await using var dut = await Load(Adder).StartAsync();
        await dut.TickAsync();
        dut.Fork(() => throw new FormatException());
        Assert.Equal(Outcome.Fail, (await dut.FinishAsync()).Outcome);
    }

    [Fact]
    public async Task A_fork_that_is_still_waiting_is_cancelled_with_a_warning()
    {
        await using var dut = await Load(Adder).StartAsync();
        var wasCancelled = false;
        dut.Fork(async () => wasCancelled = await Record.ExceptionAsync(() => dut.TickAsync(100)) is OperationCanceledException);
        await dut.TickAsync();
        Assert.Contains("1 forked task still waiting [task-unfinished]", Assert.Single((await dut.FinishAsync()).Warnings));
        Assert.True(wasCancelled);
    }

    [Fact]
    public async Task A_fork_that_never_comes_back_is_an_error_and_no_hang()
    {
        await using var dut = await Load(Adder).StartAsync(options: new CheckOptions { Timeout = TimeSpan.FromSeconds(4) });
        dut.Fork(async () =>
        {
            await dut.TickAsync();
            await new TaskCompletionSource().Task;
        });
        Assert.Contains("use WaitUntilAsync", (await Assert.ThrowsAsync<TimeoutException>(() => dut.TickAsync(2))).Message);
        Assert.Equal(Outcome.Fail, (await dut.FinishAsync()).Outcome);
    }

    [Fact]
    public async Task A_second_wait_of_the_test_is_refused()
    {
        await using var dut = await Load(Adder).StartAsync();
        var endless = dut.TickAsync(long.MaxValue);
        Assert.Contains("use Fork", (await Assert.ThrowsAsync<InvalidOperationException>(() => dut.TickAsync())).Message);
        await dut.DisposeAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless);
    }
}
