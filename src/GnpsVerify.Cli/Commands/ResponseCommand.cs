using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Reports;
using GnpsVerify.Reports.Html;
using GnpsVerify.Responses;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

internal sealed class ResponseCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<string> _from,
        _to,
        _json,
        _html;
    private readonly Option<string[]> _at,
        _hold;
    private readonly Option<double?> _rate,
        _amplitude;
    private readonly RequestOptions _request;

    public ResponseCommand()
        : base(
            "response",
            "Give gain, phase and poles, with the constants as written and as rounded.",
            "response filters/biquad.yaml --from sample --to filtered --rate 48000 --at 1000,4800"
        )
    {
        _model = this.Model();
        _from = this.Flag<string>("--from", "INPUT", "The input.");
        _to = this.Flag<string>("--to", "OUTPUT", "The output.");
        _from.Required = _to.Required = true;
        _at = this.Flag<string[]>("--at", "F,...", "The frequencies. Default: 0, and ten to a decade up to half the rate.");
        _rate = this.Number("--rate", "HZ", "The steps in a second. Without it, frequencies are in cycles a step.", 1e-9, 1e12);
        _hold = this.Flag<string[]>("--hold", "NAME=VALUE", "Hold another input at this value. Default: its initial one.");
        _amplitude = this.Number("--amplitude", "A", "That of the tones, for a design that is not linear.", 0, 1e20);
        _json = this.Flag<string>("--json", "FILE|-", "Write the response as JSON; - is standard output.");
        _html = this.Flag<string>("--html", "FILE", "Write a page with plots.");
        _request = new RequestOptions(this, RunFlags.OfModel);
    }

    public override Task<int> RunAsync(Context context)
    {
        var (json, html, amplitude) = (context.Get(_json), context.Get(_html), context.Get(_amplitude));
        context.Workspace.Guard.Claim(_json.Name, json);
        context.Workspace.Guard.Claim(_html.Name, html);
        var frequencies = new Frequencies(context.Get(_rate));
        var asked = context.Get(_at) is [_, ..] lists ? Asked(lists, frequencies) : frequencies.Usual();
        var design = context.Load(context.Locate(context.Get(_model)!), Purpose.Hardware, _request.Read(context).Load);
        var path = new SignalPath(design, context.Get(_from)!, context.Get(_to)!, Held(context));

        var result = Response.Of(path, asked, amplitude, context.Cancel);
        if (amplitude is not null && result.Measurement is null)
            context.Terminal.Say(Diagnostic.Warning(Code.UnusedOption, "--amplitude counts only for a design that is not linear"));
        var text = new ResponseText(result, frequencies);
        context.TextBeside(json, html).Write($"{text}");
        if (json is not null)
            context.Write(json, ResponseJson.Write(result, frequencies));
        if (html is not null)
            context.Write(html, ResponseHtml.Write(result, frequencies));
        return Task.FromResult(ExitCode.Of(text.Verdict));
    }

    private List<double> Asked(string[] lists, Frequencies frequencies) =>
        [
            .. lists
                .SelectMany(list => list.Split(','))
                .Select(text =>
                    double.TryParse(text, out var given)
                        ? frequencies.InCycles(given + 0.0)
                        : throw new InputException(
                            Code.Usage,
                            $"'{Printable.Shortened(text)}' is not a frequency",
                            $"Write numbers with commas between them, such as {_at.Name} 0.01,0.25."
                        )
                ),
        ];

    private Dictionary<string, string> Held(Context context) =>
        (context.Get(_hold) ?? []).Aggregate(new Dictionary<string, string>(), (held, pair) =>
            new FlagValue(_hold.Name, pair, context.Terminal.Say).AddedTo(held, "NAME=VALUE")
        );
}
