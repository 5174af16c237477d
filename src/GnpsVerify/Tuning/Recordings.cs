using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tuning;

/// <summary>Makes the inputs on which types are measured from tables, sound and scenarios.</summary>
internal sealed class Recordings(Design design, Func<string, List<ScenarioTest>> readScenario, CancellationToken cancel)
{
    private readonly List<ScenarioTest> _leftOut = [];

    /// <summary>They name the tests that were read and not used, for which the types may not do.</summary>
    public IEnumerable<string> Notes =>
        from test in _leftOut
        group $"'{test.Name}'" by Paths.Display(test.File) into file
        select $"The types were not tried on these tests of {file.Key}, which have constants of their own: {Printable.List([.. file])}.";

    public List<GivenInputs> OfScenario(string path) =>
        OfTests(readScenario(path)) is [_, ..] tests
            ? tests
            : throw new InputException(
                Code.NothingToCheck.At(new SourceSpan(path, 1)),
                "each test here is skipped, takes no step, or has constants of its own",
                "Give a scenario of the model as it is, or give those constants with --set."
            );

    public GivenInputs OfTable(string path, string spool, Action<Diagnostic> warn)
    {
        var inputs = TableStimulus.Read(path, design, spool, warn, cancel);
        if (inputs.HasJumps || inputs.CountsClocks)
            throw new InputException(
                Code.BadTable.At(new SourceSpan(path, 1)),
                "tune runs the model from reset, step by step, and this table has starting states or clock cycles",
                "Remove its @start and @clocks columns."
            );
        return new GivenInputs(Paths.Display(path), inputs);
    }

    /// <summary>Of the tests in these scenarios, those of this model.</summary>
    public List<GivenInputs> OwnAmong(IEnumerable<string> scenarios)
    {
        var found = new List<GivenInputs>();
        var model = Paths.Identity(design.Root.Path);
        foreach (var file in scenarios)
        {
            try
            {
                found.AddRange(OfTests(readScenario(file).Where(test => Paths.Identity(test.ModelPath) == model)));
            }
            catch (InputException)
            {
                // A scenario that cannot be read is for 'test' to complain of.
            }
        }
        return found;
    }

    private List<GivenInputs> OfTests(IEnumerable<ScenarioTest> tests)
    {
        var byFit = tests.Where(test => test.Skip is null).ToLookup(test => test.Constants.Keys.All(design.Options.Constants.ContainsKey));
        _leftOut.AddRange(byFit[false]);
        return
        [
            .. from test in byFit[true]
            let inputs = ScenarioInputs.Of(test, design, cancel)
            where inputs.Cycles > 0
            let cut = inputs.Cycles < ScenarioInputs.MostSteps ? "" : $" (cut at {ScenarioInputs.MostSteps:N0} steps)"
            select new GivenInputs(Paths.Display(test.File) + cut, inputs) { OfTuned = tuned => ScenarioInputs.Of(test, tuned, cancel) },
        ];
    }
}
