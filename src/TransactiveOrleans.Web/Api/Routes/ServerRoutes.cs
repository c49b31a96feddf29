using System.Text.Json;
using Microsoft.AspNetCore.Http;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Web.Api.Description;

namespace TransactiveOrleans.Web.Api.Routes;

/// <summary>What belongs to no one market.</summary>
internal static class ServerRoutes
{
    private const string SchemaType = "application/schema+json";

    public static IEnumerable<ApiRoute> All =>
    [
        new(
            HttpMethods.Get,
            "/api/cluster",
            "getCluster",
            "The silos, the agents on each, and the share of tree links that cross between them.",
            Cluster)
        {
            Gives = Content.Json("Cluster"),
        },
        Fixed("/api/examples", "listExamples", "The bundled examples.", Content.Json("Examples"), () =>
            JsonAnswer.Array(BundledExamples.All, WriteExample)),
        Fixed("/api/templates/agents.csv", "downloadAgentsTemplate", "A table of agents to start from.", Content.Csv, () =>
            Results.File(AgentTable.Template.Bytes, Download.Csv, "agents.csv")),
        Fixed("/api/schema/scenario.json", "getScenarioSchema", "The JSON Schema of a scenario.", new Content(SchemaType), () =>
            Results.Stream(ApiSchemas.OpenScenarioSchema(), SchemaType)),
    ];

    private static ApiRoute Fixed(string path, string id, string summary, Content gives, Func<IResult> answer) =>
        new(HttpMethods.Get, path, id, summary, _ => Task.FromResult(answer())) { Gives = gives };

    private static async Task<IResult> Cluster(ApiCall call) => JsonAnswer.Of(await call.Markets.GetCluster(), MarketJson.WriteCluster);

    private static void WriteExample(Utf8JsonWriter json, Example example)
    {
        json.WriteStartObject();
        json.WriteString("name", example.Name);
        json.WriteString("description", example.Description);
        json.WriteEndObject();
    }
}
