using GnpsVerify.Scenarios;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>Finds what each name in a file stands for. It reads the text as written, and so works where a model does not load.</summary>
internal sealed class MentionFinder(Snapshot snapshot, ParsedFile file)
{
    private readonly string _scope = snapshot.ScopeOf(file);
    private readonly List<Mention> _found = [];

    public List<Mention> Find()
    {
        _found.AddRange(
            snapshot.DeclarationsOf(snapshot.OwnerOf(file.Path)).All.Where(declaration => declaration.Span.Path == file.Source.Path)
        );
        foreach (var (place, role) in file.Places)
        {
            foreach (var word in Words.InPlaceholders(place.Scalar.Text))
                UseConstant(place, word);
            Read(place, role);
        }
        // An anchor's text is met at each of its uses.
        return [.. _found.DistinctBy(mention => (mention.Symbol, mention.Span.Line, mention.Span.Column))];
    }

    private void Read(Place place, Role role)
    {
        var whole = new WrittenName(place.Scalar.Text, 0);
        switch (role)
        {
            case Role.Expression when place.Keys is [Place.Repeat]:
                foreach (var word in Words.In(whole.Text))
                    UseConstant(place, word);
                break;
            case Role.Expression
            or Role.Percentage
            or Role.ParameterValue
            or Role.Names
            or Role.ConstantName
            or Role.InputName
            or Role.Declarations:
                var scope = ScopeOfWaiver(place) ?? _scope;
                foreach (var word in Words.In(whole.Text).Where(word => role != Role.Declarations || !word.IsDeclared))
                    Use(place, word, scope);
                break;
            case Role.Variable:
                // The length of an array follows its name.
                foreach (var word in Words.In(whole.Text).Skip(1))
                    Use(place, word, _scope);
                break;
            case Role.StateName:
                Add(place, whole, _scope, Space.State, $"{Declarations.FsmAt(place)}.");
                break;
            case Role.InstanceName:
                FollowInstances(place, PartsOf(whole), _scope);
                break;
            case Role.PinName
            or Role.ImportedConstant
            or Role.ParameterName when (snapshot.PlantAt(file, place) ?? OwnerOf(_scope, Declarations.InstanceAt(place))) is { } inner:
                Add(place, whole, inner, role == Role.ParameterName ? Space.Parameter : Space.Value);
                break;
            case Role.File or Role.Table:
                _found.Add(new Mention(new Symbol(snapshot.Locate(whole.Text, file), Space.File, ""), place.SpanOf(whole), role));
                break;
        }
    }

    private static List<WrittenName> PartsOf(WrittenName word, string separator = ".")
    {
        var (parts, start) = (new List<WrittenName>(), word.Start);
        foreach (var part in word.Text.Split(separator))
        {
            parts.Add(new WrittenName(part, start));
            start += part.Length + separator.Length;
        }
        return parts;
    }

    private string? OwnerOf(string scope, string? instance) =>
        instance is null ? null
        : snapshot.DeclarationsOf(scope) is var declared && declared.Instances.TryGetValue(instance, out var owner) ? owner
        : declared.Instances.FirstOrDefault(other => other.Key.Contains('$') && Words.Family(other.Key) == Words.Family(instance)).Value;

    private string? ScopeOfWaiver(Place place) =>
        place.Keys is ["verification", "waivers", _] && place.Maps[^1]["instance"] is YamlScalar path
            ? path.Text.Split('.').Aggregate(_scope, (scope, instance) => OwnerOf(scope, instance) ?? scope)
            : null;

    private void FollowInstances(Place place, List<WrittenName> path, string scope)
    {
        foreach (var instance in path)
        {
            Add(place, instance, scope, Space.Instance);
            scope = OwnerOf(scope, instance.Text) ?? scope;
        }
    }

    // In a placeholder or a range, the variable of a repeat hides a constant of its name.
    private void UseConstant(Place place, WrittenName word)
    {
        if (
            place.Repeats.Select(repeat => repeat["var"]).OfType<YamlScalar>().LastOrDefault(variable => variable.Text == word.Text) is
            { } declared
        )
            _found.Add(new Mention(Symbol.OfRepeat(snapshot.OwnerOf(file.Path), declared), place.SpanOf(word), Role.Expression));
        else
            Add(place, word, _scope, Space.Value);
    }

    private void Use(Place place, WrittenName word, string scope)
    {
        if (word.Text.Contains('.'))
        {
            if (PartsOf(word) is [var first, var second])
                UseQualified(place, first, second, scope);
            return;
        }
        if (Add(place, word, scope, Space.Value) || Add(place, word, scope, Space.State, $"{Declarations.FsmAt(place)}."))
            return;
        if (PartsOf(word, "__") is [var fsm, var state] && Add(place, fsm, scope, Space.Fsm))
        {
            Add(place, state, scope, Space.State, $"{fsm.Text}.");
            return;
        }
        // A rule outside an FSM may make a transition too.
        foreach (var other in snapshot.DeclarationsOf(scope).All.Where(declaration => declaration.Role == Role.Fsm))
        {
            if (Add(place, word, scope, Space.State, $"{other.Symbol.Name}."))
                return;
        }
    }

    private void UseQualified(Place place, WrittenName first, WrittenName second, string scope)
    {
        if (first.Text == "top")
        {
            Add(place, second, scope, Space.Value);
        }
        else if (first.Text == Plant.Name && snapshot.PlantAt(file, place) is { } plant)
        {
            Add(place, second, plant, Space.Value);
        }
        else if (OwnerOf(scope, first.Text) is { } inner)
        {
            Add(place, first, scope, Space.Instance);
            Add(place, second, inner, Space.Value);
        }
        else if (Add(place, first, scope, Space.Fsm))
        {
            Add(place, second, scope, Space.State, $"{first.Text}.");
        }
    }

    /// <summary>False if nothing of that name is declared.</summary>
    private bool Add(Place place, WrittenName word, string owner, Space space, string prefix = "")
    {
        var declared = snapshot.DeclarationsOf(owner);
        if (
            Words.ArrayIn(word) is { } array
            && declared.Arrays.Contains(new Symbol(owner, space, array.Text))
            && declared.Find(new Symbol(owner, space, word.Text))?.Role is null or Role.Port
        )
            word = array;
        if (declared.Find(new Symbol(owner, space, prefix + word.Text)) is not { } declaration)
            return false;
        _found.Add(new Mention(declaration.Symbol, place.SpanOf(word), Role.Expression));
        return true;
    }
}
