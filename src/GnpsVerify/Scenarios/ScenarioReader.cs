using System.Globalization;
using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Scenarios;

/// <summary>Reads scenario files. An unknown key is an error here, since a misspelt check would pass unseen.</summary>
internal sealed class ScenarioReader(Design design, Plant? plant, DiagnosticBag messages)
{
    public const string Extension = ".tb.yaml";
    public const long MostCycles = 1L << 40;

    public static readonly string[] FileKeys = ["model", "description", "constants", "plant", "skip", "tags", "tests"];
    public static readonly string[] TestKeys = ["name", "description", "constants", "plant", "skip", "tags", "steps"];
    public static readonly string[] StepKeys = ["set", "tick", "reset", "expect", "wait", "hold", "response", "uart_send", "uart_expect"];

    private readonly FormulaReader _formulas = new(design, plant);

    /// <summary>The model and a plant are sought beside the file, and then in <paramref name="modelFolders"/>.</summary>
    public static List<ScenarioTest> ReadFile(string path, IEnumerable<string> modelFolders, Workspace workspace, SourceFile? buffer = null)
    {
        var messages = new DiagnosticBag();
        var written = YamlReader.Read(buffer ?? workspace.Read(path), messages);
        // The repeats among a test's steps may use the constants of the model, which is loaded later.
        var map = new RepeatConstants((written as YamlMap)?.Section("constants").Entries ?? [], ConstantSources.None)
            .Expand(written, messages, deferredKey: "steps")
            .Map("a scenario, with 'model' and 'tests'")
            .Expect(messages, FileKeys, Severity.Error);
        var tests = new Dictionary<string, ScenarioTest>();
        string[] folders = [Paths.FolderOf(path), .. modelFolders];
        string Find(string what, YamlScalar name) =>
            workspace.Seek(name.Text, folders)
            ?? throw new InputException(
                Code.MissingFile.At(name.Span),
                $"cannot find the {what} '{name.Text}'",
                $"It was sought in: {string.Join(", ", folders.Select(Paths.Display).Distinct())}."
            );
        WrittenPlant? PlantOf(YamlMap owner, WrittenPlant? inherited) =>
            WrittenPlant.Read(owner, inherited, name => Find("plant", name), messages);
        messages.Attempt(() =>
        {
            var found = Find("model", map.Required("model"));
            var plant = PlantOf(map, inherited: null);
            var skip = ScenarioMarks.Skip(map, inherited: null);
            var tags = ScenarioMarks.Tags(map);
            messages.AttemptEach(map.List("tests"), node =>
            {
                var test = node.Map("a test, with 'name' and 'steps'").Expect(messages, TestKeys, Severity.Error);
                var name = test.Required("name");
                var entries = test.Section("constants")
                    .Entries.Concat(map.Section("constants").Entries)
                    .DistinctBy(entry => entry.Key.Text)
                    .ToDictionary(entry => entry.Key.Text);
                var constants = entries.ToDictionary(pair => pair.Key, pair => AsSet(pair.Value.Value));
                var read = new ScenarioTest(Paths.Display(path), name.Text, name.Span, found, constants, (YamlDeferred?)test["steps"])
                {
                    WrittenConstants = entries,
                    Plant = PlantOf(test, plant),
                    Skip = ScenarioMarks.Skip(test, skip),
                    Tags = [.. tags.Union(ScenarioMarks.Tags(test))],
                };
                if (!tests.TryAdd(name.Text, read))
                    messages.Error(
                        Code.DuplicateName.At(name.Span),
                        $"the name '{name.Text}' is also used at {tests[name.Text].Span}",
                        "Give each test its own."
                    );
            });
        });
        messages.ThrowOnErrors();
        var (warnings, unread) = (messages.InOrder(), messages.LostToRepeat());
        return tests.Count > 0
            ? [.. tests.Values.Select(test => test with { Warnings = warnings, Unread = unread })]
            : throw new InputException(Code.NothingToCheck.At(map.Span), "this scenario has no test", "List at least one under 'tests'.");
    }

