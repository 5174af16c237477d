using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Waves;

namespace GnpsVerify.Checking;

/// <summary>Writes the model's values as they change from phase to phase, for an <see cref="InsideDump"/>.</summary>
internal sealed class ModelTrace(FixedMachine model, TextWriter output)
{
    private readonly List<Track> _tracks =
    [
        .. model
            .Design.Inputs.Concat(model.Design.ExternalOutputs)
            .Select(slot => new Track(slot.Name, slot.Signal, model.State, slot.Index)),
        .. model.Design.Driven.Select((net, index) => new Track(net.Name, net.Signal, model.Driven, index)),
        .. model.Design.Registers.Select(slot => new Track($"state.{slot.Name}", slot.Signal, model.State, slot.Index)),
    ];

    public IEnumerable<(string Name, int Width)> Signals => _tracks.Select(track => (track.Name, track.Signal.Type.Width));

    public void Note(long phase)
    {
        output.WriteLine(InsideDump.PhaseLine(phase));
        foreach (var (number, track) in _tracks.Index().Where(entry => entry.Item.Value != entry.Item.Written))
        {
            track.Written = track.Value;
            output.WriteLine(InsideDump.ChangeLine(number, track.Signal.Type.Binary(track.Value)));
        }
    }

    private sealed record Track(string Name, Signal Signal, long[] Values, int Place)
    {
        public long Value => Values[Place];

        public long? Written { get; set; }
    }
}
