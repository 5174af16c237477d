using GnpsVerify.Diagnostics;
using GnpsVerify.Editor;
using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Numbers;
using static GnpsVerify.Tests.Editor.LanguageServerTests;

namespace GnpsVerify.Tests.Editor;

[Trait("Needs", "nothing")]
public class NameTests : WorkspaceTests
{
    public NameTests() => Work.Write("sensor.yaml", Sensor);

    [Theory]
    [InlineData("rules:", "ru^\nrules:", "rules module", "heat")]
    [InlineData("rules:", "module:\n  name: a\n  zer^\nrules:", "zero_reset_mode", "rules")]
    [InlineData("rules:", "module: {arithmetic: {rounding: ^\nrules:", "nearest_even", "exact")]
    [InlineData("rules:", "module: {types: {heat: ^\nrules:", "u1 s16 Q16.16", "heat")]
    [InlineData("    input:", "    ^\n    input:", "output", "heat")]
    [InlineData("[heat]", "[heat, m^", "mode", "LOW")]
    [InlineData("1 -> heat", "min(he^", "heat LOW probe clamp control", "guard ON")]
    [InlineData("1 -> heat", "pr^ -> heat", "probe", "prev")]
    [InlineData("{environment:", "{properties: [{id: p, always: pr^}], environment:", "prev probe", "rules")]
    [InlineData("    as: probe", "    as: probe\n    ch^", "check_properties", "heat")]
    [InlineData("control.ON", "control.^", "ON OFF", "heat")]
    [InlineData("| OFF ->", "| O^ ->", "OFF heat", "raw")]
    [InlineData("{raw: reading}", "{^", "raw level", "reading")]
    [InlineData("{raw: reading}", "{raw: ^}", "reading", "raw")]
    [InlineData("{reading: {", "{^: {", "reading", "heat")]
    [InlineData("1 -> heat", "1 -> x${^", "N", "heat")]
    [InlineData("1 -> heat", "1 -> ^", "heat mode", "LOW clamp probe")]
    [InlineData("rules:", "externals:\n  - as: u\n    connections: {^\nrules:", "", "header schema as")]
    [InlineData("rules:", "externals:\n  u:\n    ^\nrules:", "header connections", "heat")]
    [InlineData("1 -> heat", "1 -> heat # he^", "", "heat")]
    [InlineData("  - heat * 0", "  - repeat:\n      ^\n  - heat * 0", "var range body", "heat")]
    public void Completion_offers_what_fits_the_place(string before, string after, string offered, string notOffered)
    {
        var (snapshot, file, line, column) = At(Heater.Replace(before, after));
        var offers = new Completions(snapshot, file, line, column).Find().Select(offer => offer.Text).ToHashSet();
        Assert.Subset(offers, offered.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet());
        Assert.Empty(offers.Intersect(notOffered.Split(' ')));
    }

    [Theory]
    [InlineData("rules: [z^]", "z0 z1", "z${i}")]
    [InlineData("rules:\n  - repeat:\n      var: i\n      range: [0, 1]\n      body:\n        - z^", "z${i} z0", "i")]
    [InlineData("rules:\n  - repeat:\n      var: k\n      range: [0, 1]\n      body:\n        - z^", "z0", "z${i}")]
    [InlineData("rules:\n  - repeat: {var: k, range: [0, 1], body: [1 -> z0]}\n  - z${^", "N", "k")]
    [InlineData("rules:\n  - repeat: {var: k, range: [0, 1], body: [\"z${^", "k N", "i")]
    [InlineData("module: {reset: rst_n}\nexternals:\n  - as: u\n    connections: {r: top.^}", "clk rst_n z0", "rst")]
    [InlineData("rules: [top.^]", "z0", "clk")]
    public void Completion_knows_the_repeats_and_the_clocking(string rest, string offered, string notOffered)
    {
        var (snapshot, file, line, column) = At(
            "constants: {N: 1}\ncells: [{contents: [{repeat: {var: i, range: [0, N], body: ['z${i} = 0']}}], input: [z0]}]\n" + rest
        );
        var offers = new Completions(snapshot, file, line, column).Find().Select(offer => offer.Text).ToHashSet();
        Assert.Subset(offers, offered.Split(' ').ToHashSet());
        Assert.DoesNotContain(notOffered, offers);
    }

