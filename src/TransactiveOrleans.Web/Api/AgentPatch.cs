using System.Text.Json;
using System.Text.Json.Nodes;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Web.Api;

/// <summary>Reads the body of a PATCH: some fields of an agent, as in an update event's <c>set</c>.</summary>
internal static class AgentPatch
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static FieldChange[] Read(InputFile body, Agent present)
    {
        var (names, asAgent) = WithKind(body, present);

        // As an agent of the same kind, it gets the messages of a PUT for unknown fields and faulty values.
        var given = AgentJson.Read(body with { Bytes = asAgent }, present.Id);
        if (given.Agent.Kind != present.Kind || given.Links is not null)
        {
            throw new InvalidInputException(new Problem(present.Label, "PATCH changes neither kind nor links; use PUT"));
        }

        FieldChange[] changes =
        [
            .. names.Select(present.Kind.FindField)
                .OfType<Field>()
                .Select(field => new FieldChange(field.Name, field.Get(given.Agent))),
        ];
        return changes.Length > 0 ? changes : throw NoFields(present);
    }

    private static (string[] Names, byte[] AsAgent) WithKind(InputFile body, Agent present)
    {
        try
        {
            var fields = JsonNode.Parse(TextDecoding.ToUtf8(body).Span, new JsonNodeOptions { PropertyNameCaseInsensitive = true }, Lenient) as JsonObject;
            fields?.TryAdd("kind", present.Kind.Name);
            return fields is null
                ? throw NoFields(present)
                : ([.. fields.Select(field => field.Key.Trim())], JsonSerializer.SerializeToUtf8Bytes(fields));
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            throw NoFields(present);
        }
    }

    private static InvalidInputException NoFields(Agent present) =>
        new(new Problem(present.Label, """give a JSON object of the fields to change, each once, such as {"max": 20}"""));
}
