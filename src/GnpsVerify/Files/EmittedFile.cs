namespace GnpsVerify.Files;

/// <summary>A generated file, and the model file that it stands for.</summary>
internal sealed record EmittedFile(string Name, string Text, string Source)
{
    /// <summary>Gives the content in place of <see cref="Text"/>, for a file that is not text.</summary>
    public Action<Stream>? WriteBytes { get; init; }

    /// <summary>The file that it is only a copy of.</summary>
    public string? CopyOf { get; init; }

    public void WriteTo(Stream output)
    {
        if (WriteBytes is not null)
            WriteBytes(output);
        else
            output.Write(CopyOf is null ? System.Text.Encoding.UTF8.GetBytes(Text) : File.ReadAllBytes(CopyOf));
    }
}
