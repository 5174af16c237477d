using CliWrap;
using CliWrap.Buffered;
using GnpsVerify.Backends;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Lowering;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Solving;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Checking;

/// <summary>An import with a stream, in the model alone.</summary>
public class StreamedImportTests : WorkspaceTests
{
    internal const string Leaf = """
        module: {arithmetic: exact, real_encoding: u4, types: {twice: u5}}
        aliases: {twice: 2 * i}
        cells: [{contents: [i = 2, o = 0], input: [i], output: [o, twice]}]
        rules: [i => o]
        """;

    // It has all that a handshake must hold still: an alias, that of an import, and a condition on the inputs.
    internal const string Slow = """
        module:
          arithmetic: exact
          real_encoding: u4
          types: {gap: s6, twice: u5}
          enable: x != 1
          cycles_per_step: 3
          stream: {in: {valid: go, ready: free}, out: {valid: full, ready: take, when: x != 2 && l.i != 5}}
        aliases: {gap: y - x}
        imports: [{module: leaf.yaml, as: l, check_properties: true, connections: {i: y, twice: twice}}]
        cells: [{contents: [x = 3, y = 1, twice = 0], input: [x], output: [y, gap, twice]}]
        rules: ["mod(x + l.o, 16) => y"]

        """;

    internal const string Top = """
        module: {arithmetic: exact, real_encoding: u4, types: {go: u1, take: u1, free: u1, full: u1, gap: s6, twice: u5}}
        imports:
          - module: slow.yaml
            as: s
            check_properties: true
            connections: {x: x, go: go, take: take, free: free, full: full, y: y, gap: gap, twice: twice}
        cells:
          - contents: [x = 0, go = 0, take = 0, free = 0, full = 0, y = 0, gap = 0, twice = 0]
            input: [x, go, take]
            output: [free, full, y, gap, twice]

        """;

