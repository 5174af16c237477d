using System.Text.Json.Serialization;

namespace GnpsVerify.Results;

/// <summary>An assertion, <c>$error</c> or <c>$fatal</c> of the RTL that ended the run. The <paramref name="Message"/> may be empty.</summary>
internal sealed record RtlAssertion(long Cycle, string File, long Line, string Message)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <inheritdoc cref="Mismatch.LastRow"/>
    [JsonIgnore]
    public long? LastRow { get; init; }

    [JsonIgnore]
    public Finding Finding => new($"at cycle {Cycle}, an assertion of the RTL fails{(Message == "" ? "" : $": {Message}")}", File, Line, 1);
}
