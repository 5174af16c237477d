using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends.Verilog;

internal static class VerilogEmitter
{
    /// <summary>One file for each model file that has RTL of its own, in compile order.</summary>
    public static List<EmittedFile> Emit(Design design, string suffix = "") =>
        [
            .. design.ModulesWithRtl.Select(module => new EmittedFile(
                $"{module.Stem}{suffix}.sv",
                SvModuleWriter.Write(design, module),
                module.Path
            )),
        ];

    /// <summary>The externals' own files that exist.</summary>
    public static List<string> ExternalSources(Design design) =>
        [.. design.Externals.SelectMany(external => external.Instance.Header!.ExistingSources(design.Workspace)).Distinct()];

    /// <summary>The list of all files in compile order, with paths relative to the <paramref name="folder"/> that it is written to.</summary>
    public static EmittedFile FileList(Design design, IEnumerable<EmittedFile> files, string folder, string suffix = "")
    {
        ExternalSources(design).ForEach(design.Workspace.Protect);
        var headers = design.Externals.Select(external => external.Instance.Header!).ToList();
        var options = headers
            .SelectMany(header => header.IncludeFolders, (_, include) => $"+incdir+{ListEntry(Path.GetRelativePath(folder, include))}")
            .Concat(headers.SelectMany(header => header.Defines, (_, define) => $"+define+{define.Key}={define.Value ?? "1"}"))
            .Distinct();
        var paths = ExternalSources(design).Select(source => Path.GetRelativePath(folder, source)).Concat(files.Select(file => file.Name));
        return new EmittedFile(
            $"{design.Root.Stem}{suffix}.f",
            string.Concat(options.Concat(paths.Select(ListEntry)).Select(line => line + "\n")),
            design.Root.Path
        );
    }

    public static string ListEntry(string path)
    {
        if (path.Any(c => char.IsControl(c) || c == '"'))
            throw new InputException(
                Code.CannotWrite,
                $"'{Printable.Line(path)}' cannot be written in a file list",
                "Rename the file without quotes or line breaks."
            );
        var entry = path[0] is '-' or '+' or '#' ? $"./{path}" : path;
        return entry.Contains(' ') ? $"\"{entry}\"" : entry;
    }
}
