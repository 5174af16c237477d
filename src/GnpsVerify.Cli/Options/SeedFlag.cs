using System.CommandLine;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Options;

/// <summary>The <c>--seed</c> of a command that does not take it from the <see cref="RunFlags"/>.</summary>
internal sealed class SeedFlag(Command command, string description, long least = long.MinValue, long most = long.MaxValue)
{
    private const string Name = "--seed";
    private const string Random = "random";

    private readonly Option<string> _option = command.Flag<string>(Name, $"N|{Random}", description);

    /// <summary>For a command with either kind of <c>--seed</c>.</summary>
    public static bool IsRandom(Command command, Context context) =>
        command.Options.OfType<Option<string>>().Any(option => option.Name == Name && context.Get(option) == Random);

    /// <summary>The <paramref name="text"/> that was typed, or the number that it stands for.</summary>
    public static string Resolve(string text, Context context) => text == Random ? $"{context.RandomSeed}" : text;

    public long? Get(Context context) =>
        context.Get(_option) is { } text ? new FlagValue(Name, Resolve(text, context), _ => { }).Number(least, most) : null;
}
