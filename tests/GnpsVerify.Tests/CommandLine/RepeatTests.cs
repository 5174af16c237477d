using System.Text.RegularExpressions;
using CliWrap.Buffered;

namespace GnpsVerify.Tests.CommandLine;

public class RepeatTests : WorkspaceTests
{
    [Theory]
    [InlineData(1, "test|my tests/a.tb.yaml")]
    [InlineData(1, "model.yaml|blinker.yaml|--set|DELAY=3|-y|lib|--cycles|20")]
    [InlineData(1, "failing.yaml|model.yaml|-y|lib|--cycles|20|--seed|-7")]
    [InlineData(1, "prove|model.yaml|-y|lib")]
    [InlineData(4, "prove|open.yaml|--timeout|20")]
    [InlineData(4, "blinker.yaml|--rtl|blinker.sv")]
    [InlineData(1, "monitor|failing.yaml|--trace|my log.txt|--delimiter|tab|--skip-lines|1|--no-step-column|--fixed")]
    [InlineData(1, "monitor|noise.yaml|--steps|99|--seed|random|--set|MOST=0.5")]
    [Trait("Speed", "slow")]
    public async Task A_printed_command_repeats_its_run(int exitCode, string arguments)
    {
        Work.Write("model.yaml", Adder);
        Work.Write("failing.yaml", Adder + "verification: {properties: [{id: p, always: q == 0}]}");
        Work.Write("open.yaml", Adder + "verification: {properties: [{id: p, always: log(q + 1) >= 0}]}");
        Work.Write("my log.txt", "q\ntime\tq\n5\t0\n6\t1\n");
        Work.Write(
            "noise.yaml",
            "constants: {MOST: 1}\ncells: [{contents: [y = 0], output: [y]}]\nrules: [random() => y]\nverification: {properties: [{id: p, always: y <= MOST}]}"
        );
        Work.Write("blinker.yaml", Blinker);
        Work.Write("blinker.sv", BlinkerRtl);
        Work.Write("lib/model.v", AdderRtl(RightAdding.Replace("+", "-")));
        Work.Write(
            "my tests/a.tb.yaml",
            "model: ../model.yaml\ntests: [{name: \"it's\", steps: [{expect: q == 1}]}, {name: \"it's more\", steps: [{expect: q == 2}]}]"
        );
        Work.Variables["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}";

        var first = Regex.Match(await Work.ExpectAsync(exitCode, arguments.Split('|')), @"(?m)^(FAIL|UNDECIDED) [\s\S]*?^  repeat +(.*)\n");
        var again = await Work.Command("sh", "-c", first.Groups[2].Value).ExecuteBufferedAsync();
        static string Essence(string report) =>
            Regex.Replace(report, @"(?m), [\d.]+ s$| with DELAY=3|^  (warning|note) .*\n( {12}.*\n)*", "");
        Assert.Equal((exitCode, Essence(first.Value)), (again.ExitCode, Essence(again.StandardOutput)));
    }
}
