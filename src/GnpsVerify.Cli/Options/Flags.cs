using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Tables;
using GnpsVerify.Tools;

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
        option.CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (
                T.TryParse(text.Replace("_", ""), System.Globalization.NumberStyles.Float, null, out var value)
                && value >= least
                && value <= most
            )
                return value;
            result.AddError($"{name} needs a number from {least} to {most}, not '{Printable.Shortened(text)}'.");
            return null;
        };
        return option;
    }

    public static Option<string> Device(this Command command) =>
        command
            .Flag<string>("--device", "NAME", "The iCE40 device, such as up5k. Default: hx8k.")
            .AcceptOnlyFromAmong([.. Ice40Device.All.Select(device => device.Name)]);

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

    public static Argument<T> Positional<T>(this Command command, string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };
        command.Add(argument);
        return argument;
    }

    /// <summary>The NAME=VALUE pairs of a repeated option. A later one wins.</summary>
    public static Dictionary<string, string> Pairs(this Context context, Option<string[]> option)
    {
        var pairs = new Dictionary<string, string>();
        foreach (var text in context.Get(option) ?? [])
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
                throw new InputException(null, $"{option.Name} cannot take '{text}'", $"Write {option.Name} {option.HelpName}.");
            pairs[name] = value;
        }
        return pairs;
    }
}
