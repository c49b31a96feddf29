using System.Text.Json.Nodes;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Web.Api.Description;

/// <summary>Gives the schemas of results their figures, from the declarations that write them. schemas.json only nests them.</summary>
internal static class OutputSchemas
{
    public static void AddTo(JsonObject schemas)
    {
        Add(schemas, "Round", Outputs.Round);
        Fill(schemas["Round"]!["properties"]!["kinds"]!["additionalProperties"]!.AsObject(), Outputs.Kind);
        Add(schemas, "Island", Outputs.Island);
        Add(schemas, "Convergence", Outputs.Convergence);
        Add(schemas, "GridSummary", Outputs.Grid);
        Add(schemas, "BindingLine", Outputs.Binding);
        Add(schemas, "BindingLine", Outputs.Line);
        Add(schemas, "BusResult", Outputs.Bus);
        Add(schemas, "LineResult", Outputs.Line);
        Add(schemas, "SetPoint", Outputs.LastSetPoint);
        Add(schemas, "Account", Outputs.Account);
        Add(schemas, "ImbalanceLine", Outputs.Imbalance);
        Add(schemas, "Totals", Outputs.Totals);
        Add(schemas, "OwnerBill", SavingsJson.Owner);
        Add(schemas, "BilledAgent", SavingsJson.Agent);
        Add(schemas, "SavingsSummary", SavingsJson.Summary);
        Add(schemas, "Supply", SavingsJson.Supply);
        Add(schemas, "Overload", SavingsJson.Overload);
        Add(schemas, "PlannedMarket", Outputs.PlannedRound, asSeries: true);
        Add(schemas, "PlannedAgent", Outputs.PlannedAgent, asSeries: true);
        Add(schemas, "PlannedBus", Outputs.Bus, asSeries: true);
        Add(schemas, "PlannedLine", Outputs.PlannedLine, asSeries: true);
    }

    private static void Add<T>(JsonObject schemas, string name, Output<T>[] outputs, bool asSeries = false) =>
        Fill((schemas[name] ??= new JsonObject()).AsObject(), outputs, asSeries);

    private static void Fill<T>(JsonObject schema, Output<T>[] outputs, bool asSeries = false)
    {
        schema["type"] = "object";
        var required = (schema["required"] ??= new JsonArray()).AsArray();
        var properties = (schema["properties"] ??= new JsonObject()).AsObject();
        foreach (var (index, output) in outputs.Index())
        {
            var property = asSeries ? new JsonObject { ["type"] = "array", ["items"] = Of(output) } : Of(output);
            property["description"] = output.Description;
            properties.Insert(index, output.Name, property);
            if (output.Presence == Presence.Always)
            {
                required.Add((JsonNode)output.Name);
            }
        }
    }

    private static JsonObject Of<T>(Output<T> output) => output.Type switch
    {
        OutputType.Text when output.Choices is { } choices => ApiSchemas.Reference(choices.Name),
        OutputType.Text => new JsonObject { ["type"] = "string" },
        OutputType.Time => new JsonObject { ["type"] = "string", ["format"] = "date-time" },
        OutputType.Flag => new JsonObject { ["type"] = "boolean" },
        OutputType.WholeNumber => new JsonObject { ["type"] = "integer" },
        _ => new JsonObject { ["type"] = new JsonArray("number", "null") },
    };
}
