using System.Text.Json.Nodes;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Api.Description;

/// <summary>The OpenAPI document's schemas: those of schemas.json, the choices as the code spells them, and the scenario's own JSON Schema.</summary>
internal static class ApiSchemas
{
    private const string Home = "#/components/schemas/";

    public static JsonObject Reference(string name) => new() { ["$ref"] = Home + name };

    public static JsonObject All()
    {
        using var file = typeof(ApiSchemas).Assembly.GetManifestResourceStream("schemas.json")!;
        var schemas = JsonNode.Parse(file)!.AsObject();
        schemas["Unit"] = Choice<PowerUnit>();
        schemas["Method"] = Choice<Method>();
        schemas["Consensus"] = Choice<Consensus>();
        schemas["RoundStatus"] = Choice<RoundStatus>();
        schemas["Reason"] = Choice<Reason>();
        schemas["LogAction"] = Choice<LogAction>();
        schemas["Scenario"] = new JsonObject { ["type"] = "object" };
        schemas["LinkedAgent"] = new JsonObject { ["type"] = "object" };
        return schemas;
    }

    private static JsonObject Choice<T>()
        where T : struct, Enum => QueryParameter.Choice<T>(typeof(T).Name, description: "").Schema;
}
