using System.Text.RegularExpressions;

namespace GnpsVerify.Diagnostics;

/// <summary>Collects messages, so that one run reports all of a model's faults.</summary>
internal sealed partial class DiagnosticBag
{
    private readonly HashSet<Diagnostic> _items = [];
    private int _errors;

    public bool HasErrors => _errors > 0;

    public bool RulesOutHardware => HasErrors || _items.Any(item => item.Severity == Severity.HardwareError);

    /// <summary>The places of the keys that the reading passed over with a warning.</summary>
    public HashSet<SourceSpan> IgnoredKeys { get; } = [];

    /// <summary>Those of them that may hold a check. The warning about such a key cannot be silenced.</summary>
    public HashSet<SourceSpan> UnreadChecks { get; } = [];

    /// <summary>The repeats that leave something out by what looks like a slip, each with the top-level key that it stands under.</summary>
    public Dictionary<SourceSpan, string> MistakenRepeats { get; } = [];

    /// <summary>Why a run shows nothing if there is such a repeat in the <paramref name="section"/>, or with none named in any. Else null.</summary>
    public string? LostToRepeat(string? section = null) =>
        MistakenRepeats
            .Where(repeat => section is null || repeat.Value == section)
            .Select(repeat =>
                $"the repeat at {repeat.Key} leaves out a part of the checks. Mend it as its warning says, or comment it out."
            )
            .FirstOrDefault();

    public void Error(CodeAt where, string message, string? remedy = null) => Add(Diagnostic.Error(where, message, remedy));

    public void Warning(CodeAt where, string message, string? remedy = null) => Add(Diagnostic.Warning(where, message, remedy));

    public void HardwareWarning(CodeAt where, string message, string remedy) =>
        Add(new Diagnostic(Severity.HardwareWarning, where, message, remedy));

    public void HardwareError(CodeAt where, string message, string remedy) =>
        Add(new Diagnostic(Severity.HardwareError, where, message, remedy));

    public void Add(Diagnostic diagnostic)
    {
        if (_items.Add(diagnostic) && diagnostic.Severity == Severity.Error && ++_errors == Limits.Errors)
            throw new LimitException(diagnostic.Span, "the number of errors", Limits.Errors, "Mend these first.");
    }

    /// <summary>Runs one independent part of the reading; its fault does not hide those of the other parts.</summary>
    public void Attempt(Action part) => Attempt(part, action => action());

    public void AttemptEach<T>(IEnumerable<T> items, Action<T> part) =>
        Attempt(() =>
        {
            foreach (var item in items)
                Attempt(item, part);
        });

    public ImmutableArray<Diagnostic> InOrder() =>
        [
            .. _items
                .GroupBy(KindOf)
                .Select(Merged)
                .Select(WithFinalCode)
                .OrderBy(d => d.Span?.Path, StringComparer.Ordinal)
                .ThenBy(d => d.Span?.Line)
                .ThenBy(d => d.Span?.Column),
        ];

    public void ThrowOnErrors()
    {
        if (HasErrors)
            throw new InputException(InOrder());
    }

    /// <summary>Ends a reading: with all messages if one is an error, and else by passing the warnings on.</summary>
    public void ThrowOrWarn(Action<Diagnostic> warn)
    {
        ThrowOnErrors();
        foreach (var warning in InOrder())
            warn(warning);
    }

    [GeneratedRegex(@"-?[0-9][0-9.]*(e[+-]?[0-9]+)?")]
    private static partial Regex Number();

    // A repeat, a sum or an array makes many things of one place, and their messages differ only in numbers.
    private static Diagnostic KindOf(Diagnostic message) =>
        message.Severity == Severity.Error ? message : message with { Message = Number().Replace(message.Message, ""), Remedy = null };

    private static Diagnostic Merged(IEnumerable<Diagnostic> alike)
    {
        var (first, others) = (alike.First(), alike.Count() - 1);
        return others == 0 ? first : first with { Message = $"{first.Message} (and {others:N0} more like it)" };
    }

    private void Attempt<T>(T item, Action<T> part)
    {
        try
        {
            part(item);
        }
        catch (InputException fault) when (fault is not LimitException)
        {
            foreach (var diagnostic in fault.Diagnostics)
                Add(diagnostic);
        }
    }

    private Diagnostic WithFinalCode(Diagnostic message) =>
        message is { Code: Code.UnknownKey, Span: { } key } && UnreadChecks.Contains(key)
            ? message with
            {
                Where = Code.UnreadCheck.At(key),
            }
            : message;
}
