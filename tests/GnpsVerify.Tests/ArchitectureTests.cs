using ArchUnitNET.Loader;

namespace GnpsVerify.Tests;

[Trait("Needs", "nothing")]
public class ArchitectureTests
{
    private static readonly List<string> Order =
    [
        .. "Diagnostics Files Numbers Tables Syntax Semantics Reference Analysis Responses Netlist Lowering Loading Backends Waves Tools Solving".Split(
            ' '
        ),
        .. "Stimulus Harness Results Checking Miters Timings Runs Monitoring Benches Scenarios Tuning Proof Synthesis Reports Conversion Projects Editor Api".Split(
            ' '
        ),
    ];

    private static readonly string[] HardwareRoute = ["Netlist", "Lowering", "Backends"];

    private static readonly List<Use> Uses =
    [
        .. new ArchLoader()
            .LoadAssembly(typeof(Model).Assembly)
            .Build()
            .Types.SelectMany(type => type.Dependencies, (type, dependency) => (From: type, To: dependency.Target))
            .Where(pair => IsOurs(pair.From) && IsOurs(pair.To))
            .Select(pair => new Use(FolderOf(pair.From), FolderOf(pair.To), $"{pair.From.FullName} uses {pair.To.FullName}"))
            .Where(use => use.From != use.To)
            .Distinct(),
    ];

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        Assert.Equal(Order.Order(), Uses.SelectMany(use => new[] { Top(use.From), Top(use.To) }).Distinct().Order());
        Assert.Empty(Backward(Uses));
        Assert.Single(Backward([new Use("Syntax.Yaml", "Semantics", "wrong")]));
    }

    [Fact]
    public void No_folders_form_a_circle()
    {
        Assert.Empty(InCircles(Uses));
        Assert.NotEmpty(InCircles([.. Uses, new Use("Checking.Watching", "Checking", "wrong")]));
    }

    [Fact]
    public void The_model_and_the_hardware_share_nothing_after_the_design()
    {
        Assert.Empty(Between(HardwareRoute, ["Reference"]));
        Assert.Empty(Between(["Reference", "Analysis", "Responses", "Stimulus"], HardwareRoute));
        Assert.Empty(Between(["Checking"], ["Netlist"]));
        Assert.NotEmpty(Between(["Checking"], ["Reference"]));
        Assert.NotEmpty(Between(["Backends"], ["Netlist"]));
    }

    private static bool IsOurs(ArchUnitNET.Domain.IType type) => type.Namespace?.FullName.Split('.')[0] == "GnpsVerify";

    // The public types stand in the root namespace.
    private static string FolderOf(ArchUnitNET.Domain.IType type) => type.Namespace.FullName.Split('.', 2).ElementAtOrDefault(1) ?? "Api";

    private static string Top(string folder) => folder.Split('.')[0];

    private static IEnumerable<string> Backward(List<Use> uses) =>
        uses.Where(use => Order.IndexOf(Top(use.To)) > Order.IndexOf(Top(use.From))).Select(use => use.Text);

    private static IEnumerable<string> Between(string[] users, string[] used) =>
        Uses.Where(use => users.Contains(Top(use.From)) && used.Contains(Top(use.To))).Select(use => use.Text);

    // A use that nothing leads to, or that leads nowhere, is on no circle.
    private static List<string> InCircles(List<Use> uses)
    {
        var (users, used) = (uses.Select(use => use.From).ToHashSet(), uses.Select(use => use.To).ToHashSet());
        var rest = uses.FindAll(use => used.Contains(use.From) && users.Contains(use.To));
        return rest.Count < uses.Count ? InCircles(rest) : [.. rest.Select(use => $"{use.From} uses {use.To}").Distinct()];
    }

    private sealed record Use(string From, string To, string Text);
}