    public static ScenarioScript ReadSteps(ScenarioTest test, Design design, Action<Diagnostic> warn)
    {
        var (messages, steps) = (new DiagnosticBag(), new List<ScenarioStep>());
        var plant = test.Plant is null ? null : new PlantReader(test.Plant, design, messages).Read();
        var nodes = test.Steps?.Expand((text, variables) => RepeatConstants.Compute(text, variables, design.Root.Resolve), messages).Items;
        messages.AttemptEach(nodes ?? [], node => steps.AddRange(new ScenarioReader(design, plant, messages).Step(node)));
        messages.ThrowOnErrors();
        var check = new HardwareCheck(design.Root.Arithmetic, messages);
        foreach (var formula in steps.Select(step => step.Checked).OfType<Formula>().Where(formula => formula.Names is null))
            check.WarnOfRounding(formula.Source);
        foreach (var message in test.Warnings.Concat(messages.InOrder()).Where(message => message.Severity <= Severity.HardwareWarning))
            warn(message with { Severity = Severity.Warning });
        return steps.Any(step => step is ScenarioStep.Receive || step.Checked is not null)
            ? new ScenarioScript(steps, plant, test.Unread ?? messages.LostToRepeat())
            : throw new InputException(
                Code.NothingToCheck.At(test.Span),
                $"the test '{test.Name}' expects nothing",
                "Add an expect, wait, hold, response or uart_expect step."
            );
    }

    /// <summary>A condition on the root's names; a port with no variable needs no 'top.'.</summary>
    public static Expr Condition(Design design, YamlScalar text) => new Binder(at => Resolve(design, at)).Condition(new Phrase(text));

    public static Expr Resolve(Design design, Excerpt at)
    {
        var port = design.Root.Ports.FirstOrDefault(port => port.Name == at.Text);
        if (port is not null && !design.Root.Variables.Any(variable => variable.Signal.Name == port.Name))
            return new Expr.Read(at, port.Signal);
        try
        {
            return design.Root.Resolve(at);
        }
        catch (InputException) when (HandshakePorts.Refusal(design, at.Text, at.Span) is { } refusal)
        {
            throw refusal;
        }
    }

    public static int InputIndex(Design design, YamlScalar name) =>
        design.Inputs.Select(input => input.Name).ToList() is var names && names.IndexOf(name.Text) is >= 0 and var index
            ? index
            : throw HandshakePorts.Refusal(design, name.Text, name.Span)
                ?? new InputException(
                    Code.UnknownName.At(name.Span),
                    $"'{name.Text}' is not an input",
                    Spelling.SuggestOrList(name.Text, names)
                );

    // As --set takes it.
    private static string AsSet(YamlNode value) =>
        value is YamlList list ? $"[{string.Join(", ", list.Items.Select(AsSet))}]" : value.Scalar("a number").Text;

    private List<ScenarioStep> Step(YamlNode node)
    {
        var (key, value) =
            node is YamlScalar word ? new YamlEntry(word, new YamlScalar(word.Span, ""))
            : node.Map("a step").Entries is [var only] ? only
            : throw new InputException(Code.BadValue.At(node.Span), "a step has exactly one key", "Start each step with its own '- '.");
        return key.OneOf(StepKeys) switch
        {
            "set" => [.. value.Map("inputs and their values").Entries.Select(Set)],
            "tick" => [new ScenarioStep.Tick(key.Span, value.IsNull ? 1 : _formulas.Whole(value, 0, MostCycles))],
            "reset" => value.IsNull || value.Scalar("nothing").Boolean() ? [Reset(key.Span)] : [],
            "expect" => [.. (value.IsNull ? [value] : value.Items).Select(Expect)],
            "wait" => [Wait(value.Map("{until: condition, within: cycles}").Expect(messages, ["until", "within"], Severity.Error))],
            "hold" => [Hold(value.Map("{condition: condition, for: cycles}").Expect(messages, ["condition", "for"], Severity.Error))],
            "response" => [Response(value.Map("{of: signal, to: target, settles_within: cycles}"))],
            var kind => Uart(value.Map("{port: name, cycles_per_bit: n, text: ...}"), kind == "uart_send"),
        };
    }

    private ScenarioStep.Reset Reset(SourceSpan span)
    {
        design.RequireReset(span);
        return new(span);
    }

    private ScenarioStep.Wait Expect(YamlNode item) =>
        item is YamlMap { Entries: [(var name, YamlScalar value), ..] }
            ? throw new InputException(
                Code.BadValue.At(item.Span),
                "expected a condition, and found a mapping",
                $"Write '{name.Text} == {value.Text}'."
            )
            : new(item.Span, _formulas.Condition(item.Scalar("a condition")), Within: 0);

    private ScenarioStep.Wait Wait(YamlMap map) =>
        new(map.Required("until").Span, _formulas.Condition(map.Required("until")), _formulas.Whole(map.Required("within"), 0, MostCycles));

    private ScenarioStep.Hold Hold(YamlMap map)
    {
        var condition = map.Required("condition");
        var cycles = _formulas.Whole(map.Required("for"), 0, MostCycles);
        return cycles > 0
            ? new(condition.Span, _formulas.Condition(condition), cycles)
            : throw new InputException(
                Code.BadValue.At(map.Required("for").Span),
                "a hold for 0 cycles holds nothing",
                "Give at least 1. To check only the present cycle, use expect."
            );
    }

