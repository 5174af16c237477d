using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Loading;

internal enum Purpose
{
    /// <summary>What hardware forbids is an error.</summary>
    Hardware,

    /// <summary>What hardware forbids is not mentioned.</summary>
    Real,

    /// <summary>What hardware forbids is a warning.</summary>
    Check,
}

internal static class DesignLoader
{
    /// <exception cref="InputException">With all of the model's errors and warnings.</exception>
    public static Design Load(string path, Purpose purpose, LoadOptions? options = null) =>
        Elaborate(path, purpose, options ?? new LoadOptions(), new ParsedModel());

    /// <summary>The same model for hardware, with other constants or types. It reads no file that the design has read.</summary>
    public static Design Again(Design design, LoadOptions options) =>
        Elaborate(design.Root.Path, Purpose.Hardware, options, design.Parsed.Copy());

    /// <summary>The same model with other text in place of its root's file.</summary>
    public static Design WithRoot(Design design, YamlDocument root, Purpose purpose, LoadOptions options)
    {
        var parsed = design.Parsed.Copy();
        parsed.Documents[design.Root.Path] = root;
        return Elaborate(design.Root.Path, purpose, options, parsed);
    }

    private static Design Elaborate(string path, Purpose purpose, LoadOptions options, ParsedModel parsed)
    {
        var messages = new DiagnosticBag();
        var files = new ModelFiles(options, parsed, messages);
        try
        {
            messages.Attempt(() => CheckOverrides(files.Root(path), options, messages));
        }
        catch (LimitException limit)
        {
            throw new InputException([.. messages.InOrder().Where(message => message.Severity == Severity.Error), .. limit.Diagnostics]);
        }
        CheckModuleNames(files.Modules, messages);
        WarningsOrThrow(messages, purpose, options.Policy);
        // This adds the values that are too wide, which only the types tell.
        var design = Flattener.Flatten([.. files.Modules], parsed, options, messages);
        if (purpose != Purpose.Real && CycleCheck.Automatic(design, messages) is { } cycles)
            design = Flattener.Flatten([.. files.Modules], parsed, options, messages, cycles);
        CheckWaivers(design, messages);
        design.DelayLines = design.WantsRam ? DelayLine.InPlainRtl(design) : [];
        BuildCheck.Check(design, messages);
        CycleCheck.Check(design, purpose, messages);
        // A run says this itself, since it depends on the command.
        if (purpose == Purpose.Check)
            Array.ForEach(UncheckedPart.Warning(design, isMonitor: false), messages.Add);
        design.Warnings = WarningsOrThrow(messages, purpose, options.Policy);
        return design;
    }

    /// <summary>As much of each module as can be read, whatever its errors. The root is the last, if it is among them.</summary>
    public static List<Module> ModulesDespiteErrors(string path, LoadOptions options)
    {
        var files = new ModelFiles(options with { SurvivesFaults = true }, new ParsedModel(), new DiagnosticBag());
        try
        {
            files.Root(path);
        }
        catch (InputException)
        {
            // The imports that were read before it are still of use.
        }
        return files.Modules;
    }

    private static ImmutableArray<Diagnostic> WarningsOrThrow(DiagnosticBag messages, Purpose purpose, WarningPolicy policy)
    {
        var relevant = messages.InOrder().Select(message => ForPurpose(message, purpose)).OfType<Diagnostic>();
        ImmutableArray<Diagnostic> said = [.. relevant.Select(policy.Apply).OfType<Diagnostic>()];
        return said.Any(message => message.Severity == Severity.Error) ? throw new InputException(said) : said;
    }

    private static Diagnostic? ForPurpose(Diagnostic message, Purpose purpose) =>
        (message.Severity, purpose) switch
        {
            (Severity.HardwareError or Severity.HardwareWarning, Purpose.Real) => null,
            (Severity.HardwareError, Purpose.Hardware) => message with { Severity = Severity.Error },
            (Severity.HardwareError, _) => message with
            {
                Severity = Severity.Warning,
                Message = $"not possible in hardware: {message.Message}",
                RulesOutHardware = true,
            },
            (Severity.HardwareWarning, _) => message with { Severity = Severity.Warning },
            _ => message,
        };

    private static void CheckOverrides(Module root, LoadOptions options, DiagnosticBag messages)
    {
        if (options.AllowUnknownConstants || messages.HasErrors)
            return;
        var known = root.ConstantNames.ToList();
        foreach (var name in options.Constants.Keys.Except(known))
        {
            var span = options.WrittenConstants.TryGetValue(name, out var written) ? written.Key.Span : root.Span;
            messages.Error(Code.UnknownName.At(span), $"there is no constant '{name}' to set", Spelling.SuggestOrList(name, known));
        }
    }

    private static void CheckWaivers(Design design, DiagnosticBag messages)
    {
        foreach (var (prefix, waiver) in design.Waivers)
        {
            var rules = design.WrittenRules.Where(rule => rule.Scope.Prefix == prefix).ToList();
            var comparisons = design.Comparisons.Where(comparison => comparison.Scope.Prefix == prefix).ToList();
            if (!design.Scopes.Any(scope => scope.Prefix == prefix))
                messages.Error(
                    Code.UnknownName.At(waiver.Span),
                    $"there is no instance '{waiver.Instance}'",
                    Spelling.SuggestOrList(prefix[..^1], design.Scopes.Skip(1).Select(scope => scope.Prefix[..^1]))
                );
            else if (!rules.Any(waiver.Covers) && !comparisons.Any(waiver.Covers))
            {
                var known = waiver.Kind switch
                {
                    WaiverKind.Rule => rules.Select(rule => rule.Source.Text),
                    WaiverKind.State => comparisons.Select(comparison => comparison.State?[prefix.Length..]).OfType<string>(),
                    WaiverKind.Comparison => comparisons
                        .Where(comparison => comparison.State is null)
                        .Select(comparison => comparison.At.Text),
                };
                messages.Error(
                    Code.UnknownName.At(waiver.Span),
                    $"there is no such {$"{waiver.Kind}".ToLowerInvariant()} to waive",
                    $"{Spelling.SuggestOrList(waiver.Subject, known.Distinct())} For one of an import, add 'instance'.".Trim()
                );
            }
        }
    }

    private static void CheckModuleNames(List<Module> modules, DiagnosticBag messages)
    {
        var names = new Dictionary<string, SourceSpan>();
        foreach (var header in modules.SelectMany(module => module.Instances).Select(instance => instance.Header).OfType<Header>())
            names.TryAdd(header.Name, header.Span);
        foreach (var module in modules.Where(module => !names.TryAdd(module.Name, module.Span)))
            messages.HardwareError(
                Code.NotHardware.At(module.Span),
                $"the module at {names[module.Name]} is also named '{module.Name}'",
                "Give one of them another module.name."
            );
    }
}
