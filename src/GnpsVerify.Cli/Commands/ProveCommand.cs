using System.CommandLine;
using GnpsVerify.Checking;
using GnpsVerify.Cli.Options;
using GnpsVerify.Cli.Running;
using GnpsVerify.Proof;

namespace GnpsVerify.Cli.Commands;

internal sealed class ProveCommand : JudgingVerb
{
    private readonly Argument<string[]> _models;
    private readonly SimulatorFlags _simulator;
    private readonly Option<bool> _numbers,
        _failOnOverflow;

    public ProveCommand()
        : base(
            "prove",
            "Prove that the RTL equals the model for every input, and settle the model's properties.",
            "prove basics/fir.yaml",
            "The solvers' time for each model; what is open then is undecided. Default: 60."
        )
    {
        _models = this.Positional<string[]>("MODEL", "Models or folders. Default: all of the project's.", ArgumentArity.ZeroOrMore);
        _simulator = new SimulatorFlags(this);
        _failOnOverflow = JudgeFlags.FailOnOverflow(this);
        _numbers = this.Switch(
            "--numbers",
            "Report each variable's proved range, the whole bits that it needs, and its distance from real arithmetic."
        );
    }

    public override bool TakesVerilogOptions => true;

    protected override RunPlan Plan(Context context, VerifyOptions options)
    {
        var (models, replayer) = (context.Models(context.Get(_models) ?? []), _simulator.Simulators(context)[0]);
        options = _simulator.Apply(context, options) with
        {
            Load = ModelFlags.Read(context, models),
            Numbers = context.Get(_numbers),
            FailOnOverflow = context.Get(_failOnOverflow),
        };
        var jobs = ModelJobs
            .ForEach(models, options.Load, context)
            .Select(model => model.On("z3", options.Seed, (design, own) => new Prover(design, replayer, own, context.Cancel).ProveAsync()));
        return new RunPlan([.. jobs], models, options);
    }
}
