using System.Globalization;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Pep;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Conversion;

/// <summary>Without <paramref name="Outputs"/>, every variable and enzyme that is no input is an output.</summary>
internal sealed record PepPorts(IReadOnlyList<string> Inputs, IReadOnlyList<string>? Outputs);

/// <summary>Writes a PeP system as a model: the <c>convert</c> command.</summary>
internal sealed class PepConverter
{
    private const int LongestList = 100;

    private readonly SourceFile _file;
    private readonly PepSystem _system;
    private readonly DiagnosticBag _messages = new();
    private readonly PepNames _names;
    private readonly HashSet<string> _inputs;
    private readonly HashSet<string>? _outputs;
    private readonly CodeWriter _yaml = new();

    private PepConverter(SourceFile file, PepPorts ports)
    {
        (_file, _system) = (file, new PepParser(file).Read());
        _names = new PepNames(_system, _messages);
        _inputs = _names.Chosen(ports.Inputs, "--inputs");
        _outputs = ports.Outputs is null ? null : _names.Chosen(ports.Outputs, "--outputs");
        if (_outputs?.Intersect(_inputs).FirstOrDefault() is { } both)
            throw new InputException(Code.Usage, $"'{both}' cannot be both an input and an output", "Name it only once.");
    }

    /// <summary>The text of the model. Warnings about what hardware cannot compute have their places in it, as <paramref name="modelPath"/>.</summary>
    public static string Convert(SourceFile file, PepPorts ports, string modelPath, Action<Diagnostic> warn)
    {
        var converter = new PepConverter(file, ports);
        var text = converter.Write();
        if (text.Length > Limits.FileBytes)
            throw new LimitException(file.Span(0), "the size of the converted model", Limits.FileBytes, "Make the system smaller.");
        var document = YamlReader.Parse(TextFiles.FromBuffer(modelPath, text));
        var load = new LoadOptions { OpenDocument = _ => document };
        var ofAnyRun = DesignLoader.Load(modelPath, Purpose.Real, load).Warnings.Select(warning => warning.Message).ToHashSet();
        var ofHardware = DesignLoader.Load(modelPath, Purpose.Check, load).Warnings.Where(warning => !ofAnyRun.Contains(warning.Message));
        foreach (var warning in converter._messages.InOrder().Concat(ofHardware))
            warn(warning);
        return text;
    }

    private string Write()
    {
        var (membranes, rules) = (InOrderOfSteps(), new PepRules(_names, _inputs, _messages));
        membranes.ForEach(rules.Add);
        if (_system.Membranes.All(membrane => membrane.Variables.IsEmpty))
            _messages.Error(Code.CannotConvert.At(_file.Span(0)), "the system has no variables", "Declare some under var of a membrane.");
        _messages.ThrowOnErrors();

        _yaml.Line(ModelText.Comment($"Converted from {Path.GetFileName(_file.Path)}.")).Lines(_system.Comments.Select(ModelText.Comment));
        WriteModule();
        if (rules.Aliases.Count > 0)
            _yaml.Open("aliases:").Lines(rules.Aliases.Select(alias => $"{alias.Name}: {alias.Formula}")).Close().Line();
        if (_system.Structure is { Length: > 0 } structure)
            _yaml.Line(ModelText.Comment($"The structure has no effect on a step: {structure}"));
        _yaml.Open("cells:");
        membranes.ForEach(WriteCell);
        return $"{_yaml.Close().Line().Line(rules.IsEmpty ? "rules: []" : "rules:")}{rules.Rules}".TrimEnd() + "\n";
    }

    private List<PepMembrane> InOrderOfSteps()
    {
        var (defined, listed) = (new Dictionary<string, PepMembrane>(), new HashSet<string>());
        foreach (var membrane in _system.Membranes.Where(membrane => !defined.TryAdd(membrane.Name.Text, membrane)))
            _messages.Error(
                Code.DuplicateName.At(membrane.Name.Span),
                $"the membrane '{membrane.Name.Text}' is also defined at {defined[membrane.Name.Text].Name.Span}",
                "Give each its own name."
            );
        foreach (var name in _system.Order)
        {
            if (!listed.Add(name.Text))
                _messages.Error(Code.DuplicateName.At(name.Span), $"H has '{name.Text}' twice", "Remove one.");
            else if (!defined.ContainsKey(name.Text))
                _messages.Error(
                    Code.UnknownName.At(name.Span),
                    $"the membrane '{name.Text}' is not defined",
                    $"Add '{name.Text} = {{ }};', or remove it from H."
                );
        }

        foreach (var name in defined.Values.Select(membrane => membrane.Name).Where(name => !listed.Contains(name.Text)))
            _messages.Error(
                Code.CannotConvert.At(name.Span),
                $"the membrane '{name.Text}' is not in H",
                Spelling.Suggest(name.Text, listed, "Add it there.")
            );
        return [.. _system.Order.Select(name => name.Text).Distinct().Select(defined.GetValueOrDefault).OfType<PepMembrane>()];
    }

    private void WriteModule()
    {
        const int FinerBits = 8;
        var encoding = Encoding();
        _yaml
            .Open("module:")
            .Line($"name: {ModelText.Alone(_names.Pool.Take(ModelText.Identifier(Path.GetFileNameWithoutExtension(_file.Path))))}")
            .Line("# These two matter only to hardware. 'gnps-verify MODEL --numbers' suggests a smaller encoding.")
            .Line($"real_encoding: {encoding}")
            .Line($"arithmetic: {{kind: exact, frac_bits: {encoding.Fraction + FinerBits}}}");
        foreach (var (key, usual) in new[] { ("clock", "clk"), ("reset", "rst") })
        {
            if (_names.Pool.Take(usual) is var name && name != usual)
                _yaml.Line($"{key}: {{name: {name}}}");
        }

        _yaml.Close().Line();
    }

    // The usual one, unless an initial value is too large or too small for it.
    private NumberType Encoding()
    {
        var sizes = _system
            .Membranes.SelectMany(membrane => membrane.Variables)
            .Select(variable => Math.Abs(double.Parse(variable.Initial, CultureInfo.InvariantCulture)))
            .Where(size => size > 0)
            .DefaultIfEmpty(1)
            .ToList();
        var whole =
            sizes.Max() < 1 << 14 ? 16
            : sizes.Max() < 1 << 30 ? 32
            : 48;
        var fraction = sizes.Min() < 1.0 / (1 << 10) && whole < 48 ? 32 : 16;
        return NumberType.Fixed(true, whole + fraction, fraction);
    }

    private void WriteCell(PepMembrane membrane)
    {
        var variables = membrane.Variables.Where(variable => _names.Of(variable) is not null).ToList();
        var names = variables.ConvertAll(variable => _names.Of(variable)!);
        _yaml.Lines(membrane.Comments.Select(ModelText.Comment)).Open($"- id: {ModelText.Alone(membrane.Name.Text)}");
        WriteList("contents", [.. variables.Zip(names, (variable, name) => $"{name} = {variable.Initial}")]);
        WriteList("input", [.. names.Where(_inputs.Contains).Select(ModelText.Alone)]);
        WriteList("output", [.. names.Where(name => _outputs?.Contains(name) ?? !_inputs.Contains(name)).Select(ModelText.Alone)]);
        _yaml.Close();
    }

    private void WriteList(string key, List<string> items)
    {
        if (items.Sum(item => item.Length + 2) > LongestList)
            _yaml.Open($"{key}:").Lines(items.Select(item => $"- {item}")).Close();
        else if (items.Count > 0 || key == "contents")
            _yaml.Line($"{key}: [{string.Join(", ", items)}]");
    }
}