    private ScenarioStep.Response Response(YamlMap map) =>
        new ResponseReader(_formulas).Read(map.Expect(messages, ResponseReader.Keys, Severity.Error));

    private int FreeInput(YamlScalar name)
    {
        var index = InputIndex(design, name);
        return plant?.Outputs.FirstOrDefault(output => output.Input == index) is { } driver ? throw Connected(name, driver.Span) : index;
    }

    private static InputException Connected(YamlScalar name, SourceSpan connection) =>
        new(
            Code.BadConnection.At(name.Span),
            $"'{name.Text}' is connected at {connection}, so no step can set it",
            "Take away this step or that connection. To disturb the loop, give the plant a further input, and set that as plant.NAME."
        );

    private ScenarioStep.SetPlant SetPlant(YamlScalar name, YamlScalar text)
    {
        var names = plant!.Inputs.Select(input => Plant.Prefix + input.Slot.Name).ToList();
        if (names.IndexOf(name.Text) is not (>= 0 and var index))
            throw new InputException(
                Code.UnknownName.At(name.Span),
                $"'{name.Text}' is not an input of the plant",
                Spelling.SuggestOrList(name.Text, names)
            );
        return plant.Inputs[index] is { Port: not null } connected
            ? throw Connected(name, connected.Span)
            : new(text.Span, index, _formulas.Finite(text));
    }

    private ScenarioStep Set(YamlEntry entry)
    {
        if (_formulas.IsOfPlant(entry.Key.Text))
            return SetPlant(entry.Key, entry.Value.Scalar("a number"));
        var (index, text) = (FreeInput(entry.Key), entry.Value.Scalar("a number"));
        var type = design.Inputs[index].Type;
        var value = ExactDecimal.TryParse(text.Text, out var number)
            ? number.Encode(type)
            : FixedPoint.TryEncode(bool.TryParse(text.Text, out var truth) ? (truth ? 1 : 0) : _formulas.Constant(text), type);
        var stored = value
            ?? throw new InputException(Code.BadValue.At(text.Span), $"{text.Text} does not fit {type}", $"Use a value from {type.Range}.");
        var isRounded =
            double.TryParse(text.Text, CultureInfo.InvariantCulture, out var written)
            && written != double.Parse(type.Format(stored), CultureInfo.InvariantCulture);
        return new ScenarioStep.Set(text.Span, index, stored)
        {
            Rounding = isRounded ? $"{entry.Key.Text} was set to {text.Text}, which is {type.Format(stored)} in {type}" : null,
        };
    }

    private List<ScenarioStep> Uart(YamlMap map, bool sends)
    {
        string[] keys = ["port", "cycles_per_bit", "text", "bytes"];
        map.Expect(messages, sends ? keys : [.. keys, "within"], Severity.Error);
        var (port, bitTime) = (map.Required("port"), (int)_formulas.Whole(map.Required("cycles_per_bit"), 1, 1 << 24));
        byte[] bytes =
        [
            .. Encoding.UTF8.GetBytes(map.Value("text")?.Text ?? ""),
            .. map.List("bytes").Select(item => (byte)_formulas.Whole(item, 0, 255)),
        ];
        if (bytes.Length == 0)
            throw new InputException(Code.BadValue.At(map.Span), "there are no bytes", "Give 'text' or 'bytes'.");
        if (design.Root.Ports.FirstOrDefault(other => other.Name == port.Text && other.IsInput == sends) is not { Type.IsBit: true })
            throw HandshakePorts.Refusal(design, port.Text, port.Span)
                ?? new InputException(
                    Code.WrongType.At(port.Span),
                    $"'{port.Text}' is not an {(sends ? "input" : "output")} of one bit",
                    "Name a port of kind logic and width 1."
                );
        if (!sends)
        {
            var net = design.Driven.Index().First(entry => entry.Item.Name == port.Text).Index;
            var patience = map["within"] is { } within ? _formulas.Whole(within, 0, MostCycles) : (bytes.Length + 1) * 12L * bitTime;
            return [new ScenarioStep.Receive(map.Span, net, bitTime, bytes, patience)];
        }
        // A bit of idle line, then for each byte the start bit, eight data bits from the lowest, and the stop bit.
        var levels = bytes.SelectMany(value => Enumerable.Range(0, 10).Select(bit => (0x200 | value << 1) >> bit & 1)).Prepend(1);
        var input = FreeInput(port);
        ScenarioStep[] Bit(int level) => [new ScenarioStep.Set(map.Span, input, level), new ScenarioStep.Tick(map.Span, bitTime)];
        return [.. levels.SelectMany(Bit)];
    }
}
