using GnpsVerify.Diagnostics;
using GnpsVerify.Editor;
using GnpsVerify.Files;
using GnpsVerify.Projects;
using StreamJsonRpc;

namespace GnpsVerify.Cli.Lsp;

/// <summary>Answers an editor's requests. It reads files, and never runs a tool or writes anything.</summary>
internal sealed class LanguageServer(JsonRpc connection)
{
    private const int RequestFailed = -32803;

    private readonly OpenDocuments _documents = new(connection);

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(InitializeRequest request)
    {
        _documents.ChangeFolders(added: request.Folders(), removed: []);
        return new
        {
            serverInfo = new { name = "gnps-verify" },
            capabilities = new
            {
                // Each change sends the whole text.
                textDocumentSync = new
                {
                    openClose = true,
                    change = 1,
                    save = true,
                },
                completionProvider = new { triggerCharacters = new[] { "." } },
                hoverProvider = true,
                definitionProvider = true,
                referencesProvider = true,
                renameProvider = new { prepareProvider = true },
                documentSymbolProvider = true,
                documentFormattingProvider = true,
                workspace = new { workspaceFolders = new { supported = true, changeNotifications = true } },
            },
        };
    }

    /// <summary>There is nothing to put away, and <see cref="Lifecycle"/> refuses what follows.</summary>
    [JsonRpcMethod("shutdown")]
    public static void Shutdown() { }

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void Opened(DocumentRequest request) => _documents.Set(request.TextDocument, request.TextDocument.Text, filesMayDiffer: true);

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void Changed(DocumentRequest request)
    {
        if (request.ContentChanges is [.., var last])
            _documents.Set(request.TextDocument, last.Text, filesMayDiffer: false);
    }

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void Closed(DocumentRequest request) => _documents.Set(request.TextDocument, null, filesMayDiffer: true);

    [JsonRpcMethod("textDocument/didSave", UseSingleObjectParameterDeserialization = true)]
    public void Saved(object _) => _documents.Refresh();

    [JsonRpcMethod("workspace/didChangeWatchedFiles", UseSingleObjectParameterDeserialization = true)]
    public void ChangedOnDisk(object _) => _documents.Refresh();

    [JsonRpcMethod("workspace/didChangeWorkspaceFolders", UseSingleObjectParameterDeserialization = true)]
    public void ChangedFolders(FoldersNotification notification) =>
        _documents.ChangeFolders(WorkspaceFolder.PathsOf(notification.Event.Added), WorkspaceFolder.PathsOf(notification.Event.Removed));

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public object? Complete(DocumentRequest request) =>
        Answer(request, (snapshot, file) => new Completions(snapshot, file, request.Line, request.Column).Find().Select(Items.Of).ToList());

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public object? Hover(DocumentRequest request) =>
        AtName(request, (snapshot, _, mention) =>
            new
            {
                contents = new { kind = "markdown", value = Hovers.Of(snapshot, mention.Symbol) },
                range = Protocol.RangeOf(mention.Span),
            }
        );

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public object? Definition(DocumentRequest request) => AtName(request, (snapshot, _, mention) => snapshot
                .DeclarationsOf(mention.Symbol.Owner)
                .Find(mention.Symbol)
                is { } declaration
                ? _documents.LocationOf(declaration.Span)
            : File.Exists(mention.Symbol.Owner) ? _documents.LocationOf(new SourceSpan(mention.Symbol.Owner, 1, Length: 0))
            : null);

    [JsonRpcMethod("textDocument/references", UseSingleObjectParameterDeserialization = true)]
    public object? References(DocumentRequest request) =>
        AtName(request, (snapshot, file, mention) =>
            snapshot
                .MentionsOf(mention.Symbol, file.Path)
                .Where(other => !other.Declares || request.Context?.IncludeDeclaration != false)
                .Select(other => _documents.LocationOf(other.Span))
                .ToList()
        );

    [JsonRpcMethod("textDocument/prepareRename", UseSingleObjectParameterDeserialization = true)]
    public object? PrepareRename(DocumentRequest request) => AtName(request, (snapshot, _, mention) =>
        {
            Renamer.Check(snapshot, mention.Symbol);
            return Protocol.RangeOf(mention.Span);
        });

    [JsonRpcMethod("textDocument/rename", UseSingleObjectParameterDeserialization = true)]
    public object? Rename(DocumentRequest request) => AtName(request, (snapshot, file, mention) =>
        {
            var name = request.NewName ?? "";
            var places = Renamer.Rename(snapshot, file.Path, mention.Symbol, name).Select(_documents.LocationOf);
            return new
            {
                changes = places
                    .GroupBy(place => place.Uri)
                    .ToDictionary(same => same.Key, same => same.Select(place => new TextEdit(place.Range, name)).ToList()),
            };
        });

    [JsonRpcMethod("textDocument/documentSymbol", UseSingleObjectParameterDeserialization = true)]
    public object? Outline(DocumentRequest request) =>
        Answer(request, (snapshot, file) => Items.Outline(snapshot, file, _documents.LocationOf));

    [JsonRpcMethod("textDocument/formatting", UseSingleObjectParameterDeserialization = true)]
    public object? Format(DocumentRequest request) => Answer(request, (snapshot, file) =>
        {
            var laid = file.Document.Faults.IsEmpty ? Formatter.Format(snapshot, file) : file.Source.Text;
            return laid == file.Source.Text
                ? []
                : new[] { Items.EditTo(laid, file.Source, SavedForm.LineEndOf(snapshot.Store.Buffers.GetValueOrDefault(file.Path, ""))) };
        });

    private object? AtName(DocumentRequest request, Func<Snapshot, ParsedFile, Mention, object?> answer) =>
        Answer(request, (snapshot, file) =>
            snapshot.MentionAt(file.Path, request.Line, request.Column) is { } mention ? answer(snapshot, file, mention) : null
        );

    private object? Answer(DocumentRequest request, Func<Snapshot, ParsedFile, object?> answer)
    {
        try
        {
            return _documents.With(snapshot =>
                Protocol.PathOf(request.TextDocument.Uri) is { } path && snapshot[path] is { Kind: not FileKind.Other } file
                    ? answer(snapshot, file)
                    : null
            );
        }
        catch (InputException fault) when (fault.Diagnostics is [var first, ..])
        {
            throw new LocalRpcException($"{first.Message}. {first.Remedy}") { ErrorCode = RequestFailed };
        }
    }
}
