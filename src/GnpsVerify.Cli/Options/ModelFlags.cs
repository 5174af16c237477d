using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;

namespace GnpsVerify.Cli.Options;

/// <summary>The options of every command that reads a model.</summary>
internal sealed class ModelFlags(Command command, bool isForHardware = true)
{
    private readonly Option<string[]> _set = command.Flag<string[]>(
        "--set",
        "NAME=VALUE",
        "Override a constant of the root model. Repeatable."
    );
    private readonly Option<string[]> _importPath = command.Flag<string[]>(
        "--import-path",
        "DIR",
        "Also seek imports and headers here. Repeatable."
    );
    private readonly Option<string[]> _importPaths = command.Flag<string[]>(
        "--import-paths",
        "LIST",
        "The same, as a list separated by commas or as in PATH."
    );

    private readonly Option<string> _arithmetic = command.Choice(
        "--arithmetic",
        "The hardware arithmetic of every module that names none. Default: per_operator.",
        ["exact", "per_operator"]
    );

    private readonly Option<int?>? _cyclesPerStep = isForHardware
        ? command.Number(
            "--cycles-per-step",
            "N",
            "Spread each step over N clock cycles. Default: the model's, or 1.",
            1,
            Limits.CyclesPerStep
        )
        : null;
    private readonly Option<bool>? _ram = isForHardware ? command.Switch("--ram", "Keep long delay lines in block RAM.") : null;
    private readonly Option<bool>? _noRam = isForHardware
        ? command.Switch("--no-ram", "Keep them in flip-flops, whatever the model says.")
        : null;

    public LoadOptions Read(Context context) =>
        new()
        {
            CyclesPerStep = _cyclesPerStep is null ? null : context.Get(_cyclesPerStep),
            Ram = (IsSet(context, _ram), IsSet(context, _noRam)) switch
            {
                (true, true) => throw new InputException(null, "--ram and --no-ram do not go together", "Give one of them."),
                (false, false) => null,
                var (wanted, _) => wanted,
            },
            Constants = context.Pairs(_set),
            ExactByDefault = context.Get(_arithmetic) == "exact",
            ImportPaths =
            [
                .. context.Get(_importPath) ?? [],
                .. (context.Get(_importPaths) ?? []).SelectMany(list =>
                    list.Split([',', ';', Path.PathSeparator], StringSplitOptions.RemoveEmptyEntries)
                ),
                .. context.Project.ImportPaths,
            ],
        };

    /// <summary>With several models, a constant to set must be in at least one of them.</summary>
    public LoadOptions Read(Context context, IReadOnlyCollection<string> models)
    {
        var options = Read(context) with { AllowUnknownConstants = models.Count > 1 };
        if (!options.AllowUnknownConstants || options.Constants.Count == 0)
            return options;
        IEnumerable<string> ConstantsOf(string model)
        {
            try
            {
                return DesignLoader.Load(model, Purpose.Real, options).Root.ConstantNames;
            }
            catch (InputException)
            {
                // Its own run reports this.
                return options.Constants.Keys;
            }
        }
        var known = models.SelectMany(ConstantsOf).Distinct().ToList();
        return options.Constants.Keys.Except(known).FirstOrDefault() is { } unknown
            ? throw new InputException(
                null,
                $"none of the models has a constant '{unknown}' to set",
                Spelling.SuggestOrList(unknown, known)
            )
            : options;
    }

    private static bool IsSet(Context context, Option<bool>? flag) => flag is not null && context.Get(flag);
}
