using System.Text.Json;
using Json.Schema;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Formats.Tests.Scenarios;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Formats.Tests.Reference;

public class GeneratedFilesTests
{
    private const string UpdateVariable = "UPDATE_GENERATED";

    private static readonly JsonSchema Schema = JsonSchema.FromText(ScenarioSchema.Text());

    public static TheoryData<string> Examples => [.. BundledExamples.Names];

    [Fact]
    public void The_published_schema_follows_the_declarations() =>
        AssertCurrent("schema/scenario.schema.json", _ => ScenarioSchema.Text());

    [Fact]
    public void The_field_reference_follows_the_declarations() => AssertCurrent("docs/scenario.md", FieldReference.FillIn);

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_bundled_example_fits_the_schema_and_loads_with_no_problem(string name)
    {
        Assert.True(Fits(TextDecoding.Decode(BundledExamples.Find($"{name}.json"))));
        Assert.NotEmpty(BundledExamples.Load(name.ToUpperInvariant()).Scenario.Agents);
        Assert.Contains(
            "synthetic",
            BundledExamples.All.Single(example => example.Name == name).Description,
            StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void What_the_writer_writes_fits_the_schema()
    {
        Assert.True(Fits(ScenarioWriter.ToJson(Given.Json(Given.EveryFeature))));
        Assert.True(Fits(Given.PlansAndLines));
        Assert.True(Fits(ScenarioWriter.ToJson(Given.Json(Given.PlansAndLines))));
        Assert.True(Fits(ScenarioWriter.ToJson(SyntheticMarket.Generate(30, seed: 1))));
    }

    [Fact]
    public void The_scenario_that_opens_the_manual_page_reads_and_fits_the_schema()
    {
        var json =
            File.ReadAllText(Path.Combine(TransactiveProgram.Repository, "docs/scenario.md")).Split("```json")[1].Split("```")[0];
        Assert.True(Fits(json));
        Assert.NotEmpty(Given.Json(json).Events);
    }

    [Fact]
    public void The_manuals_scenario_with_lines_reads_with_no_notice_and_fits_the_schema()
    {
        var json =
            File.ReadAllText(Path.Combine(TransactiveProgram.Repository, "docs/scenario.md")).Split("```json")[2].Split("```")[0];
        var loaded = Given.Loaded("valley.json", json);
        Assert.True(Fits(json));
        Assert.NotEmpty(loaded.Scenario.Lines);
        Assert.Empty(loaded.Notices);
    }

    [Theory]
    [InlineData("""{}""")]
    [InlineData("""{"agents": [], "round": 3}""")]
    [InlineData("""{"agents": [], "unit": "W"}""")]
    [InlineData("""{"agents": [{"id": "a"}]}""")]
    [InlineData("""{"agents": [{"kind": "grid"}]}""")]
    [InlineData("""{"agents": [{"id": "a", "kind": "generator", "baseLoad": 1}]}""")]
    [InlineData("""{"agents": [{"id": "a", "kind": "generator", "max": null}]}""")]
    [InlineData("""{"agents": [{"id": "a", "kind": "generator", "rampUp": -1}]}""")]
    [InlineData("""{"agents": [{"id": "a", "kind": "generator", "cost": {"quadratic": -1}}]}""")]
    [InlineData("""{"agents": [{"id": "a", "kind": "battery", "capacity": {"profile": "p"}}]}""")]
    [InlineData("""{"agents": [], "links": [["a"]]}""")]
    [InlineData("""{"agents": [], "events": [{"round": 0, "action": "remove"}]}""")]
    [InlineData("""{"agents": [], "lines": [{"id": "n", "from": "a"}]}""")]
    [InlineData("""{"agents": [], "lines": [{"id": "n", "from": "a", "to": "b", "tripped": 1}]}""")]
    [InlineData("""{"agents": [], "lines": [], "buses": [{"x": 1, "y": 2}]}""")]
    [InlineData("""{"agents": [], "lines": [], "events": [{"round": 0, "action": "update-line", "id": "n", "set": {"max": 1}}]}""")]
    public void The_schema_and_the_reader_both_refuse(string json)
    {
        Assert.False(Fits(json));
        Assert.NotEmpty(Given.JsonProblems(json));
    }

    private static bool Fits(string json)
    {
        using var document = JsonDocument.Parse(json);
        return Schema.Evaluate(document.RootElement).IsValid;
    }

    private static void AssertCurrent(string file, Func<string, string> make)
    {
        var path = Path.Combine(TransactiveProgram.Repository, file);
        var made = make(File.ReadAllText(path));
        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
        {
            File.WriteAllText(path, made);
        }

        Assert.True(made == File.ReadAllText(path), $"{file} is out of date. Run these tests once with {UpdateVariable}=1.");
    }
}
