using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics.Reading;

namespace GnpsVerify.Cli.Commands;

internal sealed class CheckCommand : Verb
{
    private readonly Argument<string[]> _models;
    private readonly ModelFlags _flags;

    public CheckCommand()
        : base("check", "Report every error and warning of a model, without running it.", "check basics/fir.yaml")
    {
        _models = this.Positional<string[]>("MODEL", "Models or folders. Default: all of the project's.", ArgumentArity.ZeroOrMore);
        _flags = new ModelFlags(this);
        OfferWatch();
    }

    public override Task<int> RunAsync(Context context)
    {
        var (models, code) = (context.Models(context.Get(_models) ?? []), ExitCode.Pass);
        var options = _flags.Read(context, models);
        foreach (var model in models)
        {
            ImmutableArray<Diagnostic> said;
            try
            {
                said = context.Load(model, Purpose.Check, options).Warnings;
            }
            catch (InputException fault)
            {
                context.Terminal.Say(fault);
                (said, code) = (fault.Diagnostics, ExitCode.BadInput);
            }
            var counts = said.CountBy(message => message.Severity)
                .OrderByDescending(count => count.Key)
                .Select(count => Printable.Count(count.Value, count.Key.ToString().ToLowerInvariant()));
            context.Terminal.Out.WriteLine($"{model}: {(said.IsEmpty ? "ok" : string.Join(", ", counts))}");
            context.Terminal.Out.Flush();
        }
        return Task.FromResult(code);
    }
}
