using GnpsVerify.Diagnostics;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Synthesis;

/// <summary>A line of the model and what is built for it. Logic that serves several rules has a <paramref name="Part"/>, its name.</summary>
internal sealed record Owner(SourceSpan? Line, string? Part)
{
    public const string Logic = "logic";

    public static readonly Owner Rest = new(null, "ports, externals and control");

    /// <summary>What a part of a schedule computes, if that is not one rule.</summary>
    public string? Serves { get; init; }

    /// <summary>The part of a schedule that is no shared unit is told apart only by what it serves.</summary>
    public string? Name => Serves is not null && Part == Logic ? $"{Part} for {Serves}" : Part;
}

/// <summary>Tells for each cell of our RTL, before it is mapped, which line of the model it is there for.</summary>
internal sealed class Ownership
{
    private readonly CellNetlist _words;
    private readonly Dictionary<MappedCell, Owner> _owners = [];
    private readonly Dictionary<Owner, List<Rule>> _rules = [];

    public Ownership(Design design, IReadOnlyDictionary<Module, NetModule> modules, CellNetlist words)
    {
        _words = words;
        var paths = new RtlPaths(design);
        // A schedule has registers of its own in place of those that give a stream its meaning in the model.
        var registers = design
            .RegisterUpdates.Where(update => !update.Slot.IsImplied || design.ScheduledAround(update.Slot.Scope) is null)
            .ToLookup(update => update.Slot.Scope);
        foreach (var scope in design.Scopes)
        {
            var sums = registers[scope].ToDictionary(update => update.Slot.Signal, OwnerOf);
            foreach (var (register, owner) in sums)
                Claim(string.Join('.', paths.Of(scope, register)), owner, stores: true);
            if (design.ScheduledAround(scope) is not { } scheduled)
                ClaimNets(modules[scope.Module], paragraph => OwnerOf(paragraph, sums), name => paths.Within(scope, name));
            else if (scheduled == scope)
                ClaimNets(
                    modules[scope.Module],
                    paragraph => OwnerInSchedule(paragraph, modules[scope.Module], scope),
                    name => paths.Within(scope, name)
                );
        }
        // A cell without a name goes with the nearest one that reads it.
        for (var pending = new Queue<MappedCell>(_owners.Keys); pending.TryDequeue(out var cell); )
        {
            foreach (var source in words.DriversOf(cell.Read).Where(source => !source.Stores && _owners.TryAdd(source, _owners[cell])))
                pending.Enqueue(source);
        }
    }

    public Owner this[MappedCell cell] => _owners.GetValueOrDefault(cell, Owner.Rest);

    /// <summary>The rules that an owner's cells serve, from the first line.</summary>
    public List<Rule> RulesOf(Owner owner)
    {
        if (owner == Owner.Rest || owner.Serves is not null)
            return [];
        if (_rules.TryGetValue(owner, out var known))
            return known;
        var driven = _owners.Where(cell => cell.Value == owner).SelectMany(cell => cell.Key.Driven);
        var users = _words.Ahead(driven, cell => this[cell].Line is null && !cell.IsRam).Select(cell => this[cell]).Distinct();
        return [.. users.Where(user => user.Line is not null).SelectMany(user => _rules[user]).OrderBy(rule => rule.Span.Line)];
    }

    private Owner OwnerOf(Rule rule) => Serving(new Owner(rule.Span, null), [rule]);

    private Owner OwnerOf(Update update) =>
        update.Producers.DistinctBy(rule => rule.Source.Span).Count() == 1
            ? OwnerOf(update.Producers[0].Source)
            : Serving(
                new Owner(update.Slot.Signal.Span, $"summing and storing {update.Slot.Signal.Name}"),
                update.Producers.Select(rule => rule.Source)
            );

    private Owner? OwnerOf(NetParagraph paragraph, Dictionary<Signal, Owner> sums) =>
        paragraph.Rule is { } rule ? OwnerOf(rule)
        : paragraph.Register is { } register ? sums[register]
        : paragraph.Span is { } span ? Serving(new Owner(span, "the enable"), [])
        : null;

    // A paragraph has one unit, with its selectors and registers, and its remark says "For" what. No rule is charged with a share of it.
    private Owner? OwnerInSchedule(NetParagraph paragraph, NetModule module, Scope scope)
    {
        if (!paragraph.IsShared)
            return paragraph.Rule is { } rule ? OwnerOf(rule) : null;
        var unit = module.Units.FirstOrDefault(unit => paragraph.Items.Any(item => item.Driven?.Name == unit.Name));
        return new Owner(null, unit is null ? Owner.Logic : scope.Prefix + unit.Name)
        {
            Serves = paragraph.Remark?.Split(' ', 2)[^1] ?? "several rules",
        };
    }

    private Owner Serving(Owner owner, IEnumerable<Rule> rules)
    {
        _rules.GetOrAdd(owner, () => []).AddRange(rules);
        return owner;
    }

    // Where two names share a net, the earlier is the one that computes it.
    private void ClaimNets(NetModule module, Func<NetParagraph, Owner?> ownerOf, Func<string, string> pathOf)
    {
        var owners = new Dictionary<Net.Named, Owner>();
        foreach (var paragraph in module.Body)
        {
            var own = ownerOf(paragraph);
            foreach (var item in paragraph.Items)
            {
                if (item.Driven is { } net)
                {
                    owners[net] = own ?? (paragraph.IsShared ? new Owner(null, ((item as NetItem.Wire)?.PartOf ?? net).Name) : Owner.Rest);
                    Claim(pathOf(net.Name), owners[net], stores: false);
                }
                foreach (var (state, value) in (item as NetItem.Latched)?.All ?? [])
                    Claim(pathOf(state.Name), own ?? owners.GetValueOrDefault(value as Net.Named ?? state, Owner.Rest), stores: true);
                if (own is not null && item is NetItem.Memory memory)
                    Claim(pathOf(memory.Read.Name), own, stores: true);
                foreach (var (state, _, _) in own is not null && item is NetItem.Registers registers ? registers.All : [])
                    Claim(pathOf(state.Name), own!, stores: true);
                foreach (var declared in own is not null && item is NetItem.Declaration declaration ? declaration.Nets : [])
                    Claim(pathOf(declared.Name), own!, stores: true);
            }
        }
    }

    private void Claim(string path, Owner owner, bool stores)
    {
        foreach (var cell in _words.DriversOf(_words.Signals.GetValueOrDefault(path, [])).Where(cell => cell.Stores == stores))
            _owners.TryAdd(cell, owner);
    }
}
