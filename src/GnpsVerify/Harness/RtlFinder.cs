using System.Text.RegularExpressions;
using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Inspection;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Harness;

/// <summary>Decides which RTL is checked: a module among the sources and libraries that were given, or else our own.</summary>
internal sealed partial class RtlFinder(
    Design design,
    RtlChoice choice,
    RtlInspector inspector,
    Action<Diagnostic> warn,
    CancellationToken cancel
)
{
    private readonly HdlSources _given = choice.Options.With(choice.Files.Select(Path.GetFullPath)) with { Workspace = design.Workspace };

    public async Task<RtlHarness> FindAsync()
    {
        var sources = _given.WithCoresOf(design) with { CoresAreLibraries = true };
        var name = choice.Top ?? design.Root.Name;
        if (_given.Files.Length + _given.LibraryFiles.Length > 0 && await TryBindAsync(name, sources) is { } bound)
            return bound;
        if (sources.Workspace.Seek(sources.Extensions.Select(extension => name + extension), sources.LibraryFolders) is { } libraryFile)
            return await BindAsync(await inspector.InspectAsync(sources.With([libraryFile]), name, cancel), sources.With([libraryFile]));
        if (choice.Top is not null)
            throw new InputException(
                Code.UnknownName,
                $"there is no module '{name}' in {Describe(_given)}",
                "Check --top, and name its file with --rtl."
            );
        // Files that only a list names may be there for the externals.
        if (!choice.Files.IsEmpty || choice.IsBound || (!_given.Files.IsEmpty && !design.HasExternals))
            return await BindAsync(await inspector.InspectAsync(sources, sources.ListedTop, cancel), sources);
        return await EmitAsync(sources with { CoresAreLibraries = false });
    }

    [GeneratedRegex(@"^\s*(macro)?module\s", RegexOptions.Multiline)]
    private static partial Regex ModuleKeyword();

    private static string Describe(HdlSources sources) =>
        sources.IsEmpty
            ? "any source, since none was given"
            : Printable.List(sources.Files.Concat(sources.LibraryFiles).Concat(sources.LibraryFolders).Select(Paths.Display));

    private static HashSet<string> FilesOf(IEnumerable<RtlInstance> tops) =>
        [.. tops.SelectMany(top => top.Walk()).Select(instance => instance.Span.Path).Distinct().Select(Paths.Identity)];

    // A file of packages or macros is used without showing in the hierarchy.
    private static List<string> Unused(IEnumerable<string> files, HashSet<string> used) =>
        [
            .. files
                .Where(file => !used.Contains(Paths.Identity(file)) && ModuleKeyword().IsMatch(File.ReadAllText(file)))
                .Select(Paths.Display),
        ];

    private static IEnumerable<string> NoteOn(List<string> unused) =>
        unused.Count == 0 ? [] : [$"no module of {Printable.List(unused, 4)} is part of what was checked"];

    // Some modules have defaults such as a width of 0, which are there to be overridden.
    private async Task<RtlHarness?> TryBindAsync(string name, HdlSources sources)
    {
        var overrides = new ConstantOverrides(design, sources, inspector, cancel);
        RtlInstance? top;
        try
        {
            top = await inspector.TryInspectAsync(sources, name, cancel);
        }
        catch (UnreadableRtlException)
        {
            top = await overrides.TryWithoutDefaultsAsync(name);
            if (top is null)
                throw;
        }
        return top is null ? null : await BindAsync(top, sources, overrides);
    }

    private async Task<RtlHarness> BindAsync(RtlInstance top, HdlSources sources, ConstantOverrides? overrides = null)
    {
        if (choice.Top is null && sources.ListedTop is { } listed && listed != top.Module)
            throw new InputException(
                Code.Usage,
                $"the file list names '{listed}' as the top module, and the model's name is '{top.Module}'",
                "Say with --top which is to be checked."
            );
        overrides ??= new ConstantOverrides(design, sources, inspector, cancel);
        top = await overrides.ApplyAsync(top);
        var externals = await new ExternalCheck(design, sources, inspector).ElaborateAsync(cancel);

        List<string> notes = [.. overrides.Notes, .. NoteOn(choice.IsShared ? [] : Unused(choice.Files, FilesOf([top])))];
        var identity = new CheckedRtl(RtlKind.Given, top.Module, top.Span.Path)
        {
            Parameters = overrides.Values.Count > 0 ? overrides.Values : null,
            Notes = notes.Count > 0 ? notes : null,
        };
        var harness = new RtlBinder(design, top, externals, choice, warn).Bind(inspector.Completed(sources), identity) with
        {
            Hints = [.. overrides.Disagreements(top)],
        };
        if (design.HasExternals && inspector.Staged.UsedMacros.Overlaps(ToolMacros.All))
            await CheckExternalsOfOtherToolsAsync(overrides.Instantiation(top.Module), sources);
        return harness;
    }

    // An `ifdef may give Icarus or the chip another external than the one that Verilator shows us.
    private async Task CheckExternalsOfOtherToolsAsync(string top, HdlSources sources)
    {
        foreach (var tool in new[] { ToolMacros.Icarus, ToolMacros.Yosys })
        {
            var (separate, other) = (inspector.Separate(), inspector.Completed(sources) with { ReadAs = tool });
            RtlBinder binder;
            try
            {
                var rtl = (await separate.ElaborateAsync(other, top, cancel))!;
                var externals = await new ExternalCheck(design, other, separate).ElaborateAsync(cancel);
                binder = new RtlBinder(design, rtl, externals, choice, warn);
            }
            catch (InputException)
            {
                // Code for that tool may need its own primitives, which we do not have.
                continue;
            }
            binder.RequireSameExternals(tool.Tool);
        }
    }

    private async Task<RtlHarness> EmitAsync(HdlSources sources)
    {
        if (choice.Map.Count + choice.Ties.Count > 0)
            throw new InputException(
                Code.Usage,
                $"{(choice.Map.Count > 0 ? "--map" : "--tie")} is for RTL that someone else wrote",
                "Name that RTL with --rtl."
            );
        if (_given.EmptyList is { } list && !choice.WantsEmitted)
            throw new InputException(
                Code.BadFileList,
                $"'{Paths.Display(list)}' names no source, so the emitted RTL would be checked in place of yours",
                "Write it again, or add --emitted if that is meant."
            );
        var externals = (await new ExternalCheck(design, sources, inspector).RunAsync(warn, cancel)).Values;
        var used = FilesOf(externals);
        var unusedFiles = Unused(_given.Files, used);
        var needed = NeededOfGiven(used, unusedFiles);
        var unused = needed is null
            ? null
            : $"the model does not use {Describe(needed.IsEmpty ? _given : HdlSources.None.With(_given.Files))}";
        if (unused is not null && !choice.IsShared)
            throw new InputException(
                Code.UnusedSources,
                $"{unused}: no module there is named '{design.Root.Name}' or serves an external",
                "Name the module to check with --top, or leave the sources out to check the emitted RTL."
            );
        var files = design.ModulesWithRtl.Select(module => new EmittedFile(
            RtlHarness.FileOf(module),
            SvModuleWriter.Write(design, module),
            module.Path
        ));
        List<string> notes = [.. unused is null ? NoteOn(unusedFiles) : [unused]];
        return RtlHarness.OfEmitted(design, files.Select(choice.Rewrite)) with
        {
            Others = inspector.Completed(sources),
            Checked = new CheckedRtl(RtlKind.Emitted, design.Root.Name) { Notes = notes.Count > 0 ? notes : null },
            NeededSources = needed,
            HasDelays = externals.SelectMany(external => external.Walk()).Any(instance => instance.HasDelays),
        };
    }

    // Null if what was given is in use. A list that serves the externals may well hold more than they need.
    private HdlSources? NeededOfGiven(HashSet<string> used, List<string> unusedFiles)
    {
        if (_given.IsEmpty || _given.Files.Select(Paths.Identity).Any(used.Contains))
            return null;
        var usesLibrary =
            _given.LibraryFiles.Select(Paths.Identity).Any(used.Contains)
            || _given.LibraryFolders.Select(Paths.Identity).Intersect(used.Select(Paths.FolderOf)).Any();
        var onlyMacros = design.HasExternals && !_given.Files.IsEmpty && unusedFiles.Count == 0;
        if (onlyMacros || (usesLibrary && unusedFiles.Count == 0))
            return null;
        return usesLibrary ? _given with { Files = [] } : _given with { Files = [], LibraryFiles = [], LibraryFolders = [] };
    }
}
