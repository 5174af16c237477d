using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Projects;
using GnpsVerify.Results;
using GnpsVerify.Runs;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify;

/// <summary>Runs the tests of <c>*.tb.yaml</c> files.</summary>
public static class Scenario
{
    /// <summary>The tests in the folders that the project file names, each as a row with its file and its name. Skipped tests are left out.</summary>
    /// <exception cref="ModelException">There is no project file, one of its folders has no test to run, or a file is faulty.</exception>
    public static IEnumerable<object[]> TheoryData() =>
        [.. Boundary.ProjectFolders(project => project.ScenarioFolders).SelectMany(TheoryData)];

    /// <summary>The tests in a folder and below, each as a row with its file and its name. Skipped tests are left out.</summary>
    /// <param name="folder">Sought as in <see cref="Model.Load"/>.</param>
    /// <exception cref="ModelException">There is no test to run there, or a file is faulty.</exception>
    public static IEnumerable<object[]> TheoryData(string folder) =>
        Boundary.Rows(folder, "test to run", found =>
            Boundary
                .NewWorkspace()
                .ScenariosIn(found)
                .SelectMany(
                    file => Project.Of(Boundary.NewWorkspace(), file).ReadScenario(file).Where(test => test.Skip is null),
                    (file, test) => new object[] { Boundary.Under(folder, found, file), test.Name }
                )
        );

    /// <summary>Runs one test on a real simulator, under the checker. A skipped test is not run, and is <see cref="Outcome.Undecided"/>.</summary>
    /// <param name="file">The scenario file.</param>
    /// <param name="test">The test's name.</param>
    /// <param name="simulator">The simulator to use.</param>
    /// <param name="options">Those about the stimulus do not apply.</param>
    /// <param name="cancellationToken">Stops the run and its tools.</param>
    /// <exception cref="ModelException">The file is faulty, or has no such test.</exception>
    public static Task<CheckResult> RunAsync(
        string file,
        string test,
        Simulator simulator = Simulator.Default,
        CheckOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var workspace = Boundary.NewWorkspace();
        Task<RunResult> RunTestAsync(ISimulator tool, RunRequest request)
        {
            var found = Boundary.Locate(file);
            var project = Project.Of(workspace, found);
            var tests = project.ReadScenario(found);
            var chosen = tests.Find(other => other.Name == test)
                ?? throw new InputException(
                    Code.UnknownName.At(tests[0].Span),
                    $"there is no test '{test}'",
                    Spelling.SuggestOrList(test, tests.Select(other => other.Name))
                );
            if (chosen.Skip is not null)
                return Task.FromResult(Skipped(chosen, tool));
            return new ScenarioRunner(
                chosen,
                tool,
                request with
                {
                    Load = project.Load,
                    Rtl = request.Rtl with { Bindings = project.Rtl },
                }
            ).RunAsync(cancellationToken);
        }

        return Boundary.RunAsync(simulator, options, new LoadOptions { Workspace = workspace }, RunTestAsync, cancellationToken);
    }

    private static RunResult Skipped(ScenarioTest test, ISimulator simulator) =>
        new()
        {
            Model = Paths.Display(test.ModelPath),
            Test = test.FullName,
            Simulator = simulator.Name,
            Seed = 1,
            Doubts = [$"the test is skipped: {test.Skip}"],
        };
}