    [Theory]
    [InlineData("imports: [{module: ^", "parts/ sensor.yaml")]
    [InlineData("imports:\n  - module: parts/in^", "inner.yml")]
    [InlineData("module: {include: [none/^", "")]
    [InlineData("imports: [{module: sensor.^", "")]
    public void Completion_offers_the_models_and_folders_that_a_path_can_go_on_with(string marked, string offered)
    {
        foreach (var name in new[] { "model.yaml", "sensor.yaml", "sensor.tb.yaml", "notes.txt", "parts/inner.yml", ".git/a.yaml" })
            Work.Write(name, Sensor);
        var (snapshot, file, line, column) = At($"cells: []\n{marked}");
        var offers = new Completions(snapshot, file, line, column).Find().Where(offer => offer.Kind != OfferKind.Key);
        Assert.Equal(offered, string.Join(' ', offers.Select(offer => offer.Text)));
    }

    [Fact]
    public void The_variable_of_a_repeat_is_renamed_within_that_repeat_only()
    {
        var places = Rename(
            """
            cells: [{contents: [{repeat: {var: i, range: [0, 2], body: ['x${i} = 0']}}]}]
            rules:
              - repeat:
                  var: ^i
                  range: [1, 2]
                  body: [{repeat: {var: j, range: [0, i], body: ['x${j} -> x${i - 1}']}}]
            """,
            "k"
        );
        Assert.Equal([(4L, 12), (6L, 43), (6L, 67)], places.Select(span => (span.Line, span.Column)).Order());
    }

    [Theory]
    [InlineData("cells: [{contents: [k = 0, '^d[2] = 0'], output: [d]}]\nrules: ['d[k] + d_1 => d[0]']", 5)]
    [InlineData("constants: {^i: 1}\ncells: [{contents: [y = 0]}]\nrules: ['sum(i, 0, 3, i) + i => y']", 2)]
    [InlineData("constants: {^N: 2}\ncells: [{contents: [{name: 'd[N]', value: 0}]}]", 2)]
    [InlineData("module: {types: {c: u2}}\naliases: {^c: y > 0}\ncells: [{contents: [y = 0], output: [c]}]", 3)]
    [InlineData("imports: [{module: gain.yaml, as: u, constants: {^K: 2}}]", 3)]
    [InlineData("cells: [{contents: [^prev = 0]}]\nverification: {properties: [{id: p, always: prev == prev(prev(prev))}]}", 3)]
    public void Arrays_sums_aliases_and_the_constants_of_imports_are_renamed_whole(string marked, int places)
    {
        Work.Write("gain.yaml", "constants: {K: 1}\ncells: [{contents: [y = K], output: [y]}]");
        Assert.Equal(places, Rename(marked, "other").Count);
    }

    [Fact]
    public void An_anchor_is_no_part_of_the_text_after_it() =>
        Assert.Equal([21, 12, 21], Rename("cells: [{contents: [^a = 0]}]\nrules: [&a a + 1 -> a]", "b").Select(span => span.Column));

    [Theory]
    [InlineData("as: ^probe", 3)]
    [InlineData("name: ^control", 2)]
    [InlineData("- ^ON:", 3)]
    [InlineData("{^raw:", 4)]
    [InlineData("variable: ^mode", 5)]
    public void A_name_of_each_kind_can_be_renamed(string marked, int places) =>
        Assert.Equal(places, Rename(Heater.Replace(marked.Replace("^", ""), marked), "other").Count);

