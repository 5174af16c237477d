using System.Text;
using System.Text.RegularExpressions;
using GnpsVerify.Files;

namespace GnpsVerify.Tools.Sources;

internal sealed record StagingOptions
{
    /// <summary>The tool could run in the user's working folder, and will if the RTL finds its memory files there.</summary>
    public bool MayRunInWorkingFolder { get; init; }

    /// <summary>Keeps the code that translate_off would hide from Yosys.</summary>
    public bool IgnoreTranslatePragmas { get; init; }

    /// <summary>Further changes to the text of each copy, given the path of its original.</summary>
    public Func<string, string, string>? Rewrite { get; init; }
}

/// <summary>
/// Copies RTL for a tool. Tools differ in where they seek includes, libraries and memory files, and in the paths that
/// they can take, so all of that is settled here. Only words are replaced, and every line keeps its number.
/// </summary>
internal sealed partial class SourceStager(HdlSources sources, StagingOptions options)
{
    private static HashSet<string> SystemVerilogOnly => field ??= TextFiles.WordsOfResource("systemverilog-only-keywords.txt");

    private readonly StagedSources _staged = new();
    private readonly Dictionary<string, string> _library = [];
    private readonly Dictionary<string, string> _copies = [];
    private readonly List<(string Macro, HdlCore? Core)> _definitions = [];
    private readonly List<(string Text, Origin Origin)> _strings = [];
    private bool _hasComputedInclude;
    private bool _importsForeignCode;

    /// <summary><paramref name="generated"/> is our own RTL, which may name modules of the libraries.</summary>
    public static StagedSources Stage(HdlSources sources, IEnumerable<string> generated, StagingOptions? options = null)
    {
        options ??= new StagingOptions();
        var staged = new SourceStager(sources, options).StageAll(generated);
        return staged.MustRunInPlace && options.MayRunInWorkingFolder
            ? Stage(sources, generated, options with { MayRunInWorkingFolder = false })
            : staged;
    }

    /// <summary>Writes the copies, and our own RTL beside them.</summary>
    public static StagedSources StageIn(
        ScratchFolder scratch,
        HdlSources sources,
        IReadOnlyList<EmittedFile> own,
        StagingOptions? options = null
    )
    {
        foreach (var file in own)
            scratch.Write(file.Name, file.Text);
        return Stage(sources, own.Select(file => file.Text), options).WriteTo(scratch);
    }

