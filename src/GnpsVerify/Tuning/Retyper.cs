using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Tuning;

/// <summary>A type for each tunable name, in their order, and the fraction bits of the constants unless those stay.</summary>
internal sealed record TypeChoice(ImmutableArray<NumberType> Types, int? ConstantFraction);

/// <summary>Writes other types into the text of a model. Each candidate is loaded from that text, so what is judged is what is written.</summary>
internal sealed class Retyper(Design design)
{
    private const string Arithmetic = "arithmetic";

    private readonly YamlDocument _document = design.Parsed.Documents[design.Root.Path];

    public Design Original => design;

    /// <summary>The names whose types included files give, and the arithmetic if they give that. The model itself cannot override them.</summary>
    public List<string> Included =>
        field ??= [
            .. design
                .Parsed.Documents.ExceptBy(design.Modules.Select(module => module.Path), file => file.Key)
                .SelectMany(file => SetIn(file.Value))
                .Distinct(),
        ];

    public ImmutableArray<Tunable> Tunables =>
        field.IsDefault ? field = Tunable.AllOf(design).RemoveAll(tunable => Included.Contains(tunable.Name)) : field;

    /// <summary>It can give the constants other fraction bits. Under per_operator they have those of the encoding.</summary>
    public bool OwnsConstants => design.Root.Arithmetic.IsExact && !Included.Contains(Arithmetic);

    public int BitsOf(TypeChoice choice) => Tunables.Zip(choice.Types, (tunable, type) => tunable.Words * type.Width).Sum();

    public string Text(TypeChoice choice)
    {
        var root = (YamlMap)_document.Root;
        var edits = new YamlEdits(_document.File);
        List<(string Name, NumberType Type)> types = [.. Tunables.Select(tunable => tunable.Name).Zip(choice.Types)];
        var module = MapAt(root, "module");
        var forModule = new List<(string, string)>();
        if ((MapAt(module, "types") ?? MapAt(MapAt(root, "verilog"), "types")) is { } written)
            SetTypes(edits, written, types);
        else if (types.Count > 0)
            forModule.Add(("types", YamlEdits.Flow(types.Select(entry => (entry.Name, $"{entry.Type}")))));

        if (choice.ConstantFraction is { } fraction && MapAt(module, Arithmetic) is { } arithmetic)
            edits.Set(arithmetic, ("frac_bits", $"{fraction}"));
        else if (choice.ConstantFraction is not null)
            forModule.Add((Arithmetic, $"{{kind: exact, frac_bits: {choice.ConstantFraction}}}"));

        if (module is not null)
            edits.Set(module, forModule);
        else if (forModule.Count > 0)
            edits.Set(root, ("module", YamlEdits.Flow(forModule)));
        return edits.Text;
    }

    /// <summary>Without a schedule, which a search has no use for and which takes time.</summary>
    public Design Candidate(TypeChoice choice) =>
        Load(choice, Purpose.Hardware, design.Options with { Policy = WarningPolicy.None, CyclesPerStep = 1, Ram = false });

    /// <summary>With the warnings that <c>check</c> would give.</summary>
    public Design Finished(TypeChoice choice) => Load(choice, Purpose.Check, design.Options with { Policy = WarningPolicy.None });

    /// <exception cref="InputException">Another file or an anchor decides a type, so that it cannot be changed here alone.</exception>
    public void RequireOwnTypes(TypeChoice trial)
    {
        var changed = Candidate(trial);
        var asked = Tunables.Zip(trial.Types).SelectMany(pair => pair.First.Slots, (pair, slot) => (slot, pair.Second)).ToDictionary();
        var kept = design.Inputs.Concat(design.Variables);
        if (kept.FirstOrDefault(slot => changed.Slots[slot.Index].Type != asked.GetValueOrDefault(slot.Index, slot.Type)) is { } wrong)
            throw new InputException(
                Code.CannotEdit.At(wrong.Signal.Span),
                $"the type of '{wrong.Name}' is written in a way that tune cannot change by itself",
                "Give each name under module.types a type of its own, with no anchor, merge or repeat."
            );
    }

    private static IEnumerable<string> SetIn(YamlDocument fragment)
    {
        var sections = new[] { "module", "verilog" }.Select(key => (fragment.Root as YamlMap)?[key]).OfType<YamlMap>().ToList();
        var typed = sections
            .Select(section => section["types"])
            .OfType<YamlMap>()
            .SelectMany(types => types.Entries, (_, entry) => entry.Key.Text);
        return sections.Exists(section => section.Has(Arithmetic)) ? typed.Append(Arithmetic) : typed;
    }

    private static YamlMap? MapAt(YamlMap? map, string key) =>
        map?.Find(key) is { Value: YamlMap found } entry && YamlEdits.IsInPlace(entry) ? found : null;

    // An entry in the long form, or with its own rounding, keeps that form.
    private static void SetTypes(YamlEdits edits, YamlMap written, List<(string Name, NumberType Type)> types)
    {
        var plain = new List<(string, string)>();
        foreach (var (name, type) in types)
        {
            if (MapAt(written, name) is not { } entry)
            {
                plain.Add((name, $"{type}"));
                continue;
            }
            var keyed = MapAt(entry, "type") ?? entry;
            (string Key, string Value)[] keys =
            [
                ("signed", type.Signed ? "true" : "false"),
                ("width", $"{type.Width}"),
                ("frac_bits", $"{type.Fraction}"),
            ];
            if (keyed.Has("type"))
                edits.Set(keyed, keys.Where(key => keyed.Has(key.Key)).Append(("type", $"{type}")));
            else
                edits.Set(keyed, type.IsLogic ? keys[..2] : keys);
        }
        edits.Set(written, plain);
    }

    private Design Load(TypeChoice choice, Purpose purpose, LoadOptions options) =>
        DesignLoader.WithRoot(design, YamlReader.Parse(new SourceFile(_document.File.Path, Text(choice))), purpose, options);
}
