using System.CommandLine;
using GnpsVerify.Cli.Options;
using GnpsVerify.Proof;
using GnpsVerify.Runs;

namespace GnpsVerify.Cli.Commands;

internal sealed class ProveCommand : JudgingVerb
{
    private readonly Argument<string[]> _models;
    private readonly Option<string> _simulator;

    public ProveCommand()
        : base(
            "prove",
            "Prove that the RTL equals the model for every input, and settle the model's properties.",
            "prove basics/fir.yaml",
            RunFlags.OfProve
        )
    {
        _models = this.Models();
        _simulator = this.Simulator();
        OfferBatchFlags();
    }

    public override bool TakesVerilogOptions => true;

    protected override Batch Plan(Context context, RunRequest request)
    {
        var models = context.Models(context.Get(_models) ?? []);
        var simulator = context.Simulators(_simulator)[0];
        request = Sharing.OfConstants(models, request);
        var jobs = ModelJobs
            .ForEach(models, request.Load)
            .Select(model => model.On(Prover.Name, seed: 1, (design, _, own, cancel) => Prover.ProveAsync(design, simulator, own, cancel)));
        return new Batch([.. jobs], models, request);
    }
}
