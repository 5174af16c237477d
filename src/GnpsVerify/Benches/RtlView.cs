using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;

namespace GnpsVerify.Benches;

/// <summary>The signals of a live simulator, by the model's names. A name that is both a port and a register stands for the port.</summary>
internal sealed class RtlView
{
    private readonly LiveCheck _live;
    private readonly Dictionary<string, int> _places = [];

    public RtlView(LiveCheck live)
    {
        _live = live;
        Probes = live.Harness.Probes;
        foreach (
            var (place, probe) in Probes
                .Index()
                .Where(entry => entry.Item is { Role: > ProbeRole.Reset and not ProbeRole.TiedInput, IsInTestbench: false })
        )
        {
            if (!probe.IsPort)
            {
                _places.TryAdd(probe.Name, place);
                continue;
            }
            _places[probe.Name] = place;
            _places[$"top.{probe.Name}"] = place;
        }
    }

    public ImmutableArray<Probe> Probes { get; }

    public Design Design => _live.Harness.Design;

    public Phase Now => _live.Phases;

    public Phase AtEdge => _live.Phases.AtEdge;

    /// <summary>An element of an array may be written d[3] or d_3.</summary>
    public static string PlainName(string name) => name.EndsWith(']') ? name[..^1].Replace('[', '_') : name;

    public int? FindPlace(string name) => _places.TryGetValue(PlainName(name), out var place) ? place : null;

    /// <exception cref="InputException">The RTL does not show it.</exception>
    public int PlaceOf(string name) =>
        FindPlace(name)
        ?? throw (
            Design.Registers.Any(register => register.Name == PlainName(name))
                ? NotShown(name)
                : new InputException(
                    Code.UnknownName,
                    $"'{Printable.Shortened(name)}' is no port, register or pin of an external",
                    Spelling.SuggestOrList(name, _places.Keys.Where(known => !known.StartsWith("top.", StringComparison.Ordinal)))
                )
        );

    /// <exception cref="InputException">It was not asked for.</exception>
    public int PlaceOfPeek(string name)
    {
        var peeks = _live.Harness.Peeks;
        for (var number = 0; number < peeks.Length; number++)
        {
            if (peeks[number].Name == name)
                return Probes.Length + number;
        }
        throw new InputException(Code.UnknownName, $"'{Printable.Shortened(name)}' cannot be peeked at", "List it in CheckOptions.Peeks.");
    }

    /// <summary>The signal's bits, or null if one is x or z.</summary>
    public ulong? Bits(int place, Phase phase)
    {
        if (place < Probes.Length && Probes[place].IsGuess && _live.WrongGuesses.ContainsKey(Probes[place].Name))
            throw NotShown(Probes[place].Name);
        return phase.AnyUnknown && phase.Unknown[place] is not null ? null : phase.Values[place];
    }

    public static InputException NotShown(string name) =>
        new(
            Code.UnknownName,
            $"'{name}' is not compared with the RTL, so what the RTL holds there is not known",
            "Read an output instead, or list the RTL's own net in CheckOptions.Peeks."
        );
}
