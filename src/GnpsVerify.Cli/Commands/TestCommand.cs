using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Projects;
using GnpsVerify.Runs;
using GnpsVerify.Scenarios;

namespace GnpsVerify.Cli.Commands;

internal sealed class TestCommand : JudgingVerb
{
    private readonly Argument<string> _filter;
    private readonly Option<string> _name;
    private readonly TagFlags _tags;
    private readonly Option<string> _simulator;

    public TestCommand()
        : base("test", "Run the scenarios in testbenches/**/*.tb.yaml on a real simulator.", "test blink --sim all", RunFlags.OfTest)
    {
        _filter = this.Positional<string>(
            "FILTER",
            "A scenario file or folder, or part of a file's path or a test's name.",
            ArgumentArity.ZeroOrOne
        );
        _name = this.Flag<string>("--name", "TEST", "Only the test of exactly this name.");
        _tags = new TagFlags(this);
        _simulator = this.Simulator();
        OfferBatchFlags();
        OfferWatch();
    }

    public override bool TakesVerilogOptions => true;

    protected override Batch Plan(Context context, RunRequest request)
    {
        var filter = context.Get(_filter) ?? "";
        var name = context.Get(_name);
        var project = context.Project;
        var named =
            File.Exists(filter) && (FileKinds.IsScenario(filter) || name is not null) ? [filter] : context.Workspace.ScenariosIn(filter);
        var files = named.Count > 0 ? named : project.ScenarioFiles();
        foreach (var warning in named.Count > 0 ? [] : StrayScenarios.Of(project, files))
            context.Terminal.Say(warning);

        bool Matches(string text) => named.Count > 0 || text.Contains(filter, StringComparison.OrdinalIgnoreCase);
        bool IsChosen(ScenarioTest test) =>
            (name ?? test.Name) == test.Name
            && _tags.Admit(context, test)
            && (Matches(test.FullName) || Matches(Path.GetRelativePath(project.Root, test.File)));
        var simulators = context.Simulators(_simulator);
        var batch = ScenarioJobs.Of(files, file => project.ReadScenario(file).FindAll(IsChosen), simulators, request);
        // The tag may be in a file that cannot be read, whose own error says more.
        if (batch.Jobs.TrueForAll(job => job.Fault is null))
            _tags.RefuseUnknown(context, files);
        var matching = filter == "" ? "" : $" that matches '{filter}'";
        var withName = name is null ? "" : $" with the name '{name}'";
        var withTags = _tags.Named(context).Any() ? " among those that the tags choose" : "";
        return batch.Jobs.Count + batch.Skipped.Count > 0
            ? batch
            : throw new InputException(
                Code.NothingToCheck,
                $"no test was found{matching}{withName}{withTags}",
                $"Tests are in *{ScenarioReader.Extension} files under {Printable.List(project.ScenarioFolders.Select(Paths.Display))}."
            );
    }
}
