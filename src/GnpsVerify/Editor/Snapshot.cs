using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>The files at one moment, and how they refer to each other. It keeps what it has worked out, so make a new one after each change.</summary>
internal sealed class Snapshot(FileStore store)
{
    private readonly Dictionary<string, ParsedFile?> _files = [];
    private readonly Dictionary<string, string> _owners = [];
    private readonly Dictionary<string, Declarations> _declarations = [];
    private readonly Dictionary<string, List<Mention>> _mentions = [];
    private readonly Dictionary<string, FileCheck> _checks = [];

    public FileStore Store => store;

    /// <summary>The files as they would be with these texts.</summary>
    public Snapshot With(IEnumerable<KeyValuePair<string, string>> texts) =>
        new(new FileStore(store.RootFolder) { Buffers = store.Buffers.SetItems(texts) });

    public ParsedFile? this[string path] => Kept(_files, path, () => store.Parsed(path));

    /// <summary>The model that includes a fragment, and for any other file that file.</summary>
    public string OwnerOf(string path) => Kept(_owners, path, () =>
        {
            var (owner, seen) = (path, new HashSet<string> { path });
            while (IncluderOf(owner) is { } includer && seen.Add(includer))
                owner = includer;
            return owner;
        });

    /// <summary>The file that a name in another one stands for. It need not exist.</summary>
    public string Locate(string name, ParsedFile from)
    {
        var project = store.ProjectOf(from.Path);
        string[] folders =
        [
            Paths.FolderOf(from.Path),
            .. from.Kind == FileKind.Scenario ? project.ModelFolders.Add(project.Root) : project.ImportPaths,
        ];
        var paths = Array.ConvertAll(folders, folder => Path.GetFullPath(name.Replace('\\', '/').Replace('\0', ' '), folder));
        return Array.Find(paths, path => store.Buffers.ContainsKey(path) || File.Exists(path)) ?? paths[0];
    }

    /// <summary>A model's file and its fragments.</summary>
    public List<ParsedFile> PartsOf(string owner)
    {
        var parts = new[] { this[owner] }.OfType<ParsedFile>().ToList();
        for (var next = 0; next < parts.Count && parts.Count <= Limits.Instances; next++)
            parts.AddRange([.. parts[next].Includes.Select(name => this[Locate(name, parts[next])]).OfType<ParsedFile>().Except(parts)]);
        return parts;
    }

    /// <summary>The model whose names a file uses: for a scenario, that which it tests.</summary>
    public string ScopeOf(ParsedFile file) =>
        file is { Kind: FileKind.Scenario, Document.Root: YamlMap root } && root["model"] is YamlScalar model
            ? Locate(model.Text, file)
            : OwnerOf(file.Path);

    public Declarations DeclarationsOf(string owner) =>
        Kept(_declarations, Declarations.FileOf(owner), () => new Declarations(this, Declarations.FileOf(owner)));

    public List<Mention> MentionsIn(string path) =>
        Kept(_mentions, path, () => this[path] is { } file ? new MentionFinder(this, file).Find() : []);

    public Mention? MentionAt(string path, int line, int column) =>
        MentionsIn(path).Where(mention => mention.Covers(line, column)).MinBy(mention => mention.Span.Length);

    /// <summary>In all the files around this one. One that lacks the very word need not be read.</summary>
    public List<Mention> MentionsOf(Symbol symbol, string path)
    {
        var word = symbol.Space == Space.File ? Path.GetFileName(symbol.Owner) : Words.Family(symbol.Name.Split('.')[^1]).Split('#')[0];
        var files = PartsOf(Declarations.FileOf(symbol.Owner)).Select(part => part.Path).Union(store.Around(path));
        return
        [
            .. files
                .Where(file => store.Source(file)?.Text.Contains(word) == true)
                .SelectMany(MentionsIn)
                .Where(mention => mention.Symbol == symbol),
        ];
    }

    public FileCheck CheckOf(string owner) => Kept(_checks, owner, () => new FileCheck(this, owner));

    private static T Kept<T>(Dictionary<string, T> known, string key, Func<T> make) =>
        known.TryGetValue(key, out var value) ? value : known[key] = make();

    private string? IncluderOf(string path) =>
        store
            .Around(path)
            .Where(other =>
                other != path && store.Source(other)?.Text is { } text && text.Contains("include") && text.Contains(Path.GetFileName(path))
            )
            .FirstOrDefault(other => this[other] is { } file && file.Includes.Any(name => Locate(name, file) == path));
}
