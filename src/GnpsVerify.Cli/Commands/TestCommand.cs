using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Checking.Results;
using GnpsVerify.Cli.Options;
using GnpsVerify.Cli.Running;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Scenarios;

namespace GnpsVerify.Cli.Commands;

internal sealed class TestCommand : JudgingVerb
{
    private readonly Argument<string> _filter;
    private readonly Option<string> _name;
    private readonly SimulatorFlags _simulator;
    private readonly JudgeFlags _judge;

    public TestCommand()
        : base("test", "Run the scenarios in testbenches/**/*.tb.yaml on a real simulator.", "test blink --sim all")
    {
        _filter = this.Positional<string>(
            "FILTER",
            "A scenario file or folder, or part of a file's path or a test's name.",
            ArgumentArity.ZeroOrOne
        );
        _name = this.Flag<string>("--name", "TEST", "Only the test of exactly this name.");
        (_simulator, _judge) = (new SimulatorFlags(this), new JudgeFlags(this));
        OfferWatch();
    }

    public override bool TakesVerilogOptions => true;

    protected override RunPlan Plan(Context context, VerifyOptions options)
    {
        var (filter, project, simulators) = (context.Get(_filter) ?? "", context.Project, _simulator.Simulators(context));
        var named =
            File.Exists(filter) && (Projects.ModelFinder.IsScenario(filter) || context.Get(_name) is not null) ? [filter]
            : Directory.Exists(filter) ? Projects.ModelFinder.YamlFiles(filter).Where(Projects.ModelFinder.IsScenario).ToList()
            : [];
        bool Matches(string text) => named.Count > 0 || text.Contains(filter, StringComparison.OrdinalIgnoreCase);
        var files = named.Count > 0 ? named : project.ScenarioFiles();
        foreach (var warning in named.Count > 0 ? [] : Projects.StrayScenarios.Of(project, files))
            context.Terminal.Say(warning);
        var (jobs, models) = (new List<Job>(), new HashSet<string>());
        foreach (var file in files)
        {
            try
            {
                var tests = project
                    .ReadScenario(file)
                    .Where(test => context.Get(_name) is not { } name || test.Name == name)
                    .Where(test => Matches(test.FullName) || Matches(Path.GetRelativePath(project.Root, file)))
                    .ToList();
                models.UnionWith(tests.Select(test => test.ModelPath));
                jobs.AddRange(
                    tests.SelectMany(
                        _ => simulators,
                        (test, simulator) =>
                            new Job($"{test.FullName} on {simulator.Name}", own =>
                                ScenarioRunner.RunAsync(test, simulator, own, context.Cancel)
                            )
                    )
                );
            }
            catch (InputException fault)
            {
                // It might hold a test that the filter would match.
                jobs.Add(
                    new Job(Paths.Display(file), own =>
                        RunResult.GuardAsync(Paths.Display(file), simulators[0].Name, own.Seed, () => throw fault)
                    )
                );
            }
        }
        if (jobs.Count == 0)
        {
            throw new InputException(
                null,
                $"no test was found{(filter == "" ? "" : $" that matches '{filter}'")}{(context.Get(_name) is { } name ? $" with the name '{name}'" : "")}",
                $"Tests are in *{ScenarioReader.Extension} files under {Printable.List(project.ScenarioFolders.Select(Paths.Display))}."
            );
        }
        return new RunPlan(
            jobs,
            models,
            _judge.Apply(context, _simulator.Apply(context, options)) with
            {
                Load = ModelFlags.Read(context, models),
            }
        )
        {
            FurtherFiles = files,
        };
    }
}
