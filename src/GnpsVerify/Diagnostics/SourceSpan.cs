namespace GnpsVerify.Diagnostics;

/// <summary>A place in a file. Streamed files, such as tables and dumps, have no <paramref name="Source"/> to quote.</summary>
internal readonly record struct SourceSpan(string Path, long Line, int Column = 1, int Length = 1, SourceFile? Source = null)
{
    public string FileAndLine => $"{Path}:{Line}";

    /// <summary>Where it starts in the text of its <see cref="Source"/>.</summary>
    public int Offset => Source!.StartOf((int)Line) + Column - 1;

    public override string ToString() => $"{Path}:{Line}:{Column}";
}
