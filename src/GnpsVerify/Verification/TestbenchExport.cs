using GnpsVerify.Emit;
using GnpsVerify.Emit.Verilog;
using GnpsVerify.Files;
using GnpsVerify.Language;
using GnpsVerify.Verification.Harnesses;
using GnpsVerify.Verification.Stimuli;

namespace GnpsVerify.Verification;

/// <summary>A folder that any simulator can run: RTL, testbench, stimulus and file list.</summary>
internal static class TestbenchExport
{
    public static async Task<List<EmittedFile>> EmitAsync(Design design, VerifyOptions options, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        var harness = await Harness.PrepareAsync(design, options.Rtl, options.Tools, options.Warn, cancel);
        harness.SayNotes(options.Warn);
        var plan = new StimulusPlan(harness, options, scratch, cancel);
        var (stimulus, names, source) = (
            harness.ForRtl(plan.Complete(cancel)),
            new NamePool([Path.GetFileNameWithoutExtension(TestbenchWriter.FileName)]),
            design.Root.Path
        );
        EmittedFile Copy(string name, string path) => new(name, "", source) { CopyOf = path };
        string NameFor(string path) => names.Take(Paths.Slug(Path.GetFileNameWithoutExtension(path))) + Path.GetExtension(path);

        List<EmittedFile> files =
        [
            new(TestbenchWriter.FileName, TestbenchWriter.Write(harness with { Held = plan.Held }, plan.WithJumps), source),
            .. harness.Others.Files.Concat(harness.Others.LibraryFiles).Select(path => Copy(NameFor(path), path)),
            .. harness.Generated.Select(file =>
                file with
                {
                    Name = NameFor(file.Source[..^Path.GetExtension(file.Source).Length] + ".sv"),
                }
            ),
        ];
        // Whole folders are not copied; the list names them where they are.
        var others = harness.Others;
        string[] list =
        [
            .. others
                .IncludeFolders.Concat(others.Files.Select(Paths.FolderOf).Where(folder => Directory.EnumerateFiles(folder, "*.*vh").Any()))
                .Distinct()
                .Select(folder => $"+incdir+{folder}"),
            .. others.DefineFlags.Select(flag => $"+define+{flag[2..]}"),
            .. others.LibraryFolders.Select(folder => $"-y {VerilogEmitter.ListEntry(folder)}"),
            .. (others.LibraryFolders.IsEmpty ? [] : others.Extensions).Select(extension => $"+libext+{extension}"),
            .. files.Select(file => VerilogEmitter.ListEntry(file.Name)),
        ];
        var spooled = plan.IsRandom ? stimulus : new Stimulus([.. stimulus.Rows]);
        return
        [
            .. files,
            new EmittedFile(ListName(design), string.Join('\n', list) + "\n", source),
            new EmittedFile("stimulus.bin", "", source) { WriteBytes = output => StimulusFile.Write(output, design, spooled) },
            new EmittedFile($"{TestbenchWriter.Module}.txt", Instructions(design, options), source),
        ];
    }

    private static string ListName(Design design) => $"{Paths.Slug(design.Root.Stem)}.f";

    private static string Instructions(Design design, VerifyOptions options) =>
        $"""
            Run the top module {TestbenchWriter.Module} from this folder. It reads stimulus.bin and writes dump.vcd. For example:

                iverilog -g2012 -s {TestbenchWriter.Module} -o simulation -c {ListName(design)} && vvp -n simulation
                verilator --binary --timing --trace --trace-depth 1 -Wno-fatal -Wno-lint --top-module {TestbenchWriter.Module} -f {ListName(
                design
            )} && obj_dir/V{TestbenchWriter.Module}

            Then get the verdict, in the folder where the testbench was generated:

                {new VerifyOptions { Load = options.Load }.CommandLine("compare", design.Path, "PATH/TO/dump.vcd")}

            """;
}
