using GnpsVerify.Reports;
using GnpsVerify.Results;

namespace GnpsVerify.Cli;

internal static class ExitCode
{
    public const int Pass = 0,
        Fail = 1,
        BadInput = 2,
        ToolFault = 3,
        Undecided = 4,
        Interrupted = 130,
        ClosedPipe = 141;

    public static int Of(Report report) =>
        report.Runs.Select(run => run.Error).Append(report.Error).Any(error => error?.Kind == ErrorKind.Tool)
            ? ToolFault
            : Of(report.Verdict);

    public static int Of(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => Pass,
            Verdict.Fail => Fail,
            Verdict.Undecided => Undecided,
            Verdict.Error => BadInput,
        };
}
