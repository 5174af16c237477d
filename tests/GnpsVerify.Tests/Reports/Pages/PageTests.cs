namespace GnpsVerify.Tests.Reports.Pages;

/// <summary>Makes reports, and opens them in a browser.</summary>
public abstract class PageTests(Browser browser) : WorkspaceTests
{
    protected const string Page = "report.html";

    protected const string Counting = """
        module: {real_encoding: UQ12.0}
        cells: [{contents: [n = 0, mode = 0], output: [n]}]
        rules: [n + 1 -> n]
        fsm: [{name: m, variable: mode, states: [IDLE: [RUN -> mode], RUN]}]

        """;

    private protected Task<OpenPage> OpenAsync(string fragment = "", int width = 1300, bool isDark = false) =>
        OpenPage.OpenAsync(browser, Work[Page], fragment, width, isDark);

    /// <summary>The <paramref name="command"/> is split at spaces, and must give this exit code.</summary>
    private protected Task<string> ReportAsync(int exitCode, string command) =>
        Work.ExpectAsync(exitCode, [.. command.Split(' '), "--html", Page]);

    /// <summary>Two seeds of a model that passes, run0 and run1, and two of one whose RTL is wrong.</summary>
    private protected Task<string> ReportFourRunsAsync(string more = "")
    {
        Work.Write("good.yaml", Scaler);
        Work.Write("sum.yaml", Adder);
        Work.Write("sum.sv", AdderRtl(RightAdding.With("+ d", "+ d + 1"), "sum"));
        return ReportAsync(1, $"good.yaml sum.yaml -v sum.sv --seeds 2 --no-jump --cycles 999 {more}".Trim());
    }
}
