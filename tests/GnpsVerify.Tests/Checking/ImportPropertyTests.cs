using GnpsVerify.Backends;
using GnpsVerify.Checking.Watching;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Checking;

public class ImportPropertyTests : WorkspaceTests
{
    // Its output 'twice' follows its input within a step.
    private const string Leaf = """
        module: {arithmetic: exact, real_encoding: u4, types: {twice: u5}}
        aliases: {twice: 2 * i}
        cells: [{contents: [i = 2, o = 0], input: [i], output: [o, twice]}]
        rules: [i => o]

        """;

    private const string Part = """
        module: {real_encoding: u4, enable: x != 1}
        constants: {LIMIT: 9}
        imports: [{module: leaf.yaml, as: l, check_properties: true, connections: {i: x}}]
        cells: [{contents: [x = 3, y = 1], input: [x], output: [y]}]
        rules: [x + l.o => y]

        """;

    // It passes on its input of the step before, which is not what the connection shows on a row.
    private const string Top = """
        module: {arithmetic: exact, real_encoding: u4}
        imports: [{module: part.yaml, as: p, check_properties: true, connections: {x: last}}]
        cells: [{contents: [d = 0, last = 5, z = 0], input: [d], output: [z]}]
        rules: [d => last, p.y => z]

        """;

    public ImportPropertyTests() => Work.Write("leaf.yaml", Leaf);

    [Fact]
    public void They_have_the_verdicts_that_they_have_in_a_root_with_the_same_inputs()
    {
        var random = new SplitMix(1);
        string Number() =>
            random.OneIn(3) ? $"prev({Number()})" : random.Pick(["x", "y", "top.x", "x + y", "l.i", "l.o", "l.twice", "x * y"]);
        string Condition() => $"'{Number()} {random.Pick(["==", "!=", "!=", "<", ">="])} {random.Below(16)}'";
        string Any(int number) =>
            $"{{id: n{number}, {random.Pick([$"always: {Condition()}", $"cover: {Condition()}", $"when: {Condition()}, then: {Condition()}, within: [1, 3]"])}}}";
        var part = DesignLoader.Load(
            WritePart(string.Join(", ", Enumerable.Range(0, 100).Select(Any)), "trace_semantics: weak, "),
            Purpose.Hardware
        );
        var top = Work.Load(Top);
        var seen = new HashSet<PropertyVerdict>();
        for (var run = 0; run < 20; run++)
        {
            var inputs = Enumerable.Range(0, 1 + random.Below(12)).Select(_ => (long)random.Below(16)).ToList();
            var alone = Judged(part, inputs.Prepend(5).SkipLast(1));
            Assert.Equal(alone.Select(result => result with { Id = $"p.{result.Id}" }), Judged(top, inputs));
            seen.UnionWith(alone.Select(result => result.Verdict));
        }
        Assert.Superset(
            new HashSet<PropertyVerdict> { PropertyVerdict.Pass, PropertyVerdict.Fail, PropertyVerdict.Pending, PropertyVerdict.Covered },
            seen
        );
    }

