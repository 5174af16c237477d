using System.CommandLine;
using GnpsVerify.Files;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Options;

/// <summary>Offers some of the <see cref="RunFlags"/> on a command, and reads them into a request.</summary>
internal sealed class RequestOptions(Command command, params Flag[] flags)
{
    private readonly Dictionary<Flag, Option> _options = flags.ToDictionary(flag => flag, flag => OptionOf(command, flag));

    public Flag[] Flags => flags;

    public bool IsGiven(Context context, Flag flag) => context.Parsed.GetResult(_options[flag]) is { Implicit: false };

    public RunRequest Read(Context context)
    {
        var request = new RunRequest
        {
            Outputs = new() { Files = new("gnps-out"), FollowUps = FollowUps.All },
            Services = new() { Warn = context.Terminal.Say },
        };
        foreach (var flag in flags.Where(flag => IsGiven(context, flag)))
        {
            foreach (var text in context.Parsed.GetResult(_options[flag])!.Tokens.Select(token => token.Value).DefaultIfEmpty(""))
                request = flag.Parse(request, new FlagValue(flag.Name, text, context.Terminal.Say));
        }
        OverwriteGuard.Claim("--vcd", request.Outputs.Vcd);
        return request with
        {
            Load = request.Load.Importing(context.Project.ImportPaths),
            Rtl = request.Rtl with { Options = context.ReadVerilogOptions(), OptionWords = context.VerilogWords },
        };
    }

    private static Option OptionOf(Command command, Flag flag)
    {
        if (flag.ValueName is null)
            return command.Switch(flag.Name, flag.Help);
        if (flag.IsRepeated)
            return command.Flag<string[]>(flag.Name, flag.ValueName, $"{flag.Help} Repeatable.");
        var option = command.Flag<string>(flag.Name, flag.ValueName, flag.Help);
        return flag.Choices is [] ? option : option.AcceptOnlyFromAmong(flag.Choices);
    }
}
