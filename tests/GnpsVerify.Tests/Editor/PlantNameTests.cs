using GnpsVerify.Editor;
using GnpsVerify.Files;
using GnpsVerify.Tests.Scenarios;

namespace GnpsVerify.Tests.Editor;

[Trait("Needs", "nothing")]
public class PlantNameTests : LoopTests
{
    private const string Loop = """
        model: next.yaml
        plant:
          module: twice.yaml
          connections: {u: y, p: x}
          constants: {GAIN: THREE}
        tests:
          - name: t
            steps:
              - hold: {condition: plant.p < 9, for: THREE}
              - response: {of: plant.p, to: plant.GAIN, settles_within: 2 * THREE, band: THREE%}

        """;

    [Theory]
    [InlineData("{u: y, ^p: x}", 6)]
    [InlineData("{^GAIN:", 4)]
    [InlineData("GAIN: ^THREE", 5)]
    [InlineData("{u: ^y", 4)]
    public void A_name_is_renamed_in_the_scenario_and_in_its_own_file(string marked, int places)
    {
        var (snapshot, file, line, column) = At(Loop.Replace(marked.Replace("^", ""), marked));
        Assert.Equal(places, Renamer.Rename(snapshot, file.Path, snapshot.MentionAt(file.Path, line, column)!.Symbol, "other").Count);
    }

    [Theory]
    [InlineData("plant.p < 9", "plant.^", "p GAIN", "y")]
    [InlineData("plant.p < 9", "^", "plant y", "p")]
    [InlineData("{u: y, p: x}", "{^}", "u p", "y")]
    [InlineData("{GAIN: THREE}", "{^}", "GAIN", "THREE")]
    [InlineData("band: THREE%", "^", "band overshoot", "for")]
    public void Completion_knows_the_plant(string before, string after, string offered, string notOffered)
    {
        var (snapshot, file, line, column) = At(Loop.Replace(before, after));
        var offers = new Completions(snapshot, file, line, column).Find().Select(offer => offer.Text).ToHashSet();
        Assert.Subset(offers, offered.Split(' ').ToHashSet());
        Assert.DoesNotContain(notOffered, offers);
    }

    [Fact]
    public void Only_a_scenario_frees_a_file_from_being_hardware()
    {
        Assert.NotEmpty(new Snapshot(new FileStore(new Workspace())).CheckOf(Work["twice.yaml"]).HardwareErrors);
        var (snapshot, file, _, _) = At($"^{Loop}");
        Assert.Empty(snapshot.CheckOf(Work["twice.yaml"]).Messages);
        Assert.Empty(snapshot.CheckOf(file.Path).Messages);
    }

    [Fact]
    public async Task The_layout_spaces_its_expressions_and_leaves_a_percentage()
    {
        var path = Work.Write("a.tb.yaml", Loop.Replace(" < ", "<").Replace(" * ", "*"));
        await Work.ExpectAsync(0, "fmt", ".");
        Assert.Equal(Loop, File.ReadAllText(path));
    }

    private (Snapshot, ParsedFile, int Line, int Column) At(string marked)
    {
        var before = marked.Split('^')[0].Split('\n');
        var path = Work.Write("a.tb.yaml", marked.Replace("^", ""));
        var snapshot = new Snapshot(new FileStore(new Workspace()));
        return (snapshot, snapshot[path]!, before.Length, before[^1].Length + 1);
    }
}
