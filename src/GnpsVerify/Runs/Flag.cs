using System.Globalization;
using System.Numerics;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Runs;

/// <summary>An option of the command line, with how it changes a request, and how a request is written with it again.</summary>
/// <param name="Usage">Its name and then, unless it is a switch, what stands for its value. With "..." after that it may be repeated.</param>
/// <param name="Help">One line for --help.</param>
/// <param name="Parse">Applies one value.</param>
/// <param name="Values">What a request has of it. Null and false stand for nothing, and true for a switch that is set.</param>
internal sealed record Flag(string Usage, string Help, Func<RunRequest, FlagValue, RunRequest> Parse, Func<RunRequest, object?> Values)
{
    public string Name => Usage.Split(' ')[0];

    public string? ValueName => Usage.Split(' ').ElementAtOrDefault(1);

    public bool IsRepeated => Usage.EndsWith("...", StringComparison.Ordinal);

    /// <summary>The values that it takes, if those are few.</summary>
    public string[] Choices { get; init; } = [];

    public IEnumerable<string> Words(RunRequest request) => Words(Name, Values(request));

    /// <summary>An option as it is typed, for a <paramref name="value"/> such as <see cref="Values"/> gives.</summary>
    public static IEnumerable<string> Words(string name, object? value) =>
        value switch
        {
            null or false => [],
            true => [name],
            IEnumerable<string> values => values.SelectMany(each => new[] { name, each }),
            _ => [name, $"{value}"],
        };
}

/// <summary>Makes the flags of one part of a request.</summary>
internal sealed class RequestPart<T>(Func<RunRequest, T> get, Func<RunRequest, T, RunRequest> set)
{
    /// <summary>Without <paramref name="values"/> it has no bearing on the verdict, and is left out of a command that repeats a run.</summary>
    public Flag Flag(string usage, string help, Func<T, FlagValue, T> parse, Func<T, object?>? values = null) =>
        new(usage, help, (request, value) => set(request, parse(get(request), value)), request => values?.Invoke(get(request)));
}

/// <summary>What was typed after the option of this <paramref name="Name"/>.</summary>
internal sealed record FlagValue(string Name, string Text, Action<Diagnostic> Warn)
{
    public T Number<T>(T least, T most)
        where T : struct, INumber<T> =>
        T.TryParse(Text.Replace("_", ""), NumberStyles.Float, null, out var value) && value >= least && value <= most
            ? value
            : throw new InputException(Code.Usage, $"{Name} needs a number from {least} to {most}, not '{Printable.Shortened(Text)}'");

    public double Percentage()
    {
        var percent = Number(0.0, 100.0);
        if (percent is > 0 and <= 1)
            Warn(Diagnostic.Warning(Code.SmallPercentage, $"{Name} {percent} means {percent}%", "It is a percentage, from 0 to 100."));
        return percent;
    }

    /// <summary>The <paramref name="pairs"/> with this one, which wins over an earlier one of its name.</summary>
    public Dictionary<string, string> AddedTo(IReadOnlyDictionary<string, string> pairs, string form) =>
        Text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, { Length: > 0 } value]
            ? new(pairs) { [key] = value }
            : throw new InputException(Code.Usage, $"{Name} cannot take '{Text}'", $"Write {Name} {form}.");

    public InputException Clash(string other, string remedy) => new(Code.Usage, $"{other} and {Name} do not go together", remedy);
}
