using GnpsVerify.Backends.Verilog;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;
using GnpsVerify.Timings;
using GnpsVerify.Tools.Simulators;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Runs;

/// <summary>A folder that any simulator can run: RTL, testbench, stimulus and file list.</summary>
internal static class TestbenchExport
{
    private const string VerilatorOptions =
        $"--binary --timing --trace --trace-depth 1 {VerilatorSimulator.NoFolding} -Wno-fatal -Wno-lint --top-module {TestbenchWriter.Module}";

    public static async Task<List<EmittedFile>> EmitAsync(Design design, RunRequest request, CancellationToken cancel)
    {
        using var scratch = new ScratchFolder();
        request = request with { Rtl = request.Rtl.For(design) with { Guesses = false } };
        var harness = await Simulation.PrepareAsync(design, request, cancel);
        harness.SayNotes(request.Services.Warn);
        var plan = new StimulusPlan(harness, request, scratch, cancel);
        var stimulus = await plan.CompleteAsync(cancel);
        if (stimulus.CountsClocks)
            throw InputTable.OnlyForVerify(new SourceSpan(request.Stimulus.Table!, 1));
        var names = new NamePool([Path.GetFileNameWithoutExtension(TestbenchWriter.FileName)]);
        var source = design.Root.Path;
        string NameFor(string path) => names.Take(Paths.Slug(Path.GetFileNameWithoutExtension(path))) + ".sv";

        var staged = SourceStager.Stage(harness.Others, harness.Generated.Select(file => file.Text));
        var testbench = TestbenchWriter.Write(harness with { ForcedPins = plan.ForcedPins }, plan.ToBuild);
        var generated = harness.Generated.Select(file => file with { Name = NameFor(file.Source) }).ToList();
        string[] list =
        [
            .. staged.IncludeFolders.Select(folder => $"+incdir+{folder}"),
            .. staged.DefineFlags.Select(flag => $"+define+{flag[2..]}"),
            .. staged.HasLibraryFolder ? [$"-y {StagedSources.LibraryFolder}", "+libext+.sv"] : Array.Empty<string>(),
            TestbenchWriter.FileName,
            .. staged.Files.Concat(staged.LibraryFiles),
            .. generated.Select(file => VerilogEmitter.ListEntry(file.Name)),
        ];
        var isOutside = staged.MemoryFiles.ToLookup(file => file.Key.Contains("../"));
        foreach (var (name, _) in isOutside[true])
            request.Services.Warn(
                Diagnostic.Warning(
                    Code.FileNotWritten,
                    $"the RTL opens '{name}', which is outside the testbench's folder and is not copied"
                )
            );
        var steps = harness.ForRtl(plan.IsRandom ? stimulus : new InputSequence([.. stimulus.Rows]));
        var spooled = Timing.Of(design, request.Rtl).ForStimulus(design, steps);
        return
        [
            new EmittedFile(TestbenchWriter.FileName, testbench, source),
            .. generated,
            .. staged.Texts.Select(copy => new EmittedFile(copy.Key, copy.Value, source)),
            .. isOutside[false].Select(file => new EmittedFile(file.Key, "", source) { CopyOf = file.Value }),
            new EmittedFile(ListName(design), string.Join('\n', list) + "\n", source),
            new EmittedFile("stimulus.bin", "", source) { WriteBytes = output => StimulusFile.Write(output, design, spooled) },
            new EmittedFile($"{TestbenchWriter.Module}.txt", Instructions(design, request), source),
        ];
    }

    private static string ListName(Design design) => $"{Paths.Slug(design.Root.Stem)}.f";

    private static string CompareCommand(Design design, RunRequest request) =>
        (request with { Rtl = request.Rtl with { OptionWords = [] } }).CommandLine(
            [.. RunFlags.OfHardware, RunFlags.Emitted, .. RunFlags.OfTiming],
            "compare",
            design.Path,
            "PATH/TO/dump.vcd"
        );

    private static string Instructions(Design design, RunRequest request) =>
        $"""
            Run the top module {TestbenchWriter.Module} from this folder. It reads stimulus.bin and writes dump.vcd. For example:

                iverilog -g2012 -s {TestbenchWriter.Module} -o simulation -c {ListName(design)} && vvp -n simulation
                verilator {VerilatorOptions} -f {ListName(design)} && obj_dir/V{TestbenchWriter.Module}

            Verilator cannot build in a folder that has a space in its path.
            Then get the verdict, in the folder where the testbench was generated:

                {CompareCommand(design, request)}

            """;
}
