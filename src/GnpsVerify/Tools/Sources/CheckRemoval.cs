using System.Text.RegularExpressions;

namespace GnpsVerify.Tools.Sources;

/// <summary>Takes assertions and messages out of a copy that Yosys has refused. They make no hardware. Every line keeps its number.</summary>
internal static partial class CheckRemoval
{
    /// <summary>Comments, strings and escaped names, within which nothing is code.</summary>
    public const string NoCode = """ //.* | /\*[\s\S]*?\*/ | "(?:\\.|[^"\\\n])*" | \\\S+ """;

    /// <summary>White space and comments.</summary>
    public const string Gap = """ (?> (?: \s | //.* | /\*[\s\S]*?\*/ )* ) """;

    private const string Brackets = """ \( (?> "(?:\\.|[^"\\\n])*" | [^()"] | (?<open>\() | (?<-open>\)) )* \) """;
    private const string Message =
        $""" \$(?:error|warning|info|fatal|finish|stop|f?display|f?write|strobe|monitor)\b (?: {Gap} {Brackets} )? {Gap} ; """;
    private const string Messages = $""" (?: {Message} | begin\b (?: {Gap} {Message} )* {Gap} end\b ) """;
    private const string Else = $""" {Gap} else\b """;

    public static string From(string text) =>
        Check()
            .Replace(text, check =>
            {
                bool Has(string group) => check.Groups[group].Success;

                if (!Has("assertion") && !Has("message"))
                    return check.Value;
                // An assertion that is left whole keeps its label, and leaves a following 'else' to the 'if' before it.
                var standIn =
                    Has("message") ? "begin end"
                    : Has("whole")
                        ? $"{check.Groups["label"].Value.Replace('\n', ' ')} assert {check.Groups["concurrent"].Value.Trim()} (1'b1);"
                    : $"{(Has("concurrent") ? "initial" : check.Groups["label"].Value.Replace('\n', ' '))} if (1'b1) {(Has("else") ? "begin end else" : "")}";
                return $"{standIn} {new string('\n', check.Value.Count('\n'))}";
            });

    // The group 'whole' is an action that only prints. Any other action stays, as the branches of an 'if'.
    [GeneratedRegex(
        $$"""
            {{NoCode}}
            | (?<assertion>
                (?<label> \b\w+ \s* : \s* )? \b(?:assert|assume|cover)\b \s* (?: (?<concurrent> property\b ) | final\b | \#\s*0 )? {{Gap}} {{Brackets}}
                (?: (?<whole> {{Gap}} ; | (?: {{Gap}} {{Messages}} )? {{Else}} {{Gap}} (?: {{Messages}} | ; ) | {{Gap}} {{Messages}} (?! {{Else}} ) )
                  | (?<else> {{Else}} ) )? )
            | (?<message> {{Message}} )
            | [`$]?\w+
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Check();
}
