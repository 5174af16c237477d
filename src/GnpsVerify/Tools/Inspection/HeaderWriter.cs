using System.Text;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Numbers;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Tools.Inspection;

/// <summary>Writes the header of an external, for a file in <paramref name="folder"/>.</summary>
internal sealed class HeaderWriter(RtlInstance module, HdlSources sources, RtlInspector inspector, string folder, Action<Diagnostic> warn)
{
    private readonly StringBuilder _text = new();

    public string Write()
    {
        if (module.Ports.FirstOrDefault(port => port is { Width: 0, Direction: not "output" }) is { } odd)
            throw new InputException(
                odd.Span,
                $"a model can neither drive the port '{odd.Name}' nor leave it open",
                "Wrap the module in one whose inputs are plain vectors of bits."
            );
        _text.Append($"schema:\n  name: {Quoted(module.Module)}\n");
        WriteList("sources", NeededFiles().Select(Relative));
        WriteList("include_dirs", inspector.Staged.NeededIncludeFolders.Select(Relative));
        WriteMap(
            "defines:",
            sources
                .Defines.Where(define => inspector.Staged.UsedMacros.Contains(define.Key))
                .Select(define => (define.Key, define.Value ?? "1"))
        );
        WriteMap(
            "defaults:  # The RTL's own, and not passed. Set one under the external's 'parameters'.",
            module
                .Parameters.Where(parameter => parameter.Literal is not null && !parameter.Name.Contains('.'))
                .Select(parameter => (parameter.Name, parameter.Literal!))
        );
        var usable = module.Ports.ToLookup(port => port is { Direction: not "inout", Width: > 0 and <= NumberType.MaxWidth });
        _text.Append("  ports:\n");
        foreach (var port in usable[true])
            _text.Append(
                $"    - {{name: {Quoted(port.Name)}, direction: {port.Direction}, kind: logic, width: {port.Width}{(port.Signed ? ", signed: true" : "")}}}\n"
            );
        WriteList("tied_to_zero", usable[false].Where(port => port.Direction == "input").Select(port => port.Name));
        foreach (var port in usable[false])
            warn(
                Diagnostic.Warning(
                    port.Span,
                    $"the {port.Direction} '{port.Name}' is left out, {(port.Direction == "input" ? "and tied to 0" : "and stays open")}: a model's ports are inputs and outputs of 1 to {NumberType.MaxWidth} bits",
                    "To use it, wrap the module in one with such ports."
                )
            );
        return _text.ToString();
    }

    private static string Quoted(string text) =>
        text.Length > 0 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' or '/' or '-') && text is not ("null" or "-")
            ? text
        : text.Contains('\'') && !text.AsSpan().ContainsAny('"', '\\') ? $"\"{Printable.Line(text)}\""
        : $"'{Printable.Line(text).Replace("'", "''")}'";

    private string Relative(string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');

    // Every file that was named, and of the libraries those that were read for their modules.
    private IEnumerable<string> NeededFiles()
    {
        var holdingModules = module.Walk().Select(instance => Path.GetFullPath(instance.Span.Path)).ToHashSet();
        var ofFolders = inspector
            .Staged.Originals.Where(copy => copy.Key.StartsWith(StagedSources.LibraryFolder, StringComparison.Ordinal))
            .Select(copy => copy.Value);
        return sources
            .Files.Concat(sources.LibraryFiles.Where(holdingModules.Contains))
            .Concat(ofFolders.Intersect(inspector.FilesRead))
            .DistinctBy(Paths.Identity);
    }

    private void WriteList(string key, IEnumerable<string> items)
    {
        if (items.Select(Quoted).ToList() is [_, ..] all)
            _text.Append($"  {key}: [{string.Join(", ", all)}]\n");
    }

    private void WriteMap(string heading, IEnumerable<(string Key, string Value)> entries)
    {
        if (entries.Select(entry => $"    {Quoted(entry.Key)}: {Quoted(entry.Value)}\n").ToList() is [_, ..] lines)
            _text.Append($"  {heading}\n{string.Concat(lines)}");
    }
}
