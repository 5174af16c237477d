namespace GnpsVerify.Emit;

/// <summary>A generated file, and the model file that it stands for.</summary>
internal sealed record EmittedFile(string Name, string Text, string Source)
{
    /// <summary>Gives the content in place of <see cref="Text"/>, for a file that is not text or is only copied.</summary>
    public Action<Stream>? WriteBytes { get; init; }
}
