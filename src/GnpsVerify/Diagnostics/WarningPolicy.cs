namespace GnpsVerify.Diagnostics;

/// <summary>The warnings that a user has silenced, and those that they have made errors. The later word on a code holds.</summary>
internal sealed record WarningPolicy(ImmutableSortedSet<string> Allowed, ImmutableSortedSet<string> Denied)
{
    public static WarningPolicy None { get; } = new([], []);

    public WarningPolicy Allowing(string name, SourceSpan? span = null) =>
        (int)Named(name, span) switch
        {
            >= Codes.FirstError => throw Refusal(span, $"'{name}' is an error, and cannot be allowed"),
            >= Codes.FirstDoubt => throw Refusal(span, $"'{name}' puts a verdict in doubt, and cannot be allowed"),
            _ => new(Allowed.Add(name), Denied.Remove(name)),
        };

    public WarningPolicy Denying(string name, SourceSpan? span = null) => new(Allowed.Remove(Named(name, span).Name()), Denied.Add(name));

    /// <summary>The message as it is to be said, or null if it is silenced.</summary>
    public Diagnostic? Apply(Diagnostic message) =>
        message.Severity != Severity.Warning ? message
        : Denied.Contains(message.Code.Name()) ? message with { Severity = Severity.Error }
        : Allowed.Contains(message.Code.Name()) ? null
        : message;

    private static InputException Refusal(SourceSpan? span, string cause) =>
        new(Code.Usage.At(span), cause, "Mend what its message names.");

    private static Code Named(string name, SourceSpan? span)
    {
        var known = Enum.GetValues<Code>().ToDictionary(Codes.Name);
        return known.TryGetValue(name, out var code)
            ? code
            : throw new InputException(
                Code.Usage.At(span),
                $"no message has the code '{Printable.Shortened(name)}'",
                Spelling.Suggest(name, known.Keys, "A message ends in its code, such as [unused-variable].")
            );
    }
}
