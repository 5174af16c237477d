using GnpsVerify.Projects;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>The names that a model, with its fragments, or a header declares.</summary>
internal sealed class Declarations
{
    // The ports of an external whose header stands in the model have the owner 'model|instance'.
    private const char Inline = '|';

    private readonly Dictionary<Symbol, Mention> _byName = [];
    private readonly Dictionary<Symbol, Mention> _byFamily = [];

    public Declarations(Snapshot snapshot, string owner)
    {
        foreach (var file in snapshot.PartsOf(owner))
        {
            foreach (var (place, role) in file.Places)
            {
                var instance = file.Kind == FileKind.Model ? InstanceAt(place) : null;
                var isInline = instance is not null && place.Keys.Contains("schema");
                var ownerHere = isInline ? $"{owner}{Inline}{instance}" : owner;
                if (instance is not null && (isInline || role == Role.File))
                    Instances.TryAdd(instance, isInline ? ownerHere : snapshot.Locate(place.Scalar.Text, file));
                if (role == Role.Repeat)
                    Add(new Mention(Symbol.OfRepeat(owner, place.Scalar), place.Scalar.SpanOf(0, place.Scalar.Text.Length), role));
                else if (role == Role.Handshake)
                    DeclareHandshake(owner, place);
                else if (role >= Role.Constant)
                    Declare(ownerHere, place, role);
                if (role == Role.Names && place.Keys is ["cells", "input" or "output"])
                    (place.Keys[1] == "input" ? Inputs : Outputs).UnionWith(Words.In(place.Scalar.Text).Select(word => word.Text));
                if (role == Role.Port && !isInline)
                    NoteDirection(place);
            }
        }
    }

    public List<Mention> All { get; } = [];

    /// <summary>For each instance, the owner of its ports.</summary>
    public Dictionary<string, string> Instances { get; } = [];

    public HashSet<Symbol> Arrays { get; } = [];

    public HashSet<string> Inputs { get; } = [];

    public HashSet<string> Outputs { get; } = [];

    /// <summary>The ports of its stream, which only an importer can name.</summary>
    public Dictionary<string, bool> HandshakeIsInput { get; } = [];

    public static string FileOf(string owner) =>
        owner.LastIndexOf(Inline) is > 0 and var mark && Lexer.IsName(owner[(mark + 1)..]) ? owner[..mark] : owner;

    /// <summary>The name of the import or external that a place is within.</summary>
    public static string? InstanceAt(Place place)
    {
        if (place.Keys is not (["imports" or "externals", ..] or ["verilog", "externals", ..]))
            return null;
        var (depth, map) = place
            .Maps.Index()
            .Skip(1)
            .FirstOrDefault(entry => (entry.Item["module"] ?? entry.Item["header"]) is YamlScalar || entry.Item.Has("schema"));
        return map is null ? null
            : map["as"] is YamlScalar name ? name.Text
            : place.Keys[depth - 1] is not ("imports" or "externals") ? place.Keys[depth - 1]
            : Path.GetFileNameWithoutExtension((map["module"] as YamlScalar)?.Text);
    }

    public static string? FsmAt(Place place) =>
        place is { Keys: ["fsm", ..], Maps: [_, var fsm, ..] } ? (fsm["name"] as YamlScalar)?.Text : null;

    /// <summary>The declaration of this very name, or else that of the repeat which makes names like it.</summary>
    public Mention? Find(Symbol symbol) =>
        _byName.GetValueOrDefault(symbol)
        ?? (_byFamily.Count == 0 ? null : _byFamily.GetValueOrDefault(symbol with { Name = Words.Family(symbol.Name) }));

    private void Declare(string owner, Place place, Role role)
    {
        var (scalar, prefix) = (place.Scalar, role == Role.State ? $"{FsmAt(place)}." : "");
        var space = role switch
        {
            Role.Instance => Space.Instance,
            Role.Fsm => Space.Fsm,
            Role.State => Space.State,
            Role.Parameter => Space.Parameter,
            _ => Space.Value,
        };
        var words =
            role == Role.Declarations ? Words.In(scalar.Text).Where(word => word.IsDeclared)
            : role == Role.Variable ? Words.In(scalar.Text).Take(1)
            : [new WrittenName(scalar.Text, 0)];
        foreach (var word in words)
        {
            var symbol = new Symbol(owner, space, prefix + word.Text);
            Add(new Mention(symbol, place.SpanOf(word), role == Role.Declarations ? Role.Variable : role));
            if (word.IsIndexed)
                Arrays.Add(symbol);
        }
    }

    private void DeclareHandshake(string owner, Place place)
    {
        var span = place.Scalar.SpanOf(0, place.Scalar.Text.Length);
        var ports = place.Keys is [_, _, var side, var part]
            ? [(place.Scalar.Text, IsInput: (side == "in") == (part == "valid"))]
            : Handshake.Axis(span).Signals.Select(signal => (Text: signal.Name, IsInput: signal.Kind == SignalKind.InputPort));
        foreach (var (name, isInput) in ports)
        {
            HandshakeIsInput[name] = isInput;
            Add(new Mention(new Symbol(owner, Space.Value, name), span, Role.Handshake));
        }
    }

    private void Add(Mention mention)
    {
        All.Add(mention);

        // A variable says more than the port of its name.
        if (!_byName.TryAdd(mention.Symbol, mention) && _byName[mention.Symbol].Role is Role.Port or Role.Handshake)
            _byName[mention.Symbol] = mention;
        if (mention.Symbol.Name.Contains('$'))
            _byFamily.TryAdd(mention.Symbol with { Name = Words.Family(mention.Symbol.Name) }, mention);
    }

    private void NoteDirection(Place place)
    {
        var port = place.IsKey ? (YamlMap)place.Value! : place.Maps[^1];
        var isInput = (port["dir"] ?? port["direction"]) is YamlScalar { Text: "in" or "input" };
        (isInput ? Inputs : Outputs).Add(place.Scalar.Text);
    }
}
