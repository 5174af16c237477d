using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Semantics;
using GnpsVerify.Tables;
using GnpsVerify.Tables.Sound;

namespace GnpsVerify.Reference;

/// <summary>The inputs that a user gives, row by row: a table, or a sound file.</summary>
internal abstract class InputRows : IDisposable
{
    /// <summary>Its rows are clock cycles, and those are not the model's steps.</summary>
    public bool CountsClocks { get; protected init; }

    /// <summary>Those that a row has values for, in its order.</summary>
    public ImmutableArray<Slot> Inputs { get; protected init; }

    /// <summary>Null for a table.</summary>
    public virtual SoundFormat? Sound => null;

    /// <summary>The <paramref name="stream"/> may be a pipe, and is left open.</summary>
    public static InputRows Open(Stream stream, string path, Design design, Action<Diagnostic> warn, TableLayout? layout = null)
    {
        var start = new byte[SoundFiles.MarkBytes];
        var count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (stream.CanSeek)
            stream.Position -= count;
        else
            stream = new PrefixedStream(start.AsMemory(0, count), stream);
        // A table's first heading could be RIFF.
        var startsAsSound = SoundFiles.StartsAsWav(start) && Path.GetExtension(path).ToLowerInvariant() is not (".csv" or ".tsv");
        return startsAsSound || SoundFiles.IsNamedWav(path) || SoundFiles.IsNamedOtherSound(path)
            ? new InputSound(stream, path, design, warn)
            : new InputTable(TextFiles.Decode(stream), path, design, warn, layout);
    }

    /// <summary>Null at the end.</summary>
    public abstract InputRow? Next();

    public virtual void Dispose() => GC.SuppressFinalize(this);
}
