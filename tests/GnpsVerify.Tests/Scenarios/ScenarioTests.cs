using GnpsVerify.Tools;

namespace GnpsVerify.Tests.Scenarios;

public class ScenarioTests : WorkspaceTests
{
    [Theory]
    [InlineData("[tick, {expect: led == 1}]", 1, "at cycle 1, 'led == 1' does not hold: led = 0")]
    [InlineData("[{wait: {until: led == 1, within: 49}}]", 1, "at cycle 49, 'led == 1' has not held within 49 cycles")]
    [InlineData(
        "[{wait: {until: led == 1, within: 50}}, {wait: {until: uart_tx == 0, within: 3}}, {expect: counter == 3}]",
        0,
        "52 cycles"
    )]
    [InlineData(
        "[{uart_expect: {port: uart_tx, cycles_per_bit: 234, text: '0'}}]",
        1,
        "expected the bytes [0x30] within 5,616 cycles, and received [0x31"
    )]
    [InlineData("[{uart_expect: {port: uart_tx, cycles_per_bit: 200, text: '1'}}]", 1, "expected the bytes [0x31]")]
    [InlineData("[{expect: led <= 0.0000001}]", 0, "warning: the constant 0.0000001 becomes 0")]
    [InlineData("[{tick: 5}]", 2, "expects nothing")]
    [InlineData("[{expct: led == 0}]", 2, "Did you mean 'expect'?")]
    [InlineData("[{set: {led: 1}}, {expect: led == 0}]", 2, "'led' is not an input")]
    [InlineData("[{wait: {until: led == 1}}]", 2, "'within' is missing")]
    public async Task A_scenario_says_which_step_failed(string steps, int exitCode, string expected)
    {
        Work.Write(
            "testbenches/a.tb.yaml",
            $"model: {Example("fpga/blink_uart")}\ntests:\n  - {{name: t, constants: {{BLINK_DELAY: 50}}, steps: {steps}}}\n"
        );
        var said = await Work.ExpectAsync(exitCode, "test");
        Assert.Contains(expected, said);
        Assert.True(exitCode == 0 || said.Contains("a.tb.yaml:3:"), said);
    }

    [Theory]
    [InlineData("{set: {s_axis_tvalid: 1}}")]
    [InlineData("{expect: m_axis_tvalid == 1}")]
    [InlineData("{wait: {until: top.s_axis_tready == 1, within: 5}}")]
    [InlineData("{uart_send: {port: s_axis_tvalid, cycles_per_bit: 2, text: a}}")]
    public async Task A_step_that_names_a_port_of_the_handshake_is_told_what_to_do_instead(string step)
    {
        Work.Write("model.yaml", "module: {stream: axis}\ncells: [{contents: [x = 0, y = 0], input: [x], output: [y]}]\nrules: [x -> y]");
        Work.Write("a.tb.yaml", $"model: model.yaml\ntests: [{{name: t, steps: [{step}]}}]");
        Assert.Matches(@"(?s)a\.tb\.yaml:2:\d+: .*handshake.*each tick is one transfer", await Work.ExpectAsync(2, "test", "a.tb.yaml"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2, "--vcd", "run.vcd")]
    public async Task Waits_beside_an_external_share_one_run_of_the_simulator(int starts, params string[] flags)
    {
        var vvp = Toolbox.Default.Require(Tool.Vvp);
        Work.Script("tools/vvp", $"echo start >> '{Work["starts"]}'\nexec '{vvp}' \"$@\"");
        Work.Variables["PATH"] = Work.PathWithFakes;
        var waits = string.Join(
            ", ",
            Enumerable.Range(0, 6).Select(number => $"{{wait: {{until: transmitter.ready == {number % 2}, within: 5000}}}}")
        );
        Work.Write(
            "a.tb.yaml",
            $"model: {Example("fpga/blink_uart")}\ntests: [{{name: t, constants: {{BLINK_DELAY: 50}}, steps: [{waits}]}}]"
        );
        await Work.ExpectAsync(0, ["test", "a.tb.yaml", .. flags]);
        Assert.Equal(starts, File.ReadAllLines(Work["starts"]).Length);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public async Task Finding_no_test_is_an_error_and_wrong_RTL_fails_a_true_scenario()
    {
        Assert.Contains("no test was found", await Work.ExpectAsync(2, "test"));
        var rtl = Work.Changed(Work.Load(Scaler), (" >= ", " > ")).Rtl.Files[0];
        Work.Write(
            "testbenches/a.tb.yaml",
            "model: model.yaml\ntests: [{name: five, steps: [{set: {x: 5}}, {wait: {until: hits == 5, within: 9}}]}]"
        );
        Assert.Contains("that matches 'six'", await Work.ExpectAsync(2, "test", "six"));
        await Work.ExpectAsync(0, "test", "five");
        Assert.Contains("cycle 1, register 'hits'", await Work.ExpectAsync(1, "test", "--rtl", rtl));
    }
}
