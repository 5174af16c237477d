using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Results;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Runs;

/// <summary>
/// Writes what helps with a failure into a <paramref name="Folder"/>, or without one writes nothing. A file that cannot be written
/// is a warning: the verdict stands.
/// </summary>
internal sealed record FailureFiles(string? Folder)
{
    /// <summary>Also leave the RTL and the testbench there.</summary>
    public bool KeepsSources { get; init; }

    /// <summary>What the names of the files start with. By default that is the model's stem.</summary>
    public string? Label { get; init; }

    // Stands for one run and the runs within it. No other run writes over their files.
    private object? Owner { get; init; }

    public static RunResult WithWaveform(RunResult run, RunRequest request) =>
        run is { Vcd: null, Waveform: { } waveform } ? run with { Vcd = Write(run, request, ".vcd", waveform.WriteVcd) } : run;

    public static RunResult WithReplay(RunResult run, RunRequest request, InputSequence stimulus)
    {
        if (Write(run, request, ".csv", output => TableStimulus.Write(output, run.Design!, stimulus)) is not { } file)
            return run;
        // The table shows one fault, which may be an overflow. It cannot meet a gate on coverage.
        var replay = request.OnSameRtl() with
        {
            Stimulus = new() { Table = file },
            Gates = new() { FailOnOverflow = request.Gates.FailOnOverflow },
        };
        var command = replay.CommandLine(RunFlags.OfVerify, Paths.AsArgument(run.Model), "--sim", run.Simulator);
        return run with { Replay = new Replay(file, stimulus.Cycles, command, stimulus.Shortest) };
    }

    public FailureFiles Of(Design design) => this with { Label = Label ?? design.Root.Stem, Owner = Owner ?? new object() };

    public FailureFiles OfPart(string name) => this with { Label = $"{Label}-{name}" };

    public void KeepSources(RtlHarness harness, BuildPlan plan, Action<Diagnostic> warn)
    {
        if (!KeepsSources || Folder is null)
            return;
        var testbench = new EmittedFile(TestbenchWriter.FileName, TestbenchWriter.Write(harness, plan), harness.Design.Root.Path);
        var outputs = new OutputSet(harness.Design.Workspace);
        foreach (var file in harness.Generated.Append(testbench))
            outputs.Add(Path.Combine(Folder, Paths.FileStem(Label!)), file);
        outputs.Write(warn);
    }

    /// <summary>Returns the file's path, or null if none was written.</summary>
    public static string? Write(RunResult run, RunRequest request, string extension, Action<TextWriter> write)
    {
        if (request.Outputs.Files is not { Folder: { } folder, Label: { } label } files)
            return null;
        var inputs = request.Stimulus.Table is null ? $"seed{request.Stimulus.Seed}" : "table";
        var stem = Path.Combine(folder, $"{Paths.FileStem(label)}-{run.Simulator}-{inputs}");
        var workspace = run.Design!.Workspace;
        var path = workspace.Reserve(stem, files) + extension;
        try
        {
            return Paths.Display(workspace.WriteText(path, write));
        }
        catch (Exception fault) when (fault is InputException or IOException)
        {
            var cause = (fault as InputException)?.Diagnostics[0].Message ?? fault.Message;
            request.Services.Warn(Diagnostic.Warning(Code.FileNotWritten, cause, "Name another folder with --out."));
            return null;
        }
    }
}