    [Fact]
    public async Task Each_instance_has_its_own_constants()
    {
        WritePart("{id: small, always: x < LIMIT}");
        var design = Work.Load(
            Top.With("}}]", "}}, {module: part.yaml, as: q, check_properties: true, constants: {LIMIT: 15}, connections: {x: last}}]")
                + "verification: {environment: {d: {range: [0, 12]}}}"
        );
        var run = await TestFolder.VerifyAsync(design, new RunSettings { Cycles = 100, Shrink = false });
        Assert.Equal(["p.small Fail", "q.small Pass"], run.Is(Verdict.Fail).Properties.Select(result => $"{result.Id} {result.Verdict}"));
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_proof_assumes_only_the_roots_environment()
    {
        WritePart(
            "{id: small, always: x < 9}, {id: passed, always: x < 13}, {id: direct, always: l.twice / 2 == x || x > 7}",
            "environment: {x: {range: [0, 8]}}, "
        );
        var run = await TestFolder.ProveAsync(Work.Load(Top + "verification: {environment: {d: {range: [0, 12]}}}"));
        Assert.Equal(
            [PropertyVerdict.Fail, PropertyVerdict.Proved, PropertyVerdict.Proved],
            run.Properties.Select(result => result.Verdict)
        );
    }

    [Theory]
    [InlineData("true", "true", "p.own p.l.deep", null)]
    [InlineData("true", "false", "p.own", "the properties of the import leaf.yaml")]
    [InlineData("false", "true", "", "the properties of the import part.yaml, the properties of the import leaf.yaml")]
    public void Each_import_on_the_way_must_ask(string outer, string inner, string ids, string? passedOver)
    {
        Work.Write("leaf.yaml", Leaf + "verification: {properties: [{id: deep, always: o < 9}]}");
        Work.Write("part.yaml", Part.With("true", inner) + "verification: {properties: [{id: own, always: y < 9}]}");
        var design = Work.Load(Top.With("true", outer));
        Assert.Equal(ids, string.Join(' ', design.Properties.Select(property => property.Id)));
        var warning = UncheckedPart.Warning(design, isMonitor: false).SingleOrDefault();
        Assert.Equal(passedOver, warning?.Message["passed over: ".Length..]);
        Assert.Equal(passedOver is not null, $"{warning}".Contains("check_properties: true"));
        Assert.Equal(
            ids,
            string.Join(
                ' ',
                Btor2Emitter
                    .Emit(design, _ => { })
                    .Text.Split('\n')
                    .Where(line => line.Contains(" bad "))
                    .Select(line => line.Split(' ')[^1])
            )
        );
    }

    [Fact]
    public void The_warning_names_the_instance_if_another_of_its_file_is_checked()
    {
        WritePart("{id: small, always: x < 9}");
        var design = Work.Load(Top.With("}}]", "}}, {module: part.yaml, as: q, connections: {x: d}}]"));
        Assert.EndsWith("part.yaml as 'q'", UncheckedPart.Warning(design, isMonitor: false)[0].Message);
    }

    [Theory]
    [InlineData("check_properties: true", "", 0)]
    [InlineData("check_properties: true", ", deadline: 2", 4)]
    [InlineData("check_properties: false", ", deadline: 2", 0)]
    [InlineData("check_propertes: true", "", 4)]
    [Trait("Speed", "slow")]
    public async Task A_check_that_was_not_read_leaves_the_run_undecided(string key, string stray, int exitCode)
    {
        WritePart($"{{id: fine, always: x <= 15{stray}}}");
        Work.Load(Top.With("check_properties: true", key));
        await Work.ExpectAsync(exitCode, "model.yaml", "--cycles", "20", "--sim", "icarus");
    }

    [Fact]
    public void An_id_cannot_be_that_of_an_imports_property()
    {
        WritePart("{id: small, always: x < 9}");
        Assert.Contains("duplicate-name", Work.Codes(Top + "verification: {properties: [{id: p.small, always: z < 9}]}"));
    }

    [Theory]
    [InlineData("--fixed")]
    [InlineData("--import-timing", "registered")]
    [InlineData("--import-timing", "same-step")]
    [InlineData("--import-timing", "tenncell")]
    public async Task The_monitor_gives_each_instance_what_it_was_passed(params string[] flags)
    {
        Work.Write("leaf.yaml", Leaf + "verification: {properties: [{id: copies, always: o == i, from_step: 1}]}");
        Work.Write("part.yaml", Part.With("{i: x}", "{i: y}") + "verification: {properties: [{id: no_four, never: prev(x) == 4}]}");
        Work.Load(Top);
        Work.Write("in.csv", "d\n2\n4\n0\n0\n0\n");
        var said = await Work.ExpectAsync(1, ["monitor", "model.yaml", "--input", "in.csv", .. flags]);
        Assert.Contains("p.no_four: fails at row 4", said);
        Assert.Contains("p.l.copies: holds", said);
    }

    [Fact]
    public async Task A_log_has_their_names_under_the_instances()
    {
        WritePart("{id: rises, always: y >= prev(y)}");
        Work.Load(Top);
        Work.Write("log.csv", "y,p.y\n3,1\n2,2\n1,0\n");
        Assert.Contains("p.rises: fails at row 2", await Work.ExpectAsync(1, "monitor", "model.yaml", "--trace", "log.csv"));
    }

    private static List<PropertyResult> Judged(Design design, IEnumerable<long> inputs)
    {
        var model = new FixedInterpreter(design);
        var watch = new PropertyWatch(model, default);
        ModelAlone.Run(model, [.. inputs.Select(value => new StimulusRow([value]))], watch, default);
        return watch.Results(isComplete: true);
    }

    private string WritePart(string properties, string settings = "") =>
        Work.Write("part.yaml", Part + $"verification: {{{settings}properties: [{properties}]}}");
}
