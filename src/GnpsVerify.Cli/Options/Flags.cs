using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Runs;
using GnpsVerify.Tables;
using GnpsVerify.Tools.Simulators;

namespace GnpsVerify.Cli.Options;

/// <summary>Makes options, and adds them to a command.</summary>
internal static class Flags
{
    public static Option<T> Flag<T>(this Command command, string name, string valueName, string description, params string[] aliases)
    {
        var option = new Option<T>(name, aliases) { Description = description, HelpName = valueName };
        command.Add(option);
        return option;
    }

    /// <summary>An option without a value. The next word is never taken for one.</summary>
    public static Option<bool> Switch(this Command command, string name, string description, params string[] aliases)
    {
        var option = new Option<bool>(name, aliases) { Description = description, Arity = ArgumentArity.Zero };
        command.Add(option);
        return option;
    }

    public static Option<string> Choice(this Command command, string name, string description, string[] choices, params string[] aliases) =>
        command.Flag<string>(name, string.Join('|', choices), description, aliases).AcceptOnlyFromAmong(choices);

    public static Option<T?> Number<T>(
        this Command command,
        string name,
        string valueName,
        string description,
        T least,
        T most,
        params string[] aliases
    )
        where T : struct, System.Numerics.INumber<T>
    {
        var option = command.Flag<T?>(name, valueName, description, aliases);
        option.CustomParser = result => new FlagValue(name, result.Tokens[0].Value, _ => { }).Number(least, most);
        return option;
    }

    public static Option<string> Simulator(this Command command)
    {
        var option = command.Flag<string>("--sim", "verilator|icarus|all", "Default: icarus if it is installed, else verilator.");
        option.CompletionSources.Add([.. SimulatorCatalog.All.Select(simulator => simulator.Name), "all"]);
        return option;
    }

    /// <summary>One character that separates the cells of a table.</summary>
    public static Option<char?> Separator(this Command command, string name, string description)
    {
        var option = command.Flag<char?>(name, "C", description);
        option.CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if ((text is @"\t" or "tab" ? "\t" : text) is [var separator] && TableLayout.CanSeparate(separator))
                return separator;
            result.AddError($"{name} needs one character that no number or name holds, such as ';', not '{Printable.Shortened(text)}'.");
            return null;
        };
        return option;
    }

    public static Argument<string> Model(this Command command) =>
        command.Positional<string>("MODEL", "The model.", ArgumentArity.ExactlyOne);

    public static Argument<string[]> Models(this Command command) =>
        command.Positional<string[]>("MODEL", "Models or folders. Default: all of the project's.", ArgumentArity.ZeroOrMore);

    public static Argument<T> Positional<T>(this Command command, string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };
        command.Add(argument);
        return argument;
    }
}
