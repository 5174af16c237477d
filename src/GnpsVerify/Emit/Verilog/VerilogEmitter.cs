using GnpsVerify.Diagnostics;
using GnpsVerify.Language;

namespace GnpsVerify.Emit.Verilog;

internal static class VerilogEmitter
{
    /// <summary>One file for each model file, in compile order.</summary>
    public static List<EmittedFile> Emit(Design design, string suffix = "") =>
        [.. design.Modules.Select(module => new EmittedFile($"{module.Stem}{suffix}.sv", SvModuleWriter.Write(module), module.Path))];

    /// <summary>The externals' own files that exist.</summary>
    public static List<string> ExternalSources(Design design) =>
        [
            .. design
                .Externals.Select(external => external.Instance.Header!)
                .SelectMany(header => header.Sources.Where(File.Exists).Take(header.SourcesAreDefault ? 1 : int.MaxValue))
                .Distinct(),
        ];

    /// <summary>The list of all files in compile order, with paths relative to the <paramref name="folder"/> that it is written to.</summary>
    public static EmittedFile FileList(Design design, IEnumerable<EmittedFile> files, string folder, string suffix = "")
    {
        ExternalSources(design).ForEach(Files.OverwriteGuard.Reads);
        var paths = ExternalSources(design).Select(source => Path.GetRelativePath(folder, source)).Concat(files.Select(file => file.Name));
        return new EmittedFile(
            $"{design.Root.Stem}{suffix}.f",
            string.Concat(paths.Select(path => ListEntry(path) + "\n")),
            design.Root.Path
        );
    }

    public static string ListEntry(string path)
    {
        if (path.Any(c => char.IsControl(c) || c == '"'))
            throw new InputException(
                null,
                $"'{Printable.Line(path)}' cannot be written in a file list",
                "Rename the file without quotes or line breaks."
            );
        var entry = path[0] is '-' or '+' or '#' ? $"./{path}" : path;
        return entry.Contains(' ') ? $"\"{entry}\"" : entry;
    }
}
