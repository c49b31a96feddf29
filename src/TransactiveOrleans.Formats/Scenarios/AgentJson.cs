using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <param name="Links">Its neighbours; null where the JSON names none.</param>
public sealed record LinkedAgent(Agent Agent, string[]? Links);

/// <summary>One agent as a scenario spells it, with an optional list of <c>links</c>.</summary>
public static class AgentJson
{
    private static readonly KeySet LinksKey = new("links");

    /// <summary>Reads an agent. Whether its values make sense depends on its market, which checks them.</summary>
    /// <param name="id">The id that it must have, and gets if the JSON gives none.</param>
    /// <param name="ignoredKeys">Keys to pass over, such as those that a reply adds to an agent.</param>
    /// <exception cref="InvalidInputException">With every problem found.</exception>
    public static LinkedAgent Read(InputFile file, string? id = null, params string[] ignoredKeys)
    {
        var findings = new Findings();
        var source = new JsonSource(TextDecoding.ToUtf8(file));
        var read = source.Read((ref reader) =>
        {
            using var entry = source.Entry(ref reader);
            var value = entry.RootElement;
            var agent = new AgentReader(findings, ["links", .. ignoredKeys]).Read(value, () => "Agent", knownId: id);
            var links = value.ValueKind == JsonValueKind.Object ? LinksKey.Pick(value).Optional("links") : null;
            return new LinkedAgent(agent, new ValueReader(findings, agent.Label).Ids(links, "links"));
        });
        findings.ThrowIfAny();
        return id is null || read.Agent.Id == id
            ? read
            : throw new InvalidInputException(
                new Problem(read.Agent.Label, $"its id is not '{id}'; make the two the same, or leave id out", "id"));
    }

    /// <summary>Writes an agent as an object, without the fields that are at their defaults.</summary>
    public static void Write(Utf8JsonWriter writer, Agent agent, IEnumerable<string>? links = null)
    {
        writer.WriteStartObject();
        WriteProperties(writer, agent, links);
        writer.WriteEndObject();
    }

    /// <summary>Writes an agent into an object that the caller has opened and may add to.</summary>
    public static void WriteProperties(Utf8JsonWriter writer, Agent agent, IEnumerable<string>? links = null)
    {
        writer.WriteString("id", agent.Id);
        writer.WriteString("kind", agent.Kind.Name);
        foreach (var field in agent.Kind.Fields)
        {
            FieldJson.Of(field).WriteUnlessDefault(writer, field.Get(agent));
        }

        if (links is not null)
        {
            writer.WritePropertyName("links");
            WriteIds(writer, links);
        }
    }

    internal static void WriteIds(Utf8JsonWriter writer, params IEnumerable<string> ids)
    {
        writer.WriteStartArray();
        foreach (var id in ids)
        {
            writer.WriteStringValue(id);
        }

        writer.WriteEndArray();
    }
}
