using System.Collections.Concurrent;
using GnpsVerify.Checking.Results;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Harness;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Checking;

/// <summary>Writes what helps with a failure into the output folder. A file that cannot be written is a warning: the verdict stands.</summary>
internal static class FailureFiles
{
    // The run, and the part of it, to which each name has been given. Names that differ only in case are one on Windows and macOS.
    private static readonly ConcurrentDictionary<string, (object? Run, string Label)> Owners = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Lets the runs of a command that is repeated replace their earlier files.</summary>
    public static void ForgetNames() => Owners.Clear();

    public static RunResult WithWaveform(this RunResult result, VerifyOptions options) =>
        result with
        {
            Vcd = options.Vcd
                ?? (
                    result.Verdict == Verdict.Fail && result.Waveform is { } waveform
                        ? Write(result, options, ".vcd", waveform.WriteVcd)
                        : null
                ),
        };

    public static RunResult WithReplay(this RunResult result, VerifyOptions options, InputSequence stimulus, string simulator) =>
        Write(result, options, ".csv", output => TableStimulus.Write(output, result.Design!, stimulus)) is { } file
            ? result with
            {
                Replay = new Replay(
                    file,
                    stimulus.Cycles,
                    (options with { Input = file, MinCoverage = null }).CommandLine(Paths.AsArgument(result.Model), "--sim", simulator)
                ),
            }
            : result;

    public static void KeepSources(RtlHarness harness, bool withJumps, VerifyOptions options)
    {
        if (!options.KeepSources || options.OutFolder is null)
            return;
        var folder = Path.Combine(options.OutFolder, Paths.FileStem(options.Label ?? harness.Design.Root.Stem));
        var outputs = new OutputSet();
        foreach (var file in harness.Generated)
            outputs.Add(folder, file);
        outputs.Add(folder, new EmittedFile(TestbenchWriter.FileName, TestbenchWriter.Write(harness, withJumps), harness.Design.Root.Path));
        outputs.Write(options.Warn);
    }

    private static string? Write(RunResult result, VerifyOptions options, string extension, Action<TextWriter> write)
    {
        if (options.OutFolder is null)
            return null;
        var label = options.Label ?? result.Design!.Root.Stem;
        var stem = $"{Paths.FileStem(label)}-{result.Simulator}-{(options.Input is null ? $"seed{result.Seed}" : "table")}";
        var owner = (options.Run, label);
        var name =
            Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => number == 1 ? stem : $"{stem}-{number}")
                .First(free => Owners.GetOrAdd(Path.GetFullPath(Path.Combine(options.OutFolder, free)), owner) == owner) + extension;
        try
        {
            OutputFile.WriteText(Path.Combine(options.OutFolder, name), write);
            return Paths.Display(Path.Combine(options.OutFolder, name));
        }
        catch (Exception fault) when (fault is InputException or IOException)
        {
            options.Warn(
                Diagnostic.Warning(
                    null,
                    (fault as InputException)?.Diagnostics[0].Message ?? fault.Message,
                    "Name another folder with --out."
                )
            );
            return null;
        }
    }
}
