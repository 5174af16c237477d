using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Runs;
using GnpsVerify.Tools.Sources;

namespace GnpsVerify.Cli.Options;

/// <summary>Offers some of the <see cref="RunFlags"/> on a command, and reads them into a request.</summary>
internal sealed class RequestOptions(Command command, params Flag[] flags)
{
    private readonly Dictionary<Flag, Option> _options = flags.ToDictionary(flag => flag, flag => OptionOf(command, flag));

    public Flag[] Flags => flags;

    public bool IsGiven(Context context, Flag flag) => context.Parsed.GetResult(_options[flag]) is { Implicit: false };

    /// <summary>The <paramref name="sources"/> are read with the Verilog options.</summary>
    public RunRequest Read(Context context, params string[] sources)
    {
        // Which of these are to be said is known only at the end.
        List<Diagnostic> warnings = [.. context.Project.Warnings];
        var request = new RunRequest
        {
            Load = context.Project.Load with { ImportPaths = [] },
            Rtl = flags.Contains(RunFlags.Emitted) ? new() { Bindings = context.Project.Rtl } : new(),
            Outputs = new() { Files = new("gnps-out"), FollowUps = FollowUps.All },
            Services = new() { Warn = context.Terminal.Say },
        };
        foreach (var flag in flags.Where(flag => IsGiven(context, flag)))
        {
            foreach (var text in context.Parsed.GetResult(_options[flag])!.Tokens.Select(token => token.Value).DefaultIfEmpty(""))
                request = flag.Parse(
                    request,
                    new FlagValue(flag.Name, flag == RunFlags.Seed ? SeedFlag.Resolve(text, context) : text, warnings.Add)
                );
        }
        context.Terminal.Policy = request.Load.Policy;
        warnings.ForEach(context.Terminal.Say);
        context.Workspace.Guard.Claim("--vcd", request.Outputs.Vcd);
        var verilog = new FileListReader(context.Workspace, note: context.Terminal.Say).Read([.. context.VerilogWords, .. sources]);
        return request with
        {
            Load = request.Load.Importing(context.Project.ImportPaths),
            Rtl = request.Rtl with { Options = verilog, OptionWords = context.VerilogWords },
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
