using System.Text.Json.Serialization;

namespace GnpsVerify.Results;

/// <summary>An array has several <paramref name="Words"/>.</summary>
internal sealed record TunedType(string Name, int Words, string Before, string After, string Reason);

/// <summary>The fraction bits of the constants.</summary>
internal sealed record TunedConstants(int Before, int After, string Reason);

internal sealed record TunedDemand(string Name, string Kind, double Asked, double Reached)
{
    public const string Error = "error";
    public const string Snr = "snr";
}

/// <summary>What <c>tune</c> found.</summary>
internal sealed record TuningResult(string Model)
{
    public int Version { get; } = 1;

    public Verdict Verdict => Reasons.VerdictOf(Objections());

    /// <summary>False if the error was measured, and null if the search did not get so far.</summary>
    [JsonIgnore]
    public bool? IsProved { get; init; }

    public string? Method =>
        IsProved is null ? null
        : IsProved.Value ? "proved"
        : "measured";

    /// <summary>The inputs for which the types were chosen.</summary>
    public string? Basis { get; init; }

    /// <summary>The other inputs from which the figures of a measured result come.</summary>
    public string? CheckedOn { get; init; }

    public IReadOnlyList<TunedType> Types { get; init; } = [];
    public TunedConstants? Constants { get; init; }
    public int? BitsBefore { get; init; }
    public int? BitsAfter { get; init; }
    public int? BitsWithOneType { get; init; }
    public IReadOnlyList<TunedDemand> Demands { get; init; } = [];
    public bool? OverflowIsRuledOut { get; init; }

    /// <summary>What keeps the demands from being met.</summary>
    public Finding? Obstacle { get; init; }

    /// <summary>Why the runs could not tell.</summary>
    public string? Doubt { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Those that the tuned model has, and the original had not.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The model with its new types.</summary>
    [JsonIgnore]
    public string? Text { get; init; }

    private IEnumerable<Reason> Objections()
    {
        if (Obstacle is not null)
            yield return new Reason(Verdict.Fail, Obstacle);
        if (Doubt is not null)
            yield return new Reason(Verdict.Undecided, new Finding(Doubt));
    }
}
