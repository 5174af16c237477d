using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Projects;
using GnpsVerify.Scenarios;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>The files at one moment, and how they refer to each other. It keeps what it has worked out, so make a new one after each change.</summary>
internal sealed class Snapshot(FileStore store)
{
    private readonly Dictionary<string, ParsedFile?> _files = [];
    private readonly Dictionary<string, Project> _projects = [];
    private readonly Dictionary<string, string> _owners = [];
    private readonly Dictionary<string, ILookup<string, string>> _includers = [];
    private readonly Dictionary<string, List<(string Fragment, string Includer)>> _inclusions = [];
    private readonly Dictionary<string, Declarations> _declarations = [];
    private readonly Dictionary<string, List<Mention>> _mentions = [];
    private readonly Dictionary<string, FileCheck> _checks = [];

    public FileStore Store => store;

    /// <summary>The files as they would be with these texts.</summary>
    public Snapshot With(IEnumerable<KeyValuePair<string, string>> texts) => new(store.With(texts));

    public ParsedFile? this[string path] => _files.GetOrAdd(path, () => store.Parsed(path));

    /// <summary>A project file with errors counts as none.</summary>
    public Project ProjectOf(string path) =>
        _projects.GetOrAdd(Paths.FolderOf(path), () => Project.OfOrNone(store.Workspace, path, store.RootOf(path)));

    /// <summary>The YAML files that may have to do with this one: those of its project, and of the editor's folders.</summary>
    public IEnumerable<string> Around(string path) =>
        FoldersOf(ProjectOf(path)).SelectMany(folder => store.Listing(folder, isDeep: true)).Union(Beside(path).Append(path));

    /// <summary>The model that includes a fragment, and for any other file that file.</summary>
    public string OwnerOf(string path) => _owners.GetOrAdd(path, () =>
        {
            var (owner, seen) = (path, new HashSet<string> { path });
            while (IncluderOf(owner) is { } includer && seen.Add(includer))
                owner = includer;
            return owner;
        });

    /// <summary>The file that a name in another one stands for. It need not exist.</summary>
    public string Locate(string name, ParsedFile from) =>
        store.Workspace.Seek(name, FoldersSoughtFrom(from), store.Buffers.ContainsKey)
        ?? Path.GetFullPath(name.Replace('\0', ' '), Paths.FolderOf(from.Path));

    public ImmutableArray<string> FoldersSoughtFrom(ParsedFile file)
    {
        var project = ProjectOf(file.Path);
        return [Paths.FolderOf(file.Path), .. file.Kind == FileKind.Scenario ? project.FoldersOfTestedModels : project.ImportPaths];
    }

    /// <summary>True if the one file is the other, or names it through any number of imports, includes and headers.</summary>
    public bool LeadsTo(string path, string target) =>
        Graphs
            .Reached([path], file => this[file] is { } parsed ? parsed.NamedFiles.Select(name => Locate(name, parsed)) : [])
            .Contains(target);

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

    /// <summary>The file of the plant that counts at a place in a scenario: its test's own, or else that of the whole file.</summary>
    public string? PlantAt(ParsedFile file, Place place) =>
        file.Kind == FileKind.Scenario
        && place
            .Maps.Prepend(file.Document.Root as YamlMap)
            .Select(map => (map?[Plant.Name] as YamlMap)?["module"])
            .OfType<YamlScalar>()
            .LastOrDefault()
            is { } module
            ? Locate(module.Text, file)
            : null;

    public Declarations DeclarationsOf(string owner) =>
        _declarations.GetOrAdd(Declarations.FileOf(owner), () => new Declarations(this, Declarations.FileOf(owner)));

    public List<Mention> MentionsIn(string path) =>
        _mentions.GetOrAdd(path, () => this[path] is { } file ? new MentionFinder(this, file).Find() : []);

    public Mention? MentionAt(string path, int line, int column) =>
        MentionsIn(path).Where(mention => mention.Covers(line, column)).MinBy(mention => mention.Span.Length);

    /// <summary>In all the files around this one. One that lacks the very word need not be read.</summary>
    public List<Mention> MentionsOf(Symbol symbol, string path)
    {
        var word = symbol.Space == Space.File ? Path.GetFileName(symbol.Owner) : Words.Family(symbol.Name.Split('.')[^1]).Split('#')[0];
        var files = PartsOf(Declarations.FileOf(symbol.Owner)).Select(part => part.Path).Union(Around(path));
        return
        [
            .. files
                .Where(file => store.Source(file)?.Text.Contains(word) == true)
                .SelectMany(MentionsIn)
                .Where(mention => mention.Symbol == symbol),
        ];
    }

    public FileCheck CheckOf(string owner) => _checks.GetOrAdd(owner, () => new FileCheck(this, owner));

    private string? IncluderOf(string path) =>
        _includers.GetOrAdd(Paths.FolderOf(path), () => IncludersAround(path))[path].FirstOrDefault(other => other != path);

    // A file that lacks the very word need not be parsed. Many folders of one project share that search.
    private ILookup<string, string> IncludersAround(string path)
    {
        IEnumerable<(string Fragment, string Includer)> Inclusions(IEnumerable<string> files) =>
            files
                .Where(other => store.Source(other)?.Text.Contains("include") == true)
                .SelectMany(other => this[other]?.Includes ?? [], (other, name) => (Locate(name, this[other]!), other));

        var inProject = FoldersOf(ProjectOf(path))
            .SelectMany(folder => _inclusions.GetOrAdd(folder, () => [.. Inclusions(store.Listing(folder, isDeep: true))]));
        return inProject.Concat(Inclusions(Beside(path))).ToLookup(pair => pair.Fragment, pair => pair.Includer);
    }

    // A project file says which parts of its own folder count. It cannot know who uses it from the editor's other folders.
    private ImmutableArray<string> FoldersOf(Project project) =>
        project.File is null
            ? store.RootFolders
            :
            [
                .. project.ModelFolders,
                .. project.ScenarioFolders,
                .. project.ImportPaths,
                .. store.RootFolders.Where(root => root != store.RootOf(project.Root)),
            ];

    private IEnumerable<string> Beside(string path) => store.Listing(Paths.FolderOf(path), isDeep: false).Concat(store.Buffers.Keys);
}
