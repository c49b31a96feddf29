using Json.Schema;

namespace TransactiveOrleans.Web.Tests.Api;

public sealed class DescriptionTests(SharedServer shared) : SharedServerTest(shared)
{
    [Fact]
    public async Task Every_JSON_answer_fits_its_schema_and_has_no_key_that_the_schema_lacks()
    {
        var document = await Http.Get("/openapi/v1.json");
        await Http.PutAsync($"{Market}?example=neighbourhood&method=projected", null).Json(Created);
        await Http.Post($"{Market}/step?rounds=50");
        var battery = (await Http.Get($"{Market}/agents?kind=battery"))["agents"].Each<string>("id")[0];
        await Http.PostAsync($"{Market}/copy?to={Name}-copy", null).Json(Created);
        await Http.Post($"{Market}-copy/step");
        var checkedPaths = 0;

        foreach (var (path, schema) in JsonAnswers(document).Where(answer =>
            !answer.Path.Contains("/lines/") && !answer.Path.Contains("/buses/")))
        {
            var asked = path.Replace("/comparison", $"/comparison?markets={Name},{Name}-copy");
            AssertFits(document, schema, await Http.Get(asked.Replace("{round}", "49").Replace("{id}", Uri.EscapeDataString(battery))));
            checkedPaths++;
        }

        await Http.DeleteAsync($"{Market}-copy").Text(NoContent);
        var creation = document["paths"]["/api/markets/{market}"]["put"];
        AssertFits(
            document,
            creation["responses"]["default"]["content"]["application/problem+json"]["schema"],
            await Http.PutAsync(Market, Body("{}")).Json(BadRequest));
        Assert.True(checkedPaths >= 14);
    }

    [Fact]
    public async Task The_answers_of_a_market_with_a_plan_and_lines_fit_their_schemas_too()
    {
        var document = await Http.Get("/openapi/v1.json");
        await Http.Create($"{Market}?horizon=3", Samples.Valley);
        await Http.Post($"{Market}/step?rounds=2");
        var answers = JsonAnswers(document).Where(answer => answer.Path.StartsWith(Market, StringComparison.Ordinal)).ToList();

        foreach (var (path, schema) in answers)
        {
            var named = path.Replace("agents/{id}", "agents/homes")
                .Replace("lines/{id}", "lines/cable%2F1")
                .Replace("buses/{id}", "buses/town");
            AssertFits(document, schema, await Http.Get(named.Replace("{round}", "1")));
        }

        Assert.True(answers.Count >= 18);
    }

    [Fact]
    public async Task The_scenario_schema_tells_a_scenario_from_a_faulty_one()
    {
        var schema = JsonSchema.FromText(await Http.GetAsync("/api/schema/scenario.json").Text());

        Assert.True(schema.Evaluate(JsonNode.Parse(Samples.Town)).IsValid);
        Assert.False(schema.Evaluate(JsonNode.Parse(Samples.Town.Replace("baseLoad", "baseLaod"))).IsValid);
    }

    [Fact]
    public async Task The_manual_lists_every_route()
    {
        var manual = await File.ReadAllLinesAsync(Path.Combine(Testing.TransactiveProgram.Repository, "docs", "api.md"));

        Assert.All(Web.Api.HttpApi.Routes, route =>
        {
            var path = route.Path.Replace("/api/markets/{market}/", "…/");
            Assert.Contains(manual, line => line.Contains(route.Method) && (line.Contains($"{path}`") || line.Contains($"{path}?")));
        });
    }

    private IEnumerable<(string Path, JsonNode Schema)> JsonAnswers(JsonNode document) => document["paths"].AsObject()
        .Select(path => (Path: path.Key.Replace("{market}", Name), Content: path.Value["get"]?["responses"]["200"]["content"]))
        .Select(answer => (answer.Path, Schema: answer.Content?["application/json"]?["schema"]))
        .Where(answer => answer.Schema is not null);

    private static void AssertFits(JsonNode document, JsonNode schema, JsonNode answer)
    {
        // The published schemas leave room for keys that a later version adds. Here none may be missing from them.
        var definitions = document["components"]["schemas"].DeepClone().AsObject();
        foreach (var definition in definitions.Select(entry => entry.Value.AsObject()).Where(
            definition => definition.ContainsKey("properties") && !definition.ContainsKey("allOf")))
        {
            definition.TryAdd("additionalProperties", false);
        }

        var whole = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = definitions };
        var result = JsonSchema.FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/")).Evaluate(answer);
        Assert.True(result.IsValid, $"{schema} does not describe {answer.ToJsonString()}");
    }
}
