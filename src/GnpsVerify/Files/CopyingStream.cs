namespace GnpsVerify.Files;

/// <summary>Copies what is read, in whole lines only, so that the copy of a dump is a valid dump wherever the reading stops.</summary>
internal sealed class CopyingStream(Stream source, Stream copy) : ReadOnlyStream
{
    private byte[] _unfinishedLine = [];

    public override int Read(Span<byte> buffer)
    {
        var read = source.Read(buffer);
        var whole = buffer[..read].LastIndexOf((byte)'\n') + 1;
        if (whole > 0)
        {
            copy.Write(_unfinishedLine);
            copy.Write(buffer[..whole]);
        }
        _unfinishedLine = [.. whole > 0 ? [] : _unfinishedLine, .. buffer[whole..read]];
        return read;
    }
}
