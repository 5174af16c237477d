using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Cli.Lsp;

/// <summary>The parts of the Language Server Protocol that are used. Its lines and columns count from 0, and ours from 1.</summary>
internal static partial class Protocol
{
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>Null for what is no file that this system can open, such as a buffer that was never saved.</summary>
    public static string? PathOf(string? uri)
    {
        // .NET knows neither file:/path nor localhost, nor a drive whose colon is escaped.
        var usual = OnThisHost().Replace(uri ?? "", "file:///").Replace("%3A", ":", StringComparison.OrdinalIgnoreCase);
        var isFile = usual.StartsWith("file:", StringComparison.OrdinalIgnoreCase);
        return isFile && System.Uri.TryCreate(usual, UriKind.Absolute, out var parsed) ? FullPathOrNull(parsed.LocalPath) : null;
    }

    public static string? FullPathOrNull(string? path) =>
        path is not null && Path.IsPathFullyQualified(path) && !path.Contains('\0')
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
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

    [GeneratedRegex("^file:(//(localhost)?)?/(?!/)", RegexOptions.IgnoreCase)]
    private static partial Regex OnThisHost();
}

internal sealed record Position(int Line, int Character);

internal sealed record TextRange(Position Start, Position End);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextEdit(TextRange Range, string NewText);

internal sealed record TextDocument(string Uri, int? Version, string? Text);

internal sealed record ContentChange(string Text);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record WorkspaceFolder(string? Uri)
{
    public static List<string> PathsOf(WorkspaceFolder[]? folders) =>
        [.. (folders ?? []).Select(folder => Protocol.PathOf(folder.Uri)).OfType<string>()];
}

internal sealed record FolderChanges(WorkspaceFolder[]? Added, WorkspaceFolder[]? Removed);

internal sealed record FoldersNotification(FolderChanges Event);

internal sealed record InitializeRequest(WorkspaceFolder[]? WorkspaceFolders, string? RootUri, string? RootPath)
{
    /// <summary>Each of the three has replaced the next in the protocol, and editors send any of them.</summary>
    public List<string> Folders()
    {
        if (WorkspaceFolder.PathsOf(WorkspaceFolders) is [_, ..] folders)
            return folders;
        return (Protocol.PathOf(RootUri) ?? Protocol.FullPathOrNull(RootPath)) is { } root ? [root] : [];
    }
}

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
