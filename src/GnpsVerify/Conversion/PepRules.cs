using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Pep;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Conversion;

/// <summary>Writes the programs of membranes as rules, each under a comment that holds it.</summary>
internal sealed class PepRules(PepNames names, HashSet<string> inputs, DiagnosticBag messages)
{
    // A longer production with several shares is written once, as an alias.
    private const int LongestRepeated = 40;

    private int _count;

    public CodeWriter Rules { get; } = new(indent: 2);
    public List<(string Name, string Formula)> Aliases { get; } = [];
    public bool IsEmpty => _count == 0;

    public void Add(PepMembrane membrane)
    {
        var hasEnzymes = membrane.Variables.Any(variable => variable.IsEnzyme);
        if (!hasEnzymes && membrane.Programs.Length > 1)
            messages.Error(
                Code.CannotConvert.At(membrane.Programs[1].Span),
                $"the membrane '{membrane.Name.Text}' has {membrane.Programs.Length} programs and no enzyme, so PeP would choose one at random in each step",
                "A model is deterministic. To run them all, give each a membrane of its own. To choose among them, gate them with enzymes."
            );
        messages.AttemptEach(membrane.Programs.Index(), entry => Add(membrane, entry.Item, entry.Index + 1, hasEnzymes));
    }

    private void Add(PepMembrane membrane, PepProgram program, int number, bool hasEnzymes)
    {
        var read = program.Production.Names().Select(names.OfRead).Distinct().ToList();
        var targets = program.Shares.Select(share => names.OfRead(share.Target)).ToList();
        var guard = Guard(membrane, program, read, hasEnzymes);
        var production = PepTranslation.Production(program.Production, names.OfRead);
        CheckLimits(production, program);
        if (targets.Count(target => !inputs.Contains(target)) > 1 && production.Text.Length > LongestRepeated)
        {
            Aliases.Add((names.Pool.Take($"{ModelText.Identifier(membrane.Name.Text)}_pr{number}"), production.Text));
            production = new Formula(Aliases[^1].Name);
        }

        var additions = PepTranslation.Portions(production, program.Shares).Zip(targets).Where(share => !inputs.Contains(share.Second));
        List<string> rules = [.. additions.Select(share => $"{share.First} -> {share.Second}")];
        if (rules.Count == 0)
            rules.AddRange(read.Except(inputs).Select(variable => $"{variable} * 0 -> {variable}"));
        if ((_count += rules.Count) > Limits.Rules)
            throw new LimitException(program.Span, "the number of rules", Limits.Rules, "Make the system smaller.");

        Rules.Lines(program.Comments.Append($"{membrane.Name.Text}: {program.Text}").Select(ModelText.Comment));
        Rules.Lines(
            targets.Intersect(inputs).Select(input => ModelText.Comment($"{input} is an input, so what this adds to it is left out."))
        );
        Write(guard, rules);
    }

    private void Write(string? guard, List<string> rules)
    {
        if (guard is not null && rules.Count > 1)
            Rules.Open($"- if: {guard}").Open("then:").Lines(rules.Select(rule => $"- {rule}")).Close().Close();
        else
            Rules.Lines(rules.Select(rule => guard is null ? $"- {rule}" : $"- {guard} | {rule}"));
        Rules.Line();
    }

    private string? Guard(PepMembrane membrane, PepProgram program, List<string> read, bool hasEnzymes)
    {
        if (program.Enzyme is { } enzyme && hasEnzymes)
            return PepTranslation.Guard(names.OfEnzyme(enzyme), read);
        if (program.Enzyme is { } ignored)
            messages.Warning(
                Code.PepDiffers.At(ignored.Span),
                $"the membrane '{membrane.Name.Text}' declares no enzyme, so PeP runs its program whatever '{ignored.Text}' holds, and so does the model",
                "Declare an enzyme under E of this membrane."
            );
        else if (hasEnzymes && read.Count > 0)
            throw new InputException(
                Code.CannotConvert.At(program.Span),
                $"this program has no enzyme, but its membrane '{membrane.Name.Text}' has some, and PeP stops there",
                "Gate it with [e -> ], or give it a membrane of its own."
            );
        return null;
    }

    // The translation is deeper than the program, so it can be past a limit that the program keeps.
    private static void CheckLimits(Formula production, PepProgram program)
    {
        try
        {
            ExpressionParser.Parse(new Phrase(YamlScalar.Given("", $"1 * ({production.Text})")));
        }
        catch (LimitException limit)
        {
            throw new InputException(
                Code.CannotConvert.At(program.Span),
                $"in its translation, {limit.Diagnostics[0].Message}",
                "Split the production over several programs."
            );
        }
    }
}
