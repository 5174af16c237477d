using System.CommandLine;
using System.CommandLine.Help;
using GnpsVerify.Cli.Commands;
using GnpsVerify.Cli.Running;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Projects;

namespace GnpsVerify.Cli;

/// <summary>Parses the arguments, runs the command, and turns every fault into a message and an exit code.</summary>
internal sealed class CommandLine(Terminal terminal)
{
    private const int BrokenPipe = 32;

    // Making a command takes time, so a run makes only its own.
    private static readonly Dictionary<string, Func<Verb>> Verbs = new()
    {
        ["verify"] = () => new VerifyCommand(),
        ["test"] = () => new TestCommand(),
        ["prove"] = () => new ProveCommand(),
        ["compare"] = () => new CompareCommand(),
        ["monitor"] = () => new MonitorCommand(),
        ["check"] = () => new CheckCommand(),
        ["fmt"] = () => new FmtCommand(),
        ["sim"] = () => new SimCommand(),
        ["response"] = () => new ResponseCommand(),
        ["transform"] = () => new TransformCommand(),
        ["convert"] = () => new ConvertCommand(),
        ["tune"] = () => new TuneCommand(),
        ["synth"] = () => new SynthCommand(),
        ["wave"] = () => new WaveCommand(),
        ["header"] = () => new HeaderCommand(),
        ["hierarchy"] = () => new HierarchyCommand(),
        ["report"] = () => new ReportCommand(),
        ["lsp"] = () => new LspCommand(),
        ["init"] = () => new InitCommand(),
        ["doctor"] = () => new DoctorCommand(),
        ["completion"] = () => new CompletionCommand(),
    };

    public async Task<int> RunAsync(string[] arguments, CancellationToken cancel)
    {
        if (arguments is [CompletionCommand.Request, .. var typed])
            return Complete([.. typed.Select(word => word.Trim())]);
        arguments = [.. arguments.SelectMany(Platform.Current.Expand)];
        var isNamed = arguments is [var first, ..] && Verbs.ContainsKey(first);
        var verb =
            isNamed ? Verbs[arguments[0]]()
            : arguments is ["--help" or "-h" or "-?" or "--version"] ? null
            : new VerifyCommand();
        try
        {
            var (words, verilog) = verb?.Separate(isNamed ? arguments[1..] : arguments) ?? ([.. arguments], []);
            if (!isNamed && words is [var word, ..])
                RefuseMisspeltCommand(word);
            var parsed = RootOf(verb)
                .Parse(verb is null ? words : [verb.Name, .. words], new ParserConfiguration { ResponseFileTokenReplacer = null });
            var code =
                verb is null || parsed.Action is HelpAction
                    ? Help(parsed, verb)
                    : await RunAsync(verb, new Context(parsed, verilog, terminal, cancel));
            await terminal.Out.FlushAsync(CancellationToken.None);
            return code;
        }
        catch (IOException fault) when (fault.HResult == BrokenPipe)
        {
            return ExitCode.ClosedPipe;
        }
        catch (Exception) when (cancel.IsCancellationRequested)
        {
            terminal.Say("interrupted");
            return ExitCode.Interrupted;
        }
        catch (Exception fault)
        {
            await terminal.Out.FlushAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var isKnown = fault is InputException or ToolException or IOException or UnauthorizedAccessException;
            terminal.Say(isKnown ? fault : new ToolException(DescribeOwn(fault), Code.InternalFault));
            return verb?.ErrorCode ?? (isKnown && fault is not ToolException ? ExitCode.BadInput : ExitCode.ToolFault);
        }
    }

    private static string DescribeOwn(Exception fault) =>
        Environment.GetEnvironmentVariable("GNPS_VERIFY_DEBUG") is null
            ? $"a fault in gnps-verify itself: {fault.GetType().Name}: {fault.Message}\n  Please report it, with what GNPS_VERIFY_DEBUG=1 prints."
            : $"{fault}";

    // With no command, the first word is a model or a folder, which may be in one of the project's folders.
    private static void RefuseMisspeltCommand(string word)
    {
        if (!word.All(char.IsAsciiLetter) || Spelling.Suggest(word, Verbs.Keys, "") is not { Length: > 0 } suggestion)
            return;
        if (!Path.Exists(Project.Find(new Workspace()).Locate(word)))
            throw new InputException(Code.Usage, $"'{word}' is no command, and no file or folder", suggestion);
    }

    private static RootCommand RootOf(Verb? only)
    {
        var root = new RootCommand(
            "Checks the SystemVerilog of a GNPS model against a bit-exact reference. With no command, it runs 'verify'."
        );
        foreach (var verb in only is null ? Verbs.Values.Select(make => make()) : [only])
            root.Add(verb);
        return root;
    }

    private Task<int> RunAsync(Verb verb, Context context)
    {
        var (parsed, help) = (context.Parsed, $"See: gnps-verify {verb.Name} --help");
        // The parser takes an unknown option for a file's name.
        var loose = verb
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        var operands = parsed.Tokens.Select(token => token.Value).SkipWhile(word => word != Verb.EndOfOptions);
        if (loose.Except(operands).FirstOrDefault(word => word is ['-', _, ..] && !Path.Exists(word)) is { } unknown)
            throw new InputException(
                Code.Usage,
                $"unknown option '{unknown}'",
                Spelling.Suggest(unknown, verb.Options.Select(option => option.Name), help)
            );
        if (parsed.Errors.Count > 0)
            throw new InputException(Code.Usage, string.Join(' ', parsed.Errors.Select(error => error.Message)), help);
        return verb.Watch is { } watch && context.Get(watch)
            ? Watcher.RepeatAsync(log => StartAsync(verb, context.Afresh(log)), terminal, context.Cancel)
            : StartAsync(verb, context);
    }

    private static Task<int> StartAsync(Verb verb, Context context)
    {
        foreach (var path in verb.NamedInputs(context))
            context.Workspace.Protect(path);
        if (verb.PicksSeed(context))
            context.Terminal.Say($"using --seed {context.RandomSeed}");
        return verb.RunAsync(context);
    }

    private int Help(ParseResult parsed, Verb? verb)
    {
        parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                ProcessTerminationTimeout = null,
            }
        );
        if (verb?.TakesVerilogOptions == true)
            terminal.Out.WriteLine(
                $"Verilog options:\n  -f FILE  -F FILE  -y DIR  {(verb is TransformCommand ? "" : "-v FILE  ")}-I DIR  -D NAME[=VALUE]  -U NAME  +incdir+DIR  +define+NAME  +libext+.EXT\n"
            );
        if (parsed.Action is HelpAction)
            terminal.Out.WriteLine(
                $"Example:\n  gnps-verify {verb?.Example ?? "fpga/blink.yaml --sim verilator\n  gnps-verify verify --help"}"
            );
        return ExitCode.Pass;
    }

    private int Complete(string[] typed)
    {
        var hasVerb = typed.Length > 1 && Verbs.ContainsKey(typed[0]);
        var line = string.Join(' ', hasVerb || typed is [not ['-', ..]] ? typed : ["verify", .. typed]);
        var labels = RootOf(null).Parse(line).GetCompletions().Select(item => item.Label);
        foreach (var label in labels.Where(label => label[0] != '/' && label.StartsWith(typed.LastOrDefault(""), StringComparison.Ordinal)))
            terminal.Out.WriteLine(label);
        terminal.Out.Flush();
        return ExitCode.Pass;
    }
}
