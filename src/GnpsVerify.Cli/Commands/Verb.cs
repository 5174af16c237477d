using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Cli.Commands;

/// <summary>A command of the program.</summary>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    public const string EndOfOptions = "--";

    public string Example => example;

    /// <summary>The exit code for every error, for the commands that follow gnps in having one.</summary>
    public virtual int? ErrorCode => null;

    public virtual bool TakesVerilogOptions => false;

    public Option<bool>? Watch { get; private set; }

    public abstract Task<int> RunAsync(Context context);

    /// <summary>The files that the command line names as inputs. They are safe even if a fault keeps them from being read.</summary>
    public virtual IEnumerable<string> NamedInputs(Context context)
    {
        var inputs = Options.Where(option => option.Name is "--input" or "--trace" or "--rtl" or "--pins");
        var results = Arguments.Concat<Symbol>(inputs).Select(context.Parsed.GetResult);
        return results.SelectMany(result => result?.Tokens ?? []).Select(token => token.Value).Concat(context.VerilogWords);
    }

    public virtual bool PicksSeed(Context context) => SeedFlag.IsRandom(this, context);

    protected void OfferWatch() => Watch = this.Switch("--watch", "Run again whenever a file that was read changes, until Ctrl-C.");

    /// <summary>Takes out Verilog's options and source files, whose spellings an ordinary parser cannot follow.</summary>
    public (List<string> Words, List<string> Verilog) Separate(string[] arguments)
    {
        var (words, verilog) = (new List<string>(), new List<string>());
        for (var index = 0; index < arguments.Length; )
        {
            var word = arguments[index];
            if (word == EndOfOptions)
            {
                var operands = arguments[(index + 1)..].ToLookup(operand => TakesVerilogOptions && IsVerilog(operand));
                words.AddRange([word, .. operands[false]]);
                verilog.AddRange(operands[true].Select(Paths.AsArgument));
                break;
            }
            var own = OptionNamed(word);
            if (
                own?.Arity.MinimumNumberOfValues > 0
                && arguments.ElementAtOrDefault(index + 1) is { } next
                && (next == EndOfOptions || OptionNamed(next.Split('=')[0]) is not null)
            )
                throw new InputException(Code.Usage, $"{word} needs a value, and '{next}' is an option", $"Write {word} {own.HelpName}.");
            var taken =
                own is not null || !TakesVerilogOptions ? 0
                : word is not ['-', ..] && IsVerilog(word) ? 1
                : FileListReader.WordsTaken(word);
            var count = Math.Max(taken, own?.Arity.MinimumNumberOfValues > 0 ? 2 : 1);
            (taken > 0 ? verilog : words).AddRange(arguments.Skip(index).Take(count));
            index += count;
        }
        return (words, verilog);
    }

    private static bool IsVerilog(string file) => Path.GetExtension(file) is ".v" or ".sv";

    private Option? OptionNamed(string word) => Options.FirstOrDefault(option => option.Name == word || option.Aliases.Contains(word));
}
