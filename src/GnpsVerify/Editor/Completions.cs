using GnpsVerify.Projects;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

internal enum OfferKind
{
    Key,
    Value,
    Function,
    Constant,
    Variable,
    Port,
    Instance,
    State,
    File,
    Folder,
}

internal sealed record Offer(string Text, OfferKind Kind, string? Detail = null);

/// <summary>What may be typed at the cursor: keys, names, ports, functions and files.</summary>
internal sealed class Completions(Snapshot snapshot, ParsedFile file, int line, int column)
{
    private static readonly Offer[] Functions =
    [
        .. Binder.FunctionNames.Order(StringComparer.Ordinal).Select(name => new Offer(name, OfferKind.Function)),
    ];

    private static readonly Offer[] OnlyInProperties = [new(PreviousRow.Function, OfferKind.Function, "the value on the row before")];

    private readonly Cursor _cursor = new(file.Source, line, column);
    private readonly string _scope = snapshot.ScopeOf(file);

    public List<Offer> Find()
    {
        if (file.Kind == FileKind.Other)
            return [];
        if (_cursor.IsInPlaceholder)
            return [.. RepeatVariables.Select(name => new Offer(name, OfferKind.Constant, "repeat")), .. Declared(_scope, Role.Constant)];
        var offers = new List<Offer>();
        if (_cursor.AsKey is { } key && !_cursor.Word.Contains('.'))
            offers.AddRange(
                SchemaGuide
                    .KeysAt(file.Kind, key.Keys)
                    .Select(entry => new Offer(entry.Key, OfferKind.Key, entry.Description))
                    .Concat(Names(key))
            );
        if (_cursor.AsValue is { IsKey: false } value && _cursor.AsKey?.Keys is not [Place.Repeat])
            offers.AddRange(
                SchemaGuide.ValuesAt(file.Kind, value.Keys).Select(text => new Offer(text, OfferKind.Value)).Concat(Names(value))
            );
        return [.. offers.SelectMany(Expanded).DistinctBy(offer => (offer.Text, offer.Kind))];
    }

    private Module? Model => snapshot.CheckOf(_scope).Modules.Find(module => module.Path == _scope);

    // The cursor's own place has the right number of repeats, but lacks a 'var' that has a line to itself.
    private List<string> RepeatVariables =>
        field ??= [
            .. (_cursor.AsValue?.Repeats ?? [])
                .Select((repeat, depth) => repeat["var"] ?? PlacesAbove.LastOrDefault()?.Repeats.ElementAtOrDefault(depth)?["var"])
                .OfType<YamlScalar>()
                .Select(variable => variable.Text),
        ];

    private IEnumerable<Place> PlacesAbove => file.Places.Select(entry => entry.Place).Where(place => place.Scalar.Span.Line <= line);

    private string? PlantHere => PlacesAbove.LastOrDefault() is { } place ? snapshot.PlantAt(file, place) : null;

    private ILookup<string, string> NamesByFamily =>
        field ??= (
            Model is { } module
                ? module
                    .Variables.Select(variable => variable.Signal.Name)
                    .Concat(module.Instances.Select(instance => instance.Name))
                    .Concat(
                        module
                            .Ports.Concat(module.Instances.SelectMany(instance => instance.Pins, (_, pin) => pin.Port))
                            .Select(port => port.Name)
                    )
                : []
        ).ToLookup(Words.Family);

    // For x${i}: the names that its repeat makes, and itself only where i has a meaning.
    private IEnumerable<Offer> Expanded(Offer offer)
    {
        if (!offer.Text.Contains('$'))
            return [offer];
        var known = RepeatVariables.Concat(Declared(_scope, Role.Constant).Select(constant => constant.Text));
        var made = NamesByFamily[Words.Family(offer.Text)].Select(name => offer with { Text = name });
        return Words.InPlaceholders(offer.Text).Select(word => word.Text).Except(known).Any() ? made : made.Prepend(offer);
    }

