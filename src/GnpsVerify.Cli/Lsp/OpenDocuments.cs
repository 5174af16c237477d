using GnpsVerify.Diagnostics;
using GnpsVerify.Editor;
using GnpsVerify.Files;
using StreamJsonRpc;

namespace GnpsVerify.Cli.Lsp;

/// <summary>The editor's buffers. After each change it publishes the diagnostics of all of them, the changed one first.</summary>
internal sealed class OpenDocuments(JsonRpc connection)
{
    private readonly FileStore _store = new(new Workspace());
    private readonly OrderedDictionary<string, TextDocument> _open = [];
    private readonly Lock _gate = new();
    private Snapshot? _snapshot;
    private long _changes;

    /// <summary>Without a text, the document is closed.</summary>
    public void Set(TextDocument document, string? text, bool filesMayDiffer)
    {
        if (Protocol.PathOf(document.Uri) is not { } path)
            return;
        lock (_gate)
        {
            _open.Remove(path);
            _store.Buffers = text is null ? _store.Buffers.Remove(path) : _store.Buffers.SetItem(path, text);
            if (text is null)
                Publish(document, []);
            else
                _open.Insert(0, path, document with { Text = null });
            Refresh(filesMayDiffer);
        }
    }

    public void ChangeFolders(IEnumerable<string> added, IEnumerable<string> removed)
    {
        lock (_gate)
        {
            _store.RootFolders = [.. _store.RootFolders.Except(removed).Union(added)];
            Refresh();
        }
    }

    public void Refresh(bool filesMayDiffer = true)
    {
        lock (_gate)
        {
            if (filesMayDiffer)
                _store.ForgetListings();
            _snapshot = null;
            _ = DiagnoseAsync(++_changes, [.. _open.Keys]);
        }
    }

    public T With<T>(Func<Snapshot, T> work)
    {
        lock (_gate)
            return work(_snapshot ??= new Snapshot(_store));
    }

    /// <summary>An open document keeps the editor's own spelling of its address.</summary>
    public Location LocationOf(SourceSpan span) =>
        new(_open.GetValueOrDefault(Path.GetFullPath(span.Path))?.Uri ?? Protocol.UriOf(span.Path), Protocol.RangeOf(span));

    // The pauses let a request, or the next keystroke, come first.
    private async Task DiagnoseAsync(long change, List<string> paths)
    {
        foreach (var path in paths)
        {
            await Task.Delay(10);
            lock (_gate)
            {
                if (change != _changes)
                    return;
                Publish(_open[path], With(snapshot => Items.Diagnostics(snapshot, path)));
            }
        }
    }

    private void Publish(TextDocument document, List<object> diagnostics) =>
        _ = connection.NotifyWithParameterObjectAsync(
            "textDocument/publishDiagnostics",
            new
            {
                uri = document.Uri,
                version = document.Version,
                diagnostics,
            }
        );
}
