using GnpsVerify.Files;
using GnpsVerify.Reports;
using GnpsVerify.Reports.Html;
using GnpsVerify.Results;

namespace GnpsVerify.Tests.Reports;

/// <summary>What needs no browser; the folder Pages has the rest.</summary>
public class HtmlTests : WorkspaceTests
{
    private const string Counting = """
        module: {real_encoding: UQ12.0}
        cells: [{contents: [n = 0, mode = 0], output: [n]}]
        rules: [n + 1 -> n]
        fsm: [{name: m, variable: mode, states: [IDLE: [RUN -> mode], RUN]}]

        """;

    [Fact]
    public async Task A_register_that_the_RTL_does_not_show_is_given_as_the_model_has_it()
    {
        Work.Write("model.yaml", Blinker);
        var said = await Work.ExpectAsync(
            1,
            "model.yaml",
            "--rtl",
            Work.Write("late.sv", BlinkerRtl.Replace("ticks >= DELAY", "ticks > DELAY")),
            "--set",
            "DELAY=5",
            "--html",
            "r.html"
        );
        Assert.Matches(@"trace +cycle +n \(model\) +led \(model\) +led \(RTL\)", said);
        Assert.Matches(@"""name"":""n"",""kind"":""model only, [^}]*""source"":""model""", File.ReadAllText(Work["r.html"]));
        var dump = File.ReadAllText(Directory.GetFiles(Work["gnps-out"], "*.vcd")[0]);
        Assert.True(dump.IndexOf(" state.n ", StringComparison.Ordinal) > dump.IndexOf("module model", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_table_of_runs_gives_the_first_warning_of_a_pass()
    {
        Work.Write("model.yaml", Adder);
        await Work.ExpectAsync(0, "model.yaml", "--cycles", "50", "--seeds", "2", "--html", "report.html");
        Assert.Matches("<td[^>]*>warning: [^<]*overflow at cycle", File.ReadAllText(Work["report.html"]));
    }

    [Fact]
    public async Task The_waveform_of_a_failed_property_ends_where_it_fails()
    {
        var design = Work.Load(Counting + "verification: {properties: [{id: low, always: n < 3000}]}");
        var run = (await TestFolder.VerifyAsync(design, new() { Jumps = false })).Is(Verdict.Fail);
        Assert.Equal(3000, run.Waveform!.Cycles[^1]);
    }

    [Fact]
    public async Task A_line_of_a_failure_is_shown_however_long_the_file()
    {
        Work.Write("model.yaml", Counting + new string('\n', 5000) + "verification: {properties: [{id: low, always: n < 30}]}");
        await Work.ExpectAsync(1, "model.yaml", "--html", "report.html");
        Assert.Contains("<tr class=\"fault\"><td class=\"n\">5005</td>", File.ReadAllText(Work["report.html"]));
    }

    [Fact]
    public void A_failure_can_be_opened_behind_any_number_of_undecided_runs_and_errors()
    {
        var run = new RunResult { Model = "m", Simulator = "s" };
        var others = Enumerable
            .Repeat(run with { Doubts = ["idle"] }, 300)
            .Concat(Enumerable.Repeat(run with { Error = new(ErrorKind.Tool, "gone", []) }, 300));
        var page = HtmlReport.Write(new Report([.. others, run with { Failures = [new Finding("wrong")] }]));
        Assert.Contains("class=\"run first\" id=\"run600\"", page);
    }

    [Fact]
    public async Task The_nets_of_a_failed_property_end_at_its_step_and_not_in_the_idle_cycles_after_it()
    {
        Work.Write(
            "model.yaml",
            Counting.With("UQ12.0", "UQ12.0, stream: axis, cycles_per_step: 3") + "verification: {properties: [{id: low, always: n < 5}]}"
        );
        await Work.ExpectAsync(1, "model.yaml", "--cycles", "50", "--html", "report.html", "--json", "report.json");
        var nets = Report.Read(Work["report.json"], new Workspace()).Runs[0].Waveforms![^1];
        Assert.Equal(["0x4", "0x5"], nets.Signals.Single(net => net.Name == "state_n").Values.TakeLast(2));
    }

    [Fact]
    public async Task A_difference_in_mid_step_has_the_inputs_that_this_step_sampled_and_no_real_value()
    {
        const string Body = """
            reg [1:0] phase; reg [7:0] held;
            always @(posedge clk or posedge rst)
              if (rst) {state_q, phase, step_done} <= 0;
              else begin
                {phase, step_done} <= phase == 2 ? 3'd1 : {phase + 2'd1, 1'b0};
                if (phase == 0) held <= d;
                if (phase == (held == 7 ? 1 : 2)) state_q <= state_q + held;
              end
            """;
        Work.Write("in.csv", "d\n2\n7\n");
        var design = Work.Load(Adder.With("module: {", "module: {cycles_per_step: 3, "));
        Work.Write("early.sv", AdderRtl(Body).With("input wire clk,", "input wire clk, output reg step_done,"));
        await Work.ExpectAsync(1, design.Path, "--rtl", "early.sv", "--input", "in.csv", "--html", "report.html", "--json", "report.json");
        var run = Report.Read(Work["report.json"], new Workspace()).Runs[0];
        Assert.Equal(["2", "7", "2", "9"], run.Mismatch!.LastCycles[^1]);
        Assert.All(run.Waveforms![0].Signals, signal => Assert.Null(signal.Real?[^1]));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"title": "t", "unit": "u", "rows": [null], "signals": []}""")]
    [InlineData("""{"title": "t", "unit": "u", "rows": [{"number": 0}], "signals": [{"name": "n", "kind": "k", "values": []}]}""")]
    [InlineData("""{"title": "t", "unit": "u", "rows": 7}""")]
    public async Task A_stored_waveform_that_is_damaged_is_refused(string waveform)
    {
        Work.Write(
            "r.json",
            $$"""{"version": 1, "runs": [{"model": "m", "simulator": "s", "verdict": "fail", "waveforms": [{{waveform}}]}]}"""
        );
        Assert.Contains("[wrong-file]", await Work.ExpectAsync(2, "report", "r.json", "--html", "report.html"));
    }
}
