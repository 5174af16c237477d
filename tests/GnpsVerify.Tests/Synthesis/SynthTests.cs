using System.Text.Json;

namespace GnpsVerify.Tests.Synthesis;

/// <summary>Runs <c>synth</c> on a model, and reads its JSON.</summary>
public abstract class SynthTests : WorkspaceTests
{
    /// <summary>Five products, which the u4k has four blocks for. That on line 6 is by far the smallest.</summary>
    protected const string FiveProducts = """
        module: {zero_reset_mode: true, arithmetic: exact, real_encoding: s10, types: {e: s3, v: s20, w: s20, x: s20, y: s20, z: s13}}
        cells: [{contents: [a = 0, b = 0, c = 0, e = 0, v = 0, w = 0, x = 0, y = 0, z = 0], input: [a, b, c, e], output: [v, w, x, y, z]}]
        rules:
          - a * b -> v
          - b * c -> w
          - e * a -> z
          - a * c -> x
          - c * c -> y
        """;

    protected static int Number(JsonElement json, string key) => json.GetProperty(key).GetInt32();

    protected static List<JsonElement> Items(JsonElement json, string key) => [.. json.GetProperty(key).EnumerateArray()];

    protected async Task<JsonElement> SynthesizeAsync(int exitCode, string model, params string[] options)
    {
        Work.Load(model);
        Said = await Work.ExpectAsync(exitCode, ["synth", "model.yaml", "--json", "cost.json", .. options]);
        return JsonElement.Parse(File.ReadAllText(Work["cost.json"]));
    }

    /// <summary>What the last synthesis printed.</summary>
    protected string Said { get; private set; } = "";
}
