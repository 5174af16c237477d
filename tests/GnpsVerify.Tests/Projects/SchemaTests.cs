using System.Text.Json.Nodes;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Projects;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Yaml;
using Json.Schema;

namespace GnpsVerify.Tests.Projects;

[Trait("Needs", "nothing")]
public class SchemaTests : WorkspaceTests
{
    [Fact]
    public void Every_example_and_starter_file_fits_its_schema()
    {
        new Starter(Work.Path, new Workspace()).Create();
        var files = new[] { Repository.Root, Work.Path }
            .SelectMany(root =>
                YamlFilesIn(Path.Combine(root, "hdl"))
                    .Concat(YamlFilesIn(Path.Combine(root, "testbenches")))
                    .Append(Path.Combine(root, Project.FileName))
            )
            .ToList();
        Assert.True(files.Count > 30);
        Assert.All(files, file => Assert.True(
                Fits(
                    FileKinds.IsScenario(file) ? "scenario"
                        : file.Contains(".header.") ? "header"
                        : Path.GetFileName(file) == Project.FileName ? "project"
                        : "model",
                    file
                ),
                file
            ));
    }

    [Theory]
    [InlineData("model", "cels: []")]
    [InlineData("model", "rules: [a + b]")]
    [InlineData("model", "module: {real_encoding: Q15}")]
    [InlineData("model", "module: {arithmetic: {kind: exact, rounding: up}}")]
    [InlineData("model", "constants: {L: [[[1]]]}")]
    [InlineData("model", "rules: [{producer: 1, consumer: a, assign: a}]")]
    [InlineData("model", "module: {reset: {kind: some}}")]
    [InlineData("model", "module: {stream: {in: {valid: v}}}")]
    [InlineData("model", "verification: {compare: {y: ok == 1}}")]
    [InlineData("project", "rtl: {m.yaml: {file: m.v}}")]
    [InlineData("model", "module: {real_encoding: {width: 65}}")]
    [InlineData("header", "schema: {name: u, ports: [{name: p, dir: sideways}]}")]
    [InlineData("scenario", "{model: m.yaml, tests: [{name: t, steps: [{wait: {until: a > 0}}]}]}")]
    public void A_faulty_file_does_not_fit(string kind, string yaml) => Assert.False(Fits(kind, Work.Write("x.yaml", yaml)));

    [Fact]
    public void The_schemas_know_the_keys_that_the_readers_know()
    {
        (string Kind, string Path, string[] Keys)[] all =
        [
            ("model", "", Keys.Document),
            ("model", "properties/module", Keys.Module),
            ("model", "properties/verilog", Keys.Verilog),
            ("model", "properties/verification", Keys.Verification),
            ("model", "definitions/port", Keys.Port),
            ("header", "definitions/port", Keys.Port),
            ("model", "definitions/arithmetic", Keys.Arithmetic),
            ("model", "definitions/long_type", Keys.Type),
            ("model", "definitions/type_entry", Keys.TypeEntry),
            ("model", "definitions/cell", Keys.Cell),
            ("model", "definitions/import", Keys.Import),
            ("model", "definitions/external", Keys.External),
            ("model", "definitions/fsm", Keys.Fsm),
            ("model", "definitions/property", Keys.Property),
            ("header", "definitions/header", Keys.Header),
            ("project", "", Project.Keys),
            ("project", "definitions/binding", BindingReader.Keys),
            ("scenario", "", ScenarioReader.FileKeys),
            ("scenario", "definitions/test", ScenarioReader.TestKeys),
            ("scenario", "definitions/step", ScenarioReader.StepKeys),
            ("scenario", "definitions/plant", WrittenPlant.Keys),
            ("scenario", "definitions/step/properties/response", ResponseReader.Keys),
        ];
        Assert.All(all, entry =>
            Assert.Equal(
                entry.Keys.Order(),
                $"{entry.Path}/properties"
                    .Trim('/')
                    .Split('/')
                    .Aggregate(JsonNode.Parse(TextFiles.Resource($"{entry.Kind}.schema.json"))!, (node, key) => node[key]!)
                    .AsObject()
                    .Select(property => property.Key)
                    .Order()
            )
        );
    }

    private static bool Fits(string kind, string file) =>
        JsonSchema
            .FromText(TextFiles.Resource($"{kind}.schema.json"))
            .Evaluate(ToJson(YamlReader.Read(new Workspace().Read(file), new DiagnosticBag())))
            .IsValid;

    // As an editor types scalars.
    private static JsonNode? ToJson(YamlNode node) =>
        node switch
        {
            { IsNull: true } => null,
            YamlScalar { Span: { Source: { } source } span } scalar when source.Line((int)span.Line)[span.Column - 1] is '"' or '\'' =>
                scalar.Text,
            YamlScalar scalar => bool.TryParse(scalar.Text, out var truth) ? truth
            : decimal.TryParse(scalar.Text, out var number) ? number
            : (JsonNode)scalar.Text,
            YamlMap map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, ToJson(entry.Value)))),
            _ => new JsonArray([.. node.Items.Select(ToJson)]),
        };
}
