using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Benches;

/// <summary>An expression in the model's names, on what a live simulator shows. With a latency, that is not what the model has.</summary>
internal sealed class RtlCondition
{
    private readonly RtlView _view;
    private readonly Design _design;

    // The design's slots, and after those one for each probe, which only the ports use.
    private readonly long[] _state;
    private readonly Dictionary<int, int> _placesBySlot = [];
    private readonly Condition _condition;

    private RtlCondition(RtlView view, Func<Binder, Expr> bind)
    {
        _view = view;
        _design = view.Design;
        _state = new long[_design.Slots.Length + view.Probes.Length];
        _condition = new Condition(_design, _design.OnWires(bind(new Binder(Resolve))).Over(TermOf), _state);
    }

    public Diagnostic? Overflow => _condition.Overflow;

    /// <summary>The <paramref name="caller"/> stands for the place in a message.</summary>
    public static RtlCondition Of(RtlView view, string caller, string text) =>
        new(view, binder => binder.Condition(new Phrase(YamlScalar.Given(caller, text))));

    public static RtlCondition OfNumber(RtlView view, string caller, string text) =>
        new(view, binder => binder.Either(new Phrase(YamlScalar.Given(caller, text))).Value);

    /// <summary>It does not while it reads an x or a z.</summary>
    public bool Holds() => TryFollow() && _condition.Holds();

    public double? Number() => TryFollow() ? _condition.Number() : null;

    public string Values() => TryFollow() ? _condition.Values() : "it reads an x or a z";

    private bool TryFollow()
    {
        foreach (var (slot, place) in _placesBySlot)
        {
            if (_view.Bits(place, _view.Now) is not { } bits)
                return false;
            var probe = _view.Probes[place];
            _state[slot] = probe.FromRtl(probe.Type.Wrap((long)bits));
        }
        return true;
    }

    private Expr Resolve(Excerpt at) =>
        _view.FindPlace(at.Text) is { } place && _view.Probes[place] is { IsPort: true } port
            ? new Expr.Read(at, port.Signal) { ShowsCondition = port.Type.IsBit }
            : _design.Root.Resolve(at);

    // An alias or an index names an output's variable, and not its port. They are the same if their types are.
    private Term TermOf(Signal signal)
    {
        if (_view.FindPlace(signal.Name) is { } place && _view.Probes[place] is { IsPort: true } port && port.Type == signal.Type)
        {
            _placesBySlot[_design.Slots.Length + place] = place;
            return new Term.Read(signal, _design.Slots.Length + place);
        }
        var term = _design.Value(signal);
        foreach (var slot in term.Slots())
            _placesBySlot[slot] = PlaceOf(_design.Slots[slot]);
        return term;
    }

    private int PlaceOf(Slot slot)
    {
        bool Shows(Probe probe) => probe.Signal == slot.Signal && probe.Index == slot.Index;
        return _view.Probes.FirstOrDefault(Shows) is { } probe ? _view.Probes.IndexOf(probe) : throw RtlView.NotShown(slot.Name);
    }
}
