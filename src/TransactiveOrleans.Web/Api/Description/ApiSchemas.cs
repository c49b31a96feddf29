using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Api.Description;

/// <summary>The OpenAPI document's schemas: those of schemas.json, the declared outputs and choices, and the scenario's own.</summary>
internal static partial class ApiSchemas
{
    private const string Home = "#/components/schemas/";

    public static JsonObject Reference(string name) => new() { ["$ref"] = Home + name };

    public static Stream OpenScenarioSchema() => Open("scenario.schema.json");

    public static JsonObject All()
    {
        var schemas = Parse(Open("schemas.json"));
        schemas["Unit"] = Choice<PowerUnit>();
        schemas["Method"] = Choice<Method>();
        schemas["Consensus"] = Choice<Consensus>();
        schemas["RoundStatus"] = Choice<RoundStatus>();
        schemas["Reason"] = Choice<Reason>();
        schemas["LogAction"] = Choice<LogAction>();
        OutputSchemas.AddTo(schemas);
        AddScenario(schemas);
        schemas["ServedLine"] = WithLastRound(schemas["Line"]!.DeepClone());
        schemas["LinkedAgent"] = WithLinks(schemas["Agent"]!.DeepClone());
        schemas["AgentFields"] = SetOf(schemas, "update");
        schemas["LineFields"] = SetOf(schemas, "update-line");
        schemas["SettingFields"] = SetOf(schemas, "settings");
        return schemas;
    }

    private static Stream Open(string name) => typeof(ApiSchemas).Assembly.GetManifestResourceStream(name)!;

    // The scenario's definitions become schemas of the document: "#/definitions/agent" is "#/components/schemas/Agent".
    private static JsonObject Parse(Stream file)
    {
        using var text = new StreamReader(file);
        return JsonNode.Parse(Definition().Replace(text.ReadToEnd(), match => Home + Capitalized(match.Groups[1].Value)))!.AsObject();
    }

    private static string Capitalized(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    [GeneratedRegex(@"#/definitions/(\w+)")]
    private static partial Regex Definition();

    private static void AddScenario(JsonObject schemas)
    {
        var scenario = Parse(OpenScenarioSchema());
        foreach (var (name, definition) in scenario["definitions"]!.AsObject())
        {
            schemas.Add(Capitalized(name), definition!.DeepClone());
        }

        scenario.Remove("definitions");
        scenario.Remove("$schema");
        schemas.Add("Scenario", scenario);
    }

    /// <summary>The schema of each kind of agent, or of each action of an event.</summary>
    private static IEnumerable<JsonObject> CasesOf(JsonNode schema) =>
        schema["allOf"]!.AsArray().Select(choice => choice!["then"]!.AsObject());

    private static JsonNode SetOf(JsonObject schemas, string action)
    {
        var choice = schemas["Event"]!["allOf"]!
            .AsArray()
            .Single(one => (string?)one!["if"]!["properties"]!["action"]!["const"] == action);
        return choice!["then"]!["properties"]!["set"]!.DeepClone();
    }

    private static JsonNode WithLinks(JsonNode agent)
    {
        foreach (var kind in CasesOf(agent))
        {
            // The path gives the id.
            kind.Remove("required");
            kind["properties"]!["links"] = Reference("Neighbours");
            kind["properties"]![MarketJson.SetPointKey] = Reference("LastSetPoint");
        }

        return agent;
    }

    private static JsonNode WithLastRound(JsonNode line)
    {
        // The path gives the id.
        line["required"] = new JsonArray("from", "to");
        line["properties"]![GridJson.LastRoundKey] = Reference("LastFlow");
        return line;
    }

    private static JsonObject Choice<T>()
        where T : struct, Enum => QueryParameter.Choice<T>(typeof(T).Name, description: "").Schema;
}