    // Comments, strings and escaped names come first or whole, so that nothing within them is taken for code.
    [GeneratedRegex(
        """
            (?<comment> //.* | /\*[\s\S]*?\*/ )
            | `include [ \t]* (?: "(?<include>[^"\n]+)" | (?<computed>(?=`)) )
            | (?<call> \$readmem[hb] \s* \( \s* ) "(?<memory>[^"\n]+)" (?=\s*,)
            | (?<dump> \$dump(?:file|vars|on|off|all|limit|flush)\b (?: \s* \( (?> "[^"\n]*" | [^()"] | (?<open>\() | (?<-open>\)) )* \) )? (?:\s*;)? )
            | `define [ \t]+ (?<macro>\w+)
            | (?<delay> = \s* \# )
            | "(?<string>(?:\\.|[^"\\\n])*)"
            | \\\S+
            | [`$']? (?<word>[A-Za-z_][\w$]*)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();

    // Each maker has its own spelling, and Yosys knows two.
    [GeneratedRegex(
        @"^(/[/*])\s*(?:(?:synopsys|synthesis|pragma|synplify|exemplar|cadence|ambit|altera|xilinx)\s+(?:translate|synthesis)|rtl_synthesis)[_ ](off|on)\b"
    )]
    private static partial Regex TranslatePragma();

    private static string PlainName(string path) =>
        string.Concat(Path.GetFileName(path).TakeLast(80).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_'));

    private StagedSources StageAll(IEnumerable<string> generated)
    {
        ListLibraryModules();
        _staged.DefineFlags.AddRange(sources.DefineFlags);
        if (sources.ReadAs is { } tool)
            _staged.Files.Add(Add("macros.sv", string.Concat(tool.Defined.Select(macro => $"`define {ToolMacros.StandIn(macro)} 1\n"))));
        if (sources.Timescale is { } timescale)
            _staged.Files.Add(Add("timescale.sv", $"`timescale {timescale}\n"));
        _staged.Files.AddRange(sources.Files.Select(file => Copy(OriginOf(file))));
        _staged.LibraryFiles.AddRange(sources.LibraryFiles.Select(file => Copy(OriginOf(file))));
        foreach (var (number, core) in sources.Cores.Index())
            (sources.CoresAreLibraries ? _staged.LibraryFiles : _staged.Files).Add(Add($"core{number}.sv", Wrapper(core)));
        foreach (var text in generated.Where(_ => _library.Count > 0))
            Token().Matches(text).ToList().ForEach(token => FetchFromLibrary(token.Groups["word"].Value));
        if (_hasComputedInclude)
            StageComputedIncludes();
        foreach (var (name, path) in sources.MemoryFiles)
            AddMemoryFile(name, path, name);
        var isWaiver = sources.VerilatorFiles.ToLookup(file => Path.GetExtension(file) == ".vlt");
        _staged.Waivers.AddRange(isWaiver[true].Select(file => Copy(OriginOf(file))));
        _staged.ForeignCode.AddRange(_importsForeignCode ? isWaiver[false] : []);
        _staged.CompilerFlags.AddRange(sources.CompilerFlags);
        return _staged;
    }

    private void ListLibraryModules()
    {
        foreach (var folder in sources.LibraryFolders)
        {
            foreach (var extension in sources.Extensions)
            {
                bool HasExtension(string file) => file.EndsWith(extension, StringComparison.Ordinal);
                foreach (var file in sources.Workspace.FilesIn(folder, HasExtension, depth: 0))
                    _library.TryAdd(Path.GetFileName(file)[..^extension.Length], file);
            }
        }
    }

    private Origin OriginOf(string path, HdlCore? core = null) => new(path, core, sources.PlainVerilog.Contains(path));

    private string Add(string name, string text)
    {
        _staged.Texts[$"{StagedSources.Folder}/{name}"] = text;
        return $"{StagedSources.Folder}/{name}";
    }

    // A core's macros are its own: its header's end with it, and a macro that it defines anew, such as an include guard, starts undefined.
    private string Wrapper(HdlCore core)
    {
        var copies = core
            .Files.Where(file => !_copies.ContainsKey(Paths.Identity(file)))
            .Select(file => Copy(OriginOf(file, core)))
            .ToList();
        var own = _definitions.ToLookup(definition => ReferenceEquals(definition.Core, core), definition => definition.Macro);
        var defines = core.Defines.Where(define => !sources.Defines.ContainsKey(define.Key)).ToList();
        string[] lines =
        [
            .. own[true].Intersect(own[false]).Except(sources.Defines.Keys).Select(macro => $"`undef {macro}"),
            .. defines.Select(define => $"`define {define.Key} {define.Value ?? "1"}"),
            .. copies.Select(copy => $"`include \"{copy}\""),
            .. defines.Select(define => $"`undef {define.Key}"),
            "`default_nettype wire",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private string Copy(Origin origin, string? name = null)
    {
        var identity = Paths.Identity(origin.Path);
        if (name is null && _copies.TryGetValue(identity, out var known))
            return known;
        name ??= $"{StagedSources.Folder}/{_copies.Count}/{PlainName(origin.Path)}";
        _copies.TryAdd(identity, name);
        _staged.Originals[name] = origin.Path;
        var text = sources.Workspace.ReadAll(origin.Path);
        foreach (var shadowed in sources.SecondDefinitions.Where(module => module.Path == origin.Path))
            text = shadowed.RemovedFrom(text);
        text = Token().Replace(text, token => Rewrite(token, origin)) + "\n";
        _staged.Texts[name] = options.Rewrite?.Invoke(text, origin.Path) ?? text;
        return name;
    }

    private string Rewrite(Match token, Origin origin)
    {
        string? Group(string name) => token.Groups[name] is { Success: true } group ? group.Value : null;

        if (Group("word") is { } word)
            return RewriteWord(token.Value, word, origin);
        if (Group("comment") is { } comment)
            return TranslatePragma().Replace(comment, options.IgnoreTranslatePragmas ? "$1" : "$1 synopsys translate_$2");
        if (Group("include") is { } include && SeekInclude(include, origin) is { } included)
            return $"`include \"{Copy(origin with { Path = included, IsPlainVerilog = origin.IsPlainVerilog || sources.PlainVerilog.Contains(included) })}\"";
        if (Group("memory") is { } memory && MemoryFile.Seek(memory, origin.Path, sources, _staged.Warnings.Add) is { } found)
            return $"{Group("call")}\"{AddMemoryFile(memory, found, $"{StagedSources.Folder}/data/{_staged.MemoryFiles.Count}_{PlainName(found)}")}\"";
        // The RTL's own dump would take the place of ours.
        if (Group("dump") is { } dump)
            return $"begin end {new string('\n', dump.Count('\n'))}";
        if (Group("macro") is { } macro)
        {
            _definitions.Add((macro, origin.Core));
            return $"`define {(ToolMacros.All.Contains(macro) ? RewriteWord(macro, macro, origin) : macro)}";
        }
        if (Group("string") is { } text)
            _strings.Add((text, origin));
        _hasComputedInclude |= Group("computed") is not null;
        _staged.HasAssignmentDelays |= Group("delay") is not null;
        _importsForeignCode |= Group("string") is "DPI-C" or "DPI";
        return token.Value;
    }

    private string RewriteWord(string token, string word, Origin origin)
    {
        if (sources.Defines.ContainsKey(word) || ToolMacros.All.Contains(word))
            _staged.UsedMacros.Add(word);
        if (sources.ReadAs is not null && ToolMacros.All.Contains(word) && !sources.Defines.ContainsKey(word))
            return token.Replace(word, ToolMacros.StandIn(word));
        _staged.HasChecks |= token is "assert" or "assume" or "$error" or "$fatal" or "$finish" or "$stop";
        if (token != word)
            return token;
        FetchFromLibrary(word);
        return origin.IsPlainVerilog && SystemVerilogOnly.Contains(word) ? $"\\{word} " : word;
    }

    // A word that only happens to be a module's name costs a copy, which no tool then reads.
    private void FetchFromLibrary(string word)
    {
        if (_library.Remove(word, out var file))
            Copy(OriginOf(file), $"{StagedSources.LibraryFolder}/{word}.sv");
    }

    private IEnumerable<string> IncludeSearch(Origin origin) =>
        [
            Paths.FolderOf(origin.Path),
            .. origin.Core?.IncludeFolders ?? [],
            .. sources.IncludeFolders,
            .. sources.LibraryFolders,
            .. (origin.Core?.Files ?? []).Concat(sources.AllFiles).Select(Paths.FolderOf),
            Workspace.Folder,
        ];

    // One that is not found may stand in a branch that is not taken, so that is for the tool to say.
    private string? SeekInclude(string name, Origin origin)
    {
        var relative = name.Replace('\\', '/');
        if (IncludeSearch(origin).FirstOrDefault(folder => sources.Workspace.Exists(Path.Combine(folder, relative))) is not { } folder)
        {
            _staged.MissingIncludes.TryAdd(name, [.. IncludeSearch(origin).Distinct()]);
            return null;
        }
        if (folder != Paths.FolderOf(origin.Path))
            _staged.NeededIncludeFolders.Add(folder);
        return Path.GetFullPath(Path.Combine(folder, relative));
    }

    // A macro gives the name, so every string that names a file is put where the tool will look.
    private void StageComputedIncludes()
    {
        const string Folder = $"{StagedSources.Folder}/include";
        var anchor = OriginOf(_staged.Originals.Values.First());
        var values = sources
            .Cores.SelectMany(core => core.Defines.Values, (core, value) => (value, anchor with { Core = core }))
            .Concat(sources.Defines.Values.Select(value => (value, anchor)));
        _strings.AddRange(values.Where(define => define.value is ['"', _, .., '"']).Select(define => (define.value![1..^1], define.Item2)));
        for (var next = 0; next < _strings.Count; next++)
        {
            var (name, origin) = _strings[next];
            var isInside = name.Length > 0 && Platform.Current.IsPlain(name) && !Path.IsPathRooted(name) && !name.Contains("..");
            if (isInside && !_staged.Originals.ContainsKey($"{Folder}/{name}") && SeekInclude(name, origin) is { } found)
                Copy(origin with { Path = found }, $"{Folder}/{name}");
        }
        _staged.IncludeFolders.AddRange([
            Folder,
            .. IncludeSearch(anchor)
                .Concat(sources.Cores.SelectMany(core => core.IncludeFolders))
                .Distinct()
                .Where(Platform.Current.IsPlain)
                .Select(Platform.Current.ForTools),
        ]);
    }

    /// <summary>Returns the name under which the RTL is to open it.</summary>
    private string AddMemoryFile(string name, string path, string copy)
    {
        sources.Workspace.Protect(path);
        var opensAsItIs =
            Ascii.IsValid(name)
            && (Path.IsPathRooted(name) || (options.MayRunInWorkingFolder && File.Exists(name) && Path.GetFullPath(name) == path));
        if (opensAsItIs || Path.IsPathRooted(copy))
            return name;
        _staged.MustRunInPlace = true;
        (_staged.MemoryFiles[copy], _staged.Originals[copy]) = (path, path);
        return copy;
    }

    /// <summary>A file, with the core that it belongs to.</summary>
    private sealed record Origin(string Path, HdlCore? Core, bool IsPlainVerilog);
}
