using System.CommandLine;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Commands;

/// <summary>A command of the program.</summary>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    /// <summary>The exit code for every error, for the commands that follow gnps in having one.</summary>
    public virtual int? ErrorCode => null;

    public virtual bool TakesVerilogOptions => false;

    public abstract Task<int> RunAsync(Context context);

    /// <summary>Takes out Verilog's options and source files, whose spellings an ordinary parser cannot follow.</summary>
    public (List<string> Words, List<string> Verilog) Separate(string[] arguments)
    {
        var (words, verilog) = (new List<string>(), new List<string>());
        for (var index = 0; index < arguments.Length;)
        {
            var word = arguments[index];
            var own = Options.FirstOrDefault(option => option.Name == word || option.Aliases.Contains(word));
            var taken =
                own is not null || !TakesVerilogOptions ? 0
                : word is not ['-', ..] && Path.GetExtension(word) is ".v" or ".sv" ? 1
                : FileListReader.WordsTaken(word);
            var count = Math.Max(taken, own?.Arity.MinimumNumberOfValues > 0 ? 2 : 1);
            (taken > 0 ? verilog : words).AddRange(arguments.Skip(index).Take(count));
            index += count;
        }
        return (words, verilog);
    }
}
