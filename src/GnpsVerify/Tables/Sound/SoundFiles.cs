namespace GnpsVerify.Tables.Sound;

/// <summary>Tells sound from a table, by a file's name or by its first bytes.</summary>
internal static class SoundFiles
{
    public const int MarkBytes = 4;

    public static bool IsNamedWav(string path) => Path.GetExtension(path).ToLowerInvariant() is ".wav" or ".wave";

    public static bool IsNamedOtherSound(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".mp3" or ".flac" or ".ogg" or ".opus" or ".m4a" or ".aac" or ".aif" or ".aiff";

    public static bool StartsAsWav(ReadOnlySpan<byte> start) => start.StartsWith("RIFF"u8) || start.StartsWith("RF64"u8);
}
