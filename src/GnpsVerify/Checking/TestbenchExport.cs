using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Checking;

/// <summary>A folder that any simulator can run: RTL, testbench, stimulus and file list.</summary>
internal static class TestbenchExport
{
    private const string VerilatorOptions =
        $"--binary --timing --trace --trace-depth 1 {VerilatorSimulator.NoFolding} -Wno-fatal -Wno-lint --top-module {TestbenchWriter.Module}";

    public static async Task<List<EmittedFile>> EmitAsync(Design design, VerifyOptions options, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        var harness = await RtlHarness.PrepareAsync(design, options.Rtl, options.Tools, options.Warn, cancel);
        harness.SayNotes(options.Warn);
        var plan = new StimulusPlan(harness, options, scratch, cancel);
        var (stimulus, names, source) = (
            await plan.CompleteAsync(cancel),
            new NamePool([Path.GetFileNameWithoutExtension(TestbenchWriter.FileName)]),
            design.Root.Path
        );
        string NameFor(string path) => names.Take(Paths.Slug(Path.GetFileNameWithoutExtension(path))) + ".sv";

        var staged = SourceStager.Stage(harness.Others, harness.Generated.Select(file => file.Text));
        EmittedFile testbench = new(
            TestbenchWriter.FileName,
            TestbenchWriter.Write(harness with { Held = plan.Held }, plan.WithJumps),
            source
        );
        var generated = harness.Generated.Select(file => file with { Name = NameFor(file.Source) }).ToList();
        string[] list =
        [
            .. staged.IncludeFolders.Select(folder => $"+incdir+{folder}"),
            .. staged.DefineFlags.Select(flag => $"+define+{flag[2..]}"),
            .. staged.HasLibraryFolder ? [$"-y {StagedSources.LibraryFolder}", "+libext+.sv"] : Array.Empty<string>(),
            testbench.Name,
            .. staged.Files.Concat(staged.LibraryFiles),
            .. generated.Select(file => VerilogEmitter.ListEntry(file.Name)),
        ];
        var isOutside = staged.MemoryFiles.ToLookup(file => file.Key.Contains("../"));
        foreach (var (name, _) in isOutside[true])
            options.Warn(Diagnostic.Warning(null, $"the RTL opens '{name}', which is outside the testbench's folder and is not copied"));
        List<EmittedFile> files =
        [
            testbench,
            .. generated,
            .. staged.Texts.Select(copy => new EmittedFile(copy.Key, copy.Value, source)),
            .. isOutside[false].Select(file => new EmittedFile(file.Key, "", source) { CopyOf = file.Value }),
        ];
        var spooled = harness.ForRtl(plan.IsRandom ? stimulus : new InputSequence([.. stimulus.Rows])).Drained(design, harness.Latency);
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
                verilator {VerilatorOptions} -f {ListName(design)} && obj_dir/V{TestbenchWriter.Module}

            Verilator cannot build in a folder that has a space in its path.
            Then get the verdict, in the folder where the testbench was generated:

                {new VerifyOptions
            {
                Load = options.Load,
                Rtl = new() { Latency = options.Rtl.Latency },
            }.CommandLine("compare", design.Path, "PATH/TO/dump.vcd")}

            """;
}
