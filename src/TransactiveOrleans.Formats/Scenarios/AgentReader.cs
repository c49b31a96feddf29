using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>Reads agents of any kind from their declarations.</summary>
/// <param name="otherKeys">Keys beside an agent's own that the caller deals with.</param>
internal sealed class AgentReader(Findings findings, params string[] otherKeys)
{
    private static readonly KeySet Identity = new("id", "kind");
    private static readonly string[] KindNames = [.. AgentKind.All.Select(kind => kind.Name)];

    private readonly Dictionary<AgentKind, KeySet> _keys = AgentKind.All.ToDictionary(
        kind => kind,
        kind =>
            new KeySet([.. kind.Fields.Select(field => field.Name), .. Identity.Names, .. otherKeys])
            {
                Explain = key => Misplaced(key, kind),
            });

    /// <summary>Reads an agent. What can't be read is reported and stood in for, so that links and events still find it.</summary>
    /// <param name="unnamed">How to name it where it has no id or kind: "Agent 3 (line 12)".</param>
    /// <param name="within">The event that holds it, if any.</param>
    /// <param name="knownId">Its id, where the JSON need not give one.</param>
    public Agent Read(JsonElement value, Func<string> unnamed, string? within = null, string? knownId = null)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            findings.Add(new(Place(within, unnamed()), $$"""it is {{ValueReader.Describe(value)}}; give an object, such as {"id": "g1", "kind": "generator", "max": 10}"""));
            return StandIn(unnamed());
        }

        var identity = Identity.Pick(value);
        var id = identity["id"] is null ? knownId : ValueReader.AsText(identity["id"]);
        var kind = AgentKind.Find(ValueReader.AsText(identity["kind"])?.Trim() ?? "");
        if (id is null || kind is null)
        {
            var reader = new ValueReader(findings, Place(within, id is null ? unnamed() : $"Agent '{Names.Shortened(id)}'"));
            id ??= reader.Text(reader.Required(identity, "id", "a name of its own"), "id") ?? unnamed();
            reader.Choice(reader.Required(identity, "kind", Names.Either(KindNames)), "kind", KindNames);
            return kind is null ? StandIn(id) : ReadFields(reader, value, kind.Blank(id));
        }

        var blank = kind.Blank(id);
        return ReadFields(new ValueReader(findings, Place(within, blank.Label)), value, blank);
    }

    private static string Place(string? within, string agent) => within is null ? agent : $"{within}, {agent}";

    private static string? Misplaced(string key, AgentKind kind)
    {
        if (key.Equals("links", StringComparison.OrdinalIgnoreCase))
        {
            return "links are listed beside the agents, not inside one";
        }

        string[] owners = [.. AgentKind.All.Where(other => other.FindField(key) is not null).Select(other => other.Name)];
        return owners.Length == 0 ? null : $"it belongs to a {Names.Either(owners)}, and a {kind.Name} has {string.Join(", ", kind.Fields.Select(field => field.Name))}";
    }

    private Agent ReadFields(ValueReader reader, JsonElement value, Agent agent)
    {
        var fields = agent.Kind.Fields;
        var members = reader.Members(value, _keys[agent.Kind]);
        for (var i = 0; i < fields.Count; i++)
        {
            if (members[i] is { } given && FieldJson.Of(fields[i]).Read(reader, given) is { } read)
            {
                agent = fields[i].Set(agent, read);
            }
        }

        return agent;
    }

    private Consumer StandIn(string id)
    {
        var agent = new Consumer(id);
        findings.Doubt(agent.Label, Findings.All);
        return agent;
    }
}