    [Theory]
    [InlineData("cells: [{contents: [^a = 0]}]", "2b", "cannot be a name")]
    [InlineData(
        "cells: [{contents: [^a = 0], input: [a]}]\nrules: [{repeat: {var: i, range: [0, 0], body: ['${i} -> a']}}]\nconstants: {K: 1}",
        "K",
        "already declared"
    )]
    [InlineData(
        "cells: [{contents: [^x0 = 0, x1 = 0]}]\nrules: [{repeat: {var: i, range: [1, 1], body: ['x${i - 1} -> x1']}}]",
        "y",
        "unknown name 'x0'"
    )]
    [InlineData(
        "cells: [{contents: [{repeat: {var: i, range: [0, 1], body: ['x${i} = 0']}}]}]\nrules: [^x0 -> x1]",
        "y",
        "that a repeat makes"
    )]
    [InlineData(
        "imports: [{module: sensor.yaml, as: u}]\ncells: [{contents: [^level = 0], output: [level]}]",
        "other",
        "would change what"
    )]
    [InlineData(
        "externals: [{as: u, schema: {name: u, ports: [{name: q, dir: output}]}, connections: {^q: a}}]\ncells: [{contents: [a = 0]}]",
        "p",
        "in the external's RTL"
    )]
    [InlineData("cells: [{contents: [^a = 0], output: [a]}]\nrules: [a + 1 -> a]", "clk", "not possible in hardware")]
    [InlineData(
        "constants: {N: 1}\ncells: [{contents: [{repeat: {var: ^i, range: [0, 1], body: ['x${i} = N']}}]}]",
        "N",
        "already declared"
    )]
    public void A_rename_that_would_break_something_is_refused(string marked, string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Rename(marked, name)).Message);

    [Fact]
    public void A_fragment_shares_the_names_and_the_errors_of_its_model()
    {
        Work.Write("whole.yaml", "module: {include: [model.yaml]}\ncells: [{contents: [a = 0]}]");
        var (snapshot, file, line, column) = At("rules: [^a + b -> a]");
        Assert.Equal(3, snapshot.MentionsOf(snapshot.MentionAt(file.Path, line, column)!.Symbol, file.Path).Count);
        Assert.Equal("unknown name 'b'", Assert.Single(snapshot.CheckOf(snapshot.OwnerOf(file.Path)).Errors).Message);
    }

    [Fact]
    public void Every_name_of_every_example_is_known_and_can_be_described()
    {
        var snapshot = new Snapshot(new FileStore(new Workspace()));
        foreach (var path in YamlFilesIn(Repository.PathOf("hdl")).Concat(YamlFilesIn(Repository.PathOf("testbenches"))))
        {
            var written = snapshot[path]!
                .Places.Where(entry => entry.Role is Role.Expression or Role.Names or Role.PinName or Role.InputName)
                .Select(entry => entry.Place.Scalar);
            var names = written.SelectMany(
                scalar => Words.In(scalar.Text).Where(word => word.Text is not (['$', ..] or "true" or "false" or "top.clk" or "top.rst")),
                (scalar, word) => scalar.SpanOf(word.Start + word.Text.Length - 1, word.Start + word.Text.Length)
            );
            Assert.All(names, name => Assert.Contains(snapshot.MentionsIn(path), mention => mention.Covers((int)name.Line, name.Column)));
            Assert.All(snapshot.MentionsIn(path), mention => Assert.Contains('`', Hovers.Of(snapshot, mention.Symbol)));
            Assert.Empty(snapshot.CheckOf(path).Errors);
        }
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void Mangled_text_gives_answers_or_messages_and_never_another_fault()
    {
        var (random, answers) = (new SplitMix(3), 0);
        for (var round = 0; round < 400; round++)
        {
            var text = Mangle(Heater, random);
            var (snapshot, file, line, column) = At(text.Insert(random.Below(text.Length + 1), "^"));
            answers += new Completions(snapshot, file, line, column).Find().Count > 0 ? 1 : 0;
            Assert.All(snapshot.MentionsIn(file.Path), mention => Assert.NotEmpty(Hovers.Of(snapshot, mention.Symbol)));
            Assert.True(Record.Exception(() => Formatter.Format(snapshot, file)) is null or InputException, text);
        }
        Assert.InRange(answers, 150, 400);
    }

    [Fact]
    public async Task An_error_shows_where_a_file_leads_to_it_and_not_in_a_fragment_that_does_not()
    {
        Work.Write("sensor.yaml", Sensor.Replace("+ raw", "+ row"));
        Work.Write("middle.yaml", "imports: [{module: sensor.yaml}]");
        const string Whole = "module: {include: [part.yaml]}\nimports: [{module: middle.yaml}]";
        Work.Write("whole.yaml", Whole);
        using var editor = new LspClient(Work);
        await editor.TypeAsync("part.yaml", "cells: [{contents: [a = 0]}]\nrules: [a + 1 -> a]");
        Assert.Empty(await editor.DiagnosticsAsync());
        await editor.TypeAsync("whole.yaml", Whole);
        Assert.StartsWith("2:20 1 unknown-name sensor.yaml:3:21", Assert.Single(await editor.DiagnosticsAsync()));
    }

    [Fact]
    public void A_rename_is_refused_while_an_error_may_hide_a_use()
    {
        const string Marked = "cells: [{contents: [^level = 0]}]\nrules: [level + 1 -> level]";
        Work.Write("model.tb.yaml", "model: model.yaml\ntests:\n- name: t\n  steps:\n  - set: {a: 1\n  - expect: other == 1");
        Assert.Equal(3, Rename(Marked, "height").Count);
        Work.Write("model.tb.yaml", File.ReadAllText(Work["model.tb.yaml"]).Replace("other", "level"));
        Assert.Contains("may be hidden by the error at", Assert.Throws<InputException>(() => Rename(Marked, "height")).Message);
    }

    [Theory]
    [InlineData("verification: {propertes: [{id: p, always: level < 9}]}", "expect: other == 1", true)]
    [InlineData("", "expct: level == 1", true)]
    [InlineData("", "wait: {untl: level == 1, within: 2}", true)]
    [InlineData("description: the level\ncolour: red # level", "expect: level == 1", false)]
    public void A_rename_is_refused_while_an_unknown_key_hides_a_use(string section, string step, bool isRefused)
    {
        Work.Write("model.tb.yaml", $"model: model.yaml\ntests:\n- name: level\n  steps:\n  - {step}");
        var fault = Record.Exception(() =>
            Rename($"cells: [{{contents: [^level = 0]}}]\nrules: [level + 1 -> level]\n{section}", "height")
        );
        Assert.Equal(isRefused, fault?.Message.Contains("under the unknown key") ?? false);
    }

    [Fact]
    public void A_hover_gives_a_rule_with_what_it_stands_under_and_counts_its_copies()
    {
        var (snapshot, file, line, column) = At(
            "cells: [{contents: [^y = 0]}]\nrules: [{if: y > 3, else: [{repeat: {var: i, range: [1, 3], body: ['${i} -> y']}}]}]"
        );
        Assert.Contains(
            "`1 -> y (under !(y > 3))`, and 2 more like it",
            Hovers.Of(snapshot, snapshot.MentionAt(file.Path, line, column)!.Symbol)
        );
    }

    [Theory]
    [InlineData("axis", "s_axis_tvalid", false)]
    [InlineData("{in: {valid: go}, out: {valid: done}}", "go", true)]
    public void The_handshake_of_an_import_is_among_its_pins(string stream, string valid, bool canBeRenamed)
    {
        Work.Write("slow.yaml", $"module: {{stream: {stream}}}\ncells: [{{contents: [y = 0], output: [y]}}]\nrules: [y + 1 => y]");
        var marked =
            $"imports: [{{module: slow.yaml, as: s, connections: {{^{valid}: 1}}}}]\ncells: [{{contents: [z = 0]}}]\nrules: [s.{valid} => z]";
        var (snapshot, file, line, column) = At(marked);
        Assert.Contains(valid, new Completions(snapshot, file, line, column).Find().Select(offer => offer.Text));
        Assert.Contains("offers the inputs", Hovers.Of(snapshot, snapshot.MentionAt(file.Path, line, column)!.Symbol));
        if (canBeRenamed)
            Assert.Equal(3, Rename(marked, "start").Count);
        else
            Assert.Contains("'stream: axis'", Assert.Throws<InputException>(() => Rename(marked, "start")).Message);
    }

    private List<SourceSpan> Rename(string marked, string name)
    {
        var (snapshot, file, line, column) = At(marked);
        return Renamer.Rename(snapshot, file.Path, snapshot.MentionAt(file.Path, line, column)!.Symbol, name);
    }

    private (Snapshot, ParsedFile, int Line, int Column) At(string marked)
    {
        var before = marked.Split('^')[0].Split('\n');
        var snapshot = new Snapshot(
            new FileStore(new Workspace())
            {
                Buffers = ImmutableDictionary<string, string>.Empty.Add(Work["model.yaml"], marked.Replace("^", "")),
            }
        );
        return (snapshot, snapshot[Work["model.yaml"]]!, before.Length, before[^1].Length + 1);
    }
}
