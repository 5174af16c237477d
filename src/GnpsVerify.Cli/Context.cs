using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Loading;
using GnpsVerify.Projects;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Cli;

/// <summary>What a command has to work with.</summary>
internal sealed class Context(ParseResult parsed, List<string> verilogWords, Terminal terminal, CancellationToken cancel)
{
    private Project? _project;

    public ParseResult Parsed => parsed;

    /// <summary>The words that are Verilog options or source files.</summary>
    public List<string> VerilogWords => verilogWords;

    public Terminal Terminal => terminal;

    public CancellationToken Cancel => cancel;

    public Project Project => _project ??= Project.Find(Workspace);

    public Workspace Workspace { get; private init; } = new();

    /// <summary>What <c>--seed random</c> stands for. Every tool takes it, and it is not the default, which a command to repeat leaves out.</summary>
    public int RandomSeed { get; private init; } = Random.Shared.Next(2, 1_000_000_000);

    /// <summary>For a further run, which reads all files again, and notes them in the <paramref name="log"/>.</summary>
    public Context Afresh(ReadLog log) =>
        new(parsed, verilogWords, terminal, cancel)
        {
            Workspace = new() { Log = log },
            RandomSeed = RandomSeed,
        };

    /// <summary>Writes to a file, or to standard output for "-".</summary>
    public void Write(string path, string text)
    {
        if (path == "-")
        {
            terminal.Out.Write(text);
            return;
        }
        // The file may be standard output by another name.
        terminal.Out.Flush();
        Workspace.Write(path, text);
    }

    /// <summary>The same for a model that was made from a <paramref name="source"/>. One that was edited since is kept under a backup name.</summary>
    public void WriteModel(string path, string text, string source)
    {
        if (!IsFile(path))
        {
            Write(path, text);
            return;
        }
        var files = new OutputSet(Workspace);
        files.Add(Paths.FolderOf(path), new EmittedFile(Path.GetFileName(path), text, source));
        files.Write(terminal.Say);
    }

    /// <summary>False for "-", and for a pipe or a device.</summary>
    public static bool IsFile(string output) => output != "-" && !FileId.IsStream(output);

    /// <summary>A report on standard output pushes the text to standard error.</summary>
    public TextWriter TextBeside(params IEnumerable<string?> reports) =>
        reports.OfType<string>().Any(path => path == "-" || FileId.DescriptorOf(path) == 1) ? terminal.Error : terminal.Out;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>The file that an option names, or else "-" for standard output.</summary>
    public string OutputOf(Option<string> option) => Get(option) is { Length: > 0 } given ? given : "-";

    public ImmutableArray<ISimulator> Simulators(Option<string> option) => SimulatorCatalog.Named(Get(option), Toolbox.Default);

    public string Locate(string path)
    {
        var found = Project.Locate(path);
        if (found != path)
            terminal.Say($"using {found}");
        return found;
    }

    /// <summary>The models that files and folders stand for; with none given, all of the project's.</summary>
    public List<string> Models(IReadOnlyList<string> given)
    {
        if (given.Count == 0 && Project.ModelFolders.IsEmpty)
            throw new InputException(
                Code.Usage,
                $"no model is named, and no {Project.FileName} here or above lists a folder under 'paths'",
                "Name a model, or start a project with: gnps-verify init"
            );
        return
        [
            .. (given.Count == 0 ? Project.ModelFolders : given.Select(Locate))
                .SelectMany(path =>
                    !Directory.Exists(path) ? [path]
                    : Workspace.ModelsIn(path, plant => terminal.Say($"leaving out {plant}, which is the plant of a scenario"))
                        is [_, ..] found
                        ? found
                    : throw new InputException(
                        Code.NothingToCheck,
                        $"there is no model in the folder '{path}'",
                        "A model is a .yaml file with 'cells'."
                    )
                )
                .DistinctBy(path => path.Length == 0 ? path : Path.GetFullPath(path)),
        ];
    }

    /// <summary>Loads a model, and prints its warnings.</summary>
    public Design Load(string path, Purpose purpose, LoadOptions options)
    {
        var design = DesignLoader.Load(path, purpose, options);
        foreach (var warning in design.Warnings)
            terminal.Say(warning);
        return design;
    }
}