    private IEnumerable<Offer> Names(Place place) =>
        Roles.Of(file.Kind, place) switch
        {
            Role.Expression or Role.ParameterValue or Role.Declarations when _cursor.Word.Split('.') is [var first, _] => After(
                first,
                place
            ),
            Role.Expression when _cursor.IsAfterArrow => Declared(_scope, Role.Variable, Role.Alias),
            Role.Expression or Role.ParameterValue =>
            [
                .. Declared(_scope, Role.Variable, Role.Constant, Role.Alias, Role.Fsm),
                .. snapshot.DeclarationsOf(_scope).Instances.Keys.Select(name => new Offer(name, OfferKind.Instance)),
                .. States(Enclosing("fsm", Declarations.FsmAt), place.Keys is ["fsm", ..]),
                .. file.Kind == FileKind.Scenario ? Ports(_scope) : [],
                .. PlantHere is null ? [] : new[] { new Offer(Plant.Name, OfferKind.Instance) },
                .. Functions,
                .. IsInProperty(place) ? OnlyInProperties : [],
            ],
            Role.Declarations when place.Scalar.Text.Contains('=') => [.. Declared(_scope, Role.Constant, Role.Variable), .. Functions],
            Role.Names => Declared(_scope, Role.Variable, Role.Alias).Concat(file.Kind == FileKind.Scenario ? Ports(_scope) : []),
            Role.ConstantName => Declared(_scope, Role.Constant),
            Role.InputName when _cursor.Word.StartsWith(Plant.Prefix, StringComparison.Ordinal) && PlantHere is { } plant => Inputs(plant),
            Role.InputName => Inputs(_scope),
            Role.StateName => States(Enclosing("fsm", Declarations.FsmAt)),
            Role.File when !_cursor.Word.Contains('.') => PathOffers.For(snapshot, file, place),
            Role.InstanceName => Declared(_scope, Role.Instance),
            Role.PinName when InstanceHere() is { } inner => Pins(inner),
            Role.ImportedConstant when InstanceHere() is { } inner => Declared(inner, Role.Constant),
            Role.ParameterName when InstanceHere() is { } inner => Declared(inner, Role.Parameter),
            _ => [],
        };

    private static bool IsInProperty(Place place) =>
        place.Keys is ["verification", "properties", .., var key] && (key == "when" || ExpectationsReader.Kinds.Contains(key));

    private IEnumerable<Offer> After(string first, Place place) =>
        first == "top" ? Ports(_scope).Concat(place.Keys.Contains("connections") ? Clocking() : [])
        : first == Plant.Name && PlantHere is { } plant ? Declared(plant, Role.Variable, Role.Constant, Role.Alias)
        : snapshot.DeclarationsOf(_scope).Instances.TryGetValue(first, out var inner) ? Pins(inner)
        : States(first);

    private Offer[] Clocking() =>
        [.. (Model?.Clocking.Signals ?? []).Select(signal => new Offer(signal.Name, OfferKind.Port, $"{signal.Kind}".ToLowerInvariant()))];

    // The cursor's own place knows nothing of the lines beside it, so this takes the last item that starts before it.
    private string? Enclosing(string? section, Func<Place, string?> nameAt) =>
        PlacesAbove
            .Where(place => section is null || place.Keys.FirstOrDefault() == section)
            .Select(nameAt)
            .LastOrDefault(name => name is not null);

    private string? InstanceHere()
    {
        if (PlantHere is { } plant)
            return plant;
        var name =
            (_cursor.AsKey is { } key ? Declarations.InstanceAt(key) : null) is { } own
            && snapshot.DeclarationsOf(_scope).Instances.ContainsKey(own)
                ? own
                : Enclosing(null, Declarations.InstanceAt);
        if (snapshot.DeclarationsOf(_scope).Instances.TryGetValue(name ?? "", out var owner))
            return owner;
        // The line that is being typed may be all that there is of the instance.
        return _cursor
            .AsKey?.Maps.Select(map => map["module"] ?? map["header"])
            .OfType<YamlScalar>()
            .Select(path => snapshot.Locate(path.Text, file))
            .LastOrDefault();
    }

    private IEnumerable<Offer> States(string? fsm, bool areInScope = true) =>
        Declared(_scope, Role.State)
            .Where(state => areInScope && state.Text.StartsWith($"{fsm}.", StringComparison.Ordinal))
            .Select(state => state with { Text = state.Text[(fsm!.Length + 1)..] });

    private IEnumerable<Offer> Pins(string owner) =>
        Ports(owner)
            .Concat(
                snapshot
                    .DeclarationsOf(owner)
                    .HandshakeIsInput.Where(_ => Declarations.FileOf(owner) == owner)
                    .Select(port => new Offer(port.Key, OfferKind.Port, port.Value ? "input" : "output"))
            );

    private IEnumerable<Offer> Inputs(string owner) =>
        snapshot.DeclarationsOf(owner).Inputs.Select(name => new Offer(name, OfferKind.Port, "input"));

    private IEnumerable<Offer> Ports(string owner) =>
        Declarations.FileOf(owner) != owner
            ? Declared(owner, Role.Port)
            : Inputs(owner).Concat(snapshot.DeclarationsOf(owner).Outputs.Select(name => new Offer(name, OfferKind.Port, "output")));

    private IEnumerable<Offer> Declared(string owner, params Role[] roles) =>
        snapshot
            .DeclarationsOf(owner)
            .All.Where(declaration => declaration.Symbol.Owner == owner && roles.Contains(declaration.Role))
            .Select(declaration => new Offer(
                declaration.Symbol.Name,
                declaration.Role switch
                {
                    Role.Constant or Role.Parameter => OfferKind.Constant,
                    Role.Instance or Role.Fsm => OfferKind.Instance,
                    Role.State => OfferKind.State,
                    Role.Port => OfferKind.Port,
                    _ => OfferKind.Variable,
                },
                $"{declaration.Role}".ToLowerInvariant()
            ));
}