    public StreamedImportTests()
    {
        Work.Write("leaf.yaml", Leaf);
        Work.Write("slow.yaml", Slow);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Both_arithmetics_and_Python_keep_the_time_of_the_handshake(int cycles)
    {
        Work.Write("slow.yaml", Slow.With("cycles_per_step: 3", $"cycles_per_step: {cycles}"));
        var edges = Edges(new SplitMix(cycles), 400);
        var table = string.Join('\n', edges.Select(edge => string.Join(',', edge)).Prepend("x,go,take")) + "\n";
        var expected = string.Join(' ', Timed(edges, cycles).Select(edge => edge.Row));
        Assert.Equal(expected, Work.Simulate(Top, table));
        Assert.Equal(expected, Work.Simulate(Top, table, isFixed: false));
        await Work.ExpectAsync(0, "transform", "model.yaml", "-t", "python");
        var python = await (PipeSource.FromString(table) | Work.Command("python3", "model.py")).ExecuteBufferedAsync();
        Assert.Equal(expected, string.Join(' ', python.StandardOutput.Split('\n')[1..^1].Select(line => line.Split(',', 2)[1])));
    }

    [Fact]
    public void The_compiled_machines_take_the_same_steps()
    {
        var design = Work.Load(Top);
        var (interpreted, compiled, real) = (
            new FixedInterpreter(design),
            new CompiledFixedMachine(design, Noted.Overflow),
            new RealMachine(design)
        );
        real.Compile();
        foreach (var edge in Edges(new SplitMix(1), 300))
        {
            new StimulusRow(edge).PlayOn(interpreted);
            new StimulusRow(edge).PlayOn(compiled);
            foreach (var input in design.Inputs)
                real.State[input.Index] = interpreted.State[input.Index];
            real.Run(1);
            Assert.Equal(interpreted.State, compiled.State);
            Assert.All(design.Registers, register => Assert.Equal(interpreted.State[register.Index], real.State[register.Index]));
        }
        Assert.False(interpreted.Overflowed);
    }

    [Fact]
    public void Coverage_has_the_written_rules_and_comparisons_and_no_others()
    {
        static List<string> Points(Design design) => [.. Point.AllOf(design).Select(point => point.Described().Text.Split(" (in ")[0])];

        Assert.Equal(Points(DesignLoader.Load(Work["slow.yaml"], Purpose.Hardware)), Points(Work.Load(Top)));
    }

    [Fact]
    public void Its_held_output_may_come_back_to_its_own_input()
    {
        Work.Write("slow.yaml", Slow.With("cycles_per_step: 3", "cycles_per_step: 1"));
        Assert.Equal("1,0,2,0,4 1,1,5,1,10", Work.Simulate(Top.With("{x: x,", "{x: s.twice,"), "x,go,take\n0,1,1\n0,1,1\n"));
        Assert.Contains("cycle", Work.Codes(Top.With("take: take", "take: s.free")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Its_properties_have_the_verdicts_that_they_have_in_a_root_with_the_same_steps(int cycles)
    {
        var random = new SplitMix(cycles);
        var (alone, top) = WithRandomProperties(random, cycles, count: 100);
        var seen = new HashSet<PropertyVerdict>();
        for (var run = 0; run < 20; run++)
        {
            var edges = Edges(random, 1 + random.Below(60));
            var timed = Timed(edges, cycles);
            var stepRows = timed.Index().Where(edge => edge.Item.Step is not null).Select(edge => edge.Index + 1L).Prepend(0).ToList();
            long? InCycles(long? step) => step is null ? null : stepRows[(int)step];
            var expected = Judged(alone, timed.Select(edge => edge.Step).OfType<long>().Select(x => new[] { x }));
            var actual = Judged(top, edges);
            Assert.Equal(
                expected.Select(result => ($"s.{result.Id}", result.Verdict, result.Triggers)),
                actual.Select(result => (result.Id, result.Verdict, result.Triggers))
            );
            Assert.All(expected.Zip(actual).Where(pair => pair.First.OpenAtEnd is null), pair =>
                Assert.Equal((InCycles(pair.First.Row), InCycles(pair.First.TriggerRow)), (pair.Second.Row, pair.Second.TriggerRow))
            );
            seen.UnionWith(expected.Select(result => result.Verdict));
        }
        Assert.Superset(new HashSet<PropertyVerdict> { PropertyVerdict.Pass, PropertyVerdict.Fail, PropertyVerdict.Pending }, seen);
    }

    [Theory]
    [InlineData("when: x == 7, then: prev(x) == 7, after: 1", false)]
    [InlineData("when: x == 7, then: x == 7, after: 1", true)]
    [InlineData("always: l.o == l.i, from_step: 1", false)]
    [InlineData("always: l.o == l.i", true)]
    [InlineData("eventually: l.o == l.i, within: [0, 1]", false)]
    [InlineData("eventually: l.o == l.i", true)]
    public async Task The_solvers_count_its_steps_too(string property, bool canFail)
    {
        Work.Write("slow.yaml", Slow + $"verification: {{properties: [{{id: p, {property}}}]}}");
        var design = Work.Load(Top);
        var model = new ModelSystem(design);
        var bad = model.MonitorOnOwnSteps(design, design.Properties[0]);
        var check = await KnownRanges.DecideAsync(model, design, bad, new Solver(new(), default), new Budget(TimeSpan.FromSeconds(60)));
        Assert.Equal(canFail ? Satisfiability.Satisfiable : Satisfiability.Unsatisfiable, check.Answer);
    }

    [Fact]
    public async Task A_log_cannot_tell_its_steps()
    {
        Work.Write("slow.yaml", Slow + "verification: {properties: [{id: p, always: y < 9}]}");
        Work.Load(Top);
        Work.Write("log.csv", "s.y\n1\n");
        Assert.Contains("a log does not tell", await Work.ExpectAsync(2, "monitor", "model.yaml", "--trace", "log.csv"));
    }

    [Theory]
    [InlineData("1,1,0,0", true)]
    [InlineData("1,0,0,1", false)]
    public async Task An_offer_in_mid_step_that_no_ready_holds_off_is_a_warning(string offers, bool isLost)
    {
        Work.Write("slow.yaml", Slow.With(", ready: free", ""));
        Work.Load(Top.With(" free: free,", ""));
        Work.Write("in.csv", "x,go,take\n" + string.Concat(offers.Split(',').Select(go => $"4,{go},1\n")));
        Assert.Equal(isLost, (await Work.ExpectAsync(0, "sim", "model.yaml", "in.csv")).Contains("at step 2, 's.go' came while"));
        Assert.Equal(isLost, (await Work.ExpectAsync(0, "sim", "model.yaml", "in.csv", "--fixed")).Contains("[lost-sample]"));
    }

    [Theory]
    [InlineData("stream: axis", "the root has one")]
    [InlineData("cycles_per_step: 2", "a step of the root takes several clock cycles")]
    [InlineData("cycles_per_step: auto", "a step of the root takes several clock cycles")]
    public void It_cannot_lie_below_a_root_that_takes_its_time(string setting, string cause) =>
        Assert.Contains(
            $"'s' cannot have a stream, since {cause}",
            Work.Messages(Top.With("module: {", $"module: {{{setting}, "), Purpose.Real)
        );

    [Fact]
    public void Nothing_within_it_has_a_stream_or_is_an_external()
    {
        Work.Write("leaf.yaml", Leaf.With("module: {", "module: {stream: axis, "));
        Assert.Contains("'s.l' cannot have a stream, since it lies within 's'", Work.Messages(Top, Purpose.Real));
        Work.Write("leaf.yaml", Leaf + "\nexternals: [{as: e, schema: {name: e, ports: []}}]");
        Assert.Contains("since the external 'e' works on every clock cycle", Work.Messages(Top));
    }

    [Theory]
    [InlineData("gap: y - x", "gap: y - random()", "depends on random()")]
    [InlineData("output: [y,", "output: [x, y,", "it is also an input")]
    public void An_output_that_could_not_hold_still_is_refused(string old, string replacement, string cause)
    {
        Work.Write("slow.yaml", Slow.With(old, replacement));
        Assert.Contains(cause, Work.Messages(Top, Purpose.Real));
    }

    [Theory]
    [InlineData("x != 2 &&", "1 / (x - 4) > 0 &&", "the stream (in s) failed")]
    [InlineData("gap: y - x", "gap: y / (x - 4)", "the output 's.gap' failed")]
    public void A_division_by_zero_in_what_it_holds_is_named(string old, string replacement, string message)
    {
        Work.Write("slow.yaml", Slow.With("cycles_per_step: 3", "cycles_per_step: 1").With(old, replacement));
        Assert.Contains(message, Assert.Throws<InputException>(() => Work.Simulate(Top, "x,go,take\n4,1,1\n", isFixed: false)).Message);
    }

    [Fact]
    public void What_knows_no_handshake_refuses_it()
    {
        var design = Work.Load(Top + "verification: {properties: [{id: p, always: y < 9}]}");
        Assert.Equal(Code.NotHardware, Assert.Throws<InputException>(() => SvaEmitter.Emit(design, _ => { })).Diagnostics[0].Code);
        Assert.Equal(Code.Usage, Assert.Throws<InputException>(() => new RealMachine(design, ImportTiming.SameStep)).Diagnostics[0].Code);
    }

    [Theory]
    [InlineData("enable: x == 1, cycles_per_step: 4", true)]
    [InlineData("enable: x == 1", false)]
    [InlineData("enable: n < 9, cycles_per_step: 4", false)]
    [InlineData("enable: x == 1, cycles_per_step: 4, stream: axis", false)]
    public void A_long_step_that_can_miss_its_enable_is_a_warning(string settings, bool isWarned) =>
        Assert.Equal(
            isWarned,
            Work.Codes($"module: {{{settings}}}\ncells: [{{contents: [x = 0, n = 0], input: [x], output: [n]}}]\nrules: [n + x => n]")
                .Contains("missed-enable")
        );

    private static List<long[]> Edges(SplitMix random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new long[] { random.Below(8), random.Below(2), random.Below(2) })];

    // The handshake and the two models, worked out without the product. A step is given by its input.
    private static List<(string Row, long? Step)> Timed(List<long[]> edges, int cycles)
    {
        var rows = new List<(string, long?)>();
        long left = 0,
            sampled = 0,
            last = 3,
            y = 1,
            o = 0;
        var full = false;
        foreach (var edge in edges)
        {
            bool IsReady() => left == 0 && (!full || edge[2] == 1);
            if (edge[1] == 1 && IsReady())
            {
                sampled = edge[0];
                left = cycles;
            }
            full &= edge[2] == 0;
            var takesEffect = left > 0 && --left == 0;
            if (takesEffect)
            {
                last = sampled;
                full = last != 2 && y != 5;
                (y, o) = (last == 1 ? y : (last + o) % 16, y);
            }
            rows.Add(($"{(IsReady() ? 1 : 0)},{(full ? 1 : 0)},{y},{y - last},{2 * y}", takesEffect ? last : null));
        }
        return rows;
    }

    private static List<PropertyResult> Judged(Design design, IEnumerable<long[]> inputs)
    {
        var model = new FixedInterpreter(design);
        var watch = new PropertyWatch(model, default);
        ModelAlone.Run(model, [.. inputs.Select(values => new StimulusRow(values))], watch, default);
        return watch.Results(isComplete: true);
    }

    private (Design Alone, Design Top) WithRandomProperties(SplitMix random, int cycles, int count)
    {
        string Number(string[] names) => random.OneIn(3) ? $"prev({Number(names)})" : random.Pick(names);
        string Section(params string[] names)
        {
            string Condition() => $"'{Number(names)} {random.Pick(["==", "!=", "!=", "<", ">="])} {random.Below(10)}'";
            string Kind() =>
                random.Pick([
                    $"always: {Condition()}",
                    $"cover: {Condition()}",
                    $"eventually: {Condition()}, within: [1, 2]",
                    $"when: {Condition()}, then_always: {Condition()}",
                    $"when: {Condition()}, then: {Condition()}, within: [1, 3]",
                ]);
            var properties = Enumerable.Range(0, count).Select(number => $"{{id: n{number}, from_step: {random.Below(3)}, {Kind()}}}");
            return $"\nverification: {{trace_semantics: weak, properties: [{string.Join(", ", properties)}]}}";
        }

        Work.Write("leaf.yaml", Leaf + Section("i", "o", "twice"));
        var slow =
            Slow.With("cycles_per_step: 3", $"cycles_per_step: {cycles}") + Section("x", "y", "gap", "top.x", "l.i", "l.twice", "x * y");
        return (DesignLoader.Load(Work.Write("slow.yaml", slow), Purpose.Hardware), Work.Load(Top));
    }
}
