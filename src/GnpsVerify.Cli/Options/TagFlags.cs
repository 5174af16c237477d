using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Scenarios;

namespace GnpsVerify.Cli.Options;

/// <summary>The options that choose tests by their tags.</summary>
internal sealed class TagFlags(Command command)
{
    private readonly Option<string[]> _wanted = command.Flag<string[]>("--tag", "NAME", "Only tests with one of these tags. Repeatable.");
    private readonly Option<string[]> _excluded = command.Flag<string[]>("--exclude-tag", "NAME", "No test with this tag. Repeatable.");

    public IEnumerable<string> Named(Context context) => Wanted(context).Concat(Excluded(context));

    public bool Admit(Context context, ScenarioTest test) =>
        (Wanted(context) is [] || Wanted(context).Any(test.Tags.Contains)) && !Excluded(context).Any(test.Tags.Contains);

    /// <summary>A tag must be in one of the <paramref name="files"/> or of the project's scenarios, lest a slip leave tests out.</summary>
    public void RefuseUnknown(Context context, List<string> files)
    {
        if (!Named(context).Any())
            return;
        var known = files.Concat(context.Project.ScenarioFiles()).SelectMany(file => TagsIn(context, file)).Distinct().ToList();
        if (Named(context).Except(known).FirstOrDefault() is { } unknown)
            throw new InputException(
                Code.UnknownName,
                $"no test has the tag '{Printable.Shortened(unknown)}'",
                Spelling.SuggestOrList(unknown, known)
            );
    }

    private static IEnumerable<string> TagsIn(Context context, string file)
    {
        try
        {
            return context.Project.ReadScenario(file).SelectMany(test => test.Tags);
        }
        catch (InputException)
        {
            // It is not among the files to be run.
            return [];
        }
    }

    private string[] Wanted(Context context) => context.Get(_wanted) ?? [];

    private string[] Excluded(Context context) => context.Get(_excluded) ?? [];
}
