using System.CommandLine;
using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Tables;
using GnpsVerify.Tables.Sound;

namespace GnpsVerify.Cli.Options;

/// <summary>The options that say how <c>sim</c> prints its rows.</summary>
internal sealed class SimFlags(Command command)
{
    private readonly Option<bool> _csv = command.Switch("--csv", "With -c, print CSV.");
    private readonly Option<string> _json = command.Flag<string>(
        "--json",
        "FILE|-",
        "Write a JSON array of the steps, as TENNCell does; - is standard output."
    );
    private readonly Option<bool> _all = command.Switch("--all", "Print every variable of the root, not only its outputs.");
    private readonly Option<bool> _last = command.Switch("--last", "Print only the last row.");
    private readonly Option<char?> _delimiter = command.Separator("--csv-delimiter", "Separates the cells, of the input too.");
    private readonly Option<int?> _precision = command.Number("--csv-precision", "N", "Print exactly this many decimals.", 0, 100);
    private readonly Option<bool> _noInitial = command.Switch("--csv-no-initial", "With -c --csv, leave step 0 out.");
    private readonly Option<bool> _includeInitial = command.Switch("--csv-include-initial", "With a table, print step 0 too.");
    private readonly Option<bool> _includeStep = command.Switch("--csv-include-step", "With a table, print each step's number.");
    private readonly Option<int?> _rate = command.Number(
        "--rate",
        "HZ",
        "The rate of OUT.wav. Default: that of IN.wav, or 48000.",
        1,
        SoundWriter.MostRate
    );
    private readonly Option<string> _samples = command.Choice(
        "--samples",
        "The samples of OUT.wav. Default: those of IN.wav, or pcm16.",
        [.. SampleFormat.All.Select(format => format.Name)]
    );

    public string? JsonFile(Context context) => context.Get(_json);

    public TableLayout InputLayout(Context context) => new(context.Get(_delimiter));

    public SimOptions Read(Context context, bool computes)
    {
        if (JsonFile(context) is not null && context.Get(_csv))
            throw new InputException(Code.Usage, "--json and --csv ask for two forms of output", "Give one of them.");
        var style =
            JsonFile(context) is not null ? SimStyle.Json
            : computes && !context.Get(_csv) ? SimStyle.Dictionaries
            : computes || context.Get(_includeStep) ? SimStyle.NumberedTable
            : SimStyle.Table;
        var isCsv = style is SimStyle.Table or SimStyle.NumberedTable;
        WarnUnless(isCsv, _precision, "for CSV", context);
        WarnUnless(isCsv || !computes, _delimiter, "for CSV", context);
        WarnUnless(isCsv && computes, _noInitial, "with -c --csv", context);
        WarnUnless(false, _rate, "for OUT.wav", context);
        WarnUnless(false, _samples, "for OUT.wav", context);
        return new SimOptions(style, All: context.Get(_all), LastOnly: context.Get(_last))
        {
            Separator = context.Get(_delimiter) ?? ',',
            Decimals = context.Get(_precision),
            WithInitial = computes ? !(isCsv && context.Get(_noInitial)) : context.Get(_includeInitial),
        };
    }

    public SimOptions ReadForSound(Context context)
    {
        if (JsonFile(context) is not null || context.Get(_csv))
            throw new InputException(Code.Usage, "OUT.wav is sound, and --json and --csv ask for text", "Give one form of output.");
        foreach (var option in new Option[] { _precision, _noInitial, _includeInitial, _includeStep })
            WarnUnless(false, option, "for CSV", context);
        return new SimOptions(SimStyle.Table, All: context.Get(_all), LastOnly: context.Get(_last)) { WithInitial = false };
    }

    /// <summary>The format of the output, where the options do not say otherwise that of the <paramref name="input"/>.</summary>
    public SoundFormat Sound(Context context, SoundFormat? input)
    {
        var format = input ?? SoundFormat.Usual;
        return new SoundFormat(
            context.Get(_rate) ?? format.Rate,
            SampleFormat.All.FirstOrDefault(sample => sample.Name == context.Get(_samples)) ?? format.Sample
        );
    }

    private static void WarnUnless(bool applies, Option option, string usage, Context context)
    {
        if (!applies && context.Parsed.GetResult(option) is { Implicit: false })
            context.Terminal.Say(Diagnostic.Warning(Code.UnusedOption, $"{option.Name} counts only {usage}"));
    }
}
