using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;
using GnpsVerify.Tables.Sound;

namespace GnpsVerify.Reference;

/// <summary>A sound file as inputs: a channel for each of them in their order, and a step for each sample.</summary>
internal sealed class InputSound : InputRows
{
    private readonly string _path;
    private readonly string[] _names;
    private readonly ScratchFolder? _scratch;
    private readonly FileStream? _copy;
    private readonly SoundReader _reader;
    private long _count;

    public InputSound(Stream stream, string path, Design design, Action<Diagnostic> warn)
    {
        _path = path;
        Inputs = design.Inputs;
        _names = [.. Inputs.Select(input => input.Name)];
        try
        {
            // The parts of a WAV file may come in any order, so one from a pipe is first kept on the disk.
            if (!stream.CanSeek)
            {
                _scratch = new ScratchFolder();
                _copy = File.Create(_scratch["piped.wav"]);
                stream.CopyTo(_copy);
                _copy.Position = 0;
            }
            _reader = new SoundReader(_copy ?? stream, path, warn);
            CheckPorts(warn);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override SoundFormat Sound => _reader.Format;

    public override InputRow? Next()
    {
        if (_reader.Next() is not { } frame)
            return null;
        var place = new SourceSpan(_path, ++_count);
        var samples = new IGivenNumber[frame.Length];
        for (var channel = 0; channel < frame.Length; channel++)
            samples[channel] = new Sample(frame[channel], place with { Column = channel + 1 }, _names[channel]);
        return new InputRow(place, samples, Cycles: 1, Reset: false, Start: [], Reached: null, ForcedPins: [], Pace: null);
    }

    public override void Dispose()
    {
        _reader?.Dispose();
        _copy?.Dispose();
        _scratch?.Dispose();
        base.Dispose();
    }

    private void CheckPorts(Action<Diagnostic> warn)
    {
        if (_reader.Channels != Inputs.Length)
            throw new InputException(
                Code.BadSound.At(new SourceSpan(_path, 1)),
                $"the sound has {Printable.Count(_reader.Channels, "channel")}, and the model has {Printable.Count(Inputs.Length, "input")}",
                Inputs.IsEmpty ? "Give a number of steps instead." : $"Give it a channel for each, in this order: {Printable.List(_names)}."
            );
        foreach (var input in Inputs.Where(input => input.Type is { Fraction: 0, IsBit: false }))
            warn(
                Diagnostic.Warning(
                    Code.CoarseSound.At(input.Signal.Span),
                    $"full scale in a sound file is 1, and '{input.Name}' is {input.Type}, so in hardware arithmetic each sample becomes -1, 0 or 1",
                    "Give it a type with fraction bits, such as Q1.15."
                )
            );
    }
}
