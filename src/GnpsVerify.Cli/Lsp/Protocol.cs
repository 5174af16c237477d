using System.Text.Json;
using System.Text.Json.Serialization;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Cli.Lsp;

/// <summary>The parts of the Language Server Protocol that are used. Its lines and columns count from 0, and ours from 1.</summary>
internal static class Protocol
{
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>Null for what is no file, such as a buffer that was never saved.</summary>
    public static string? PathOf(string? uri) =>
        uri?.StartsWith("file:", StringComparison.Ordinal) == true
        && System.Uri.TryCreate(uri.Replace("%3A", ":", StringComparison.OrdinalIgnoreCase), UriKind.Absolute, out var parsed)
            ? Path.GetFullPath(parsed.LocalPath)
            : null;

    public static string UriOf(string path)
    {
        var parts = Path.GetFullPath(path)
            .Split(Path.DirectorySeparatorChar)
            .Select(part => part is [_, ':'] ? part : System.Uri.EscapeDataString(part));
        return $"file:///{string.Join('/', parts).TrimStart('/')}";
    }

    public static TextRange RangeOf(SourceSpan span)
    {
        var start = new Position((int)span.Line - 1, span.Column - 1);
        if (span.Source is not { } source)
            return new TextRange(start, start with { Character = start.Character + span.Length });
        var end = source.Span(span.Offset + Math.Max(1, span.Length));
        return new TextRange(start, new Position((int)end.Line - 1, end.Column - 1));
    }
}

internal sealed record Position(int Line, int Character);

internal sealed record TextRange(Position Start, Position End);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextEdit(TextRange Range, string NewText);

internal sealed record TextDocument(string Uri, int? Version, string? Text);

internal sealed record ContentChange(string Text);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record InitializeRequest(string? RootUri);

/// <summary>The parameters of any request or notification about a document. Each has only some of them.</summary>
internal sealed record DocumentRequest(
    TextDocument TextDocument,
    Position? Position,
    ContentChange[]? ContentChanges,
    ReferenceContext? Context,
    string? NewName
)
{
    public int Line => (Position?.Line ?? 0) + 1;

    public int Column => (Position?.Character ?? 0) + 1;
}
