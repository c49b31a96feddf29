using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>An event in JSON.</summary>
internal sealed class EventJson(Findings findings, AgentReader agents)
{
    private static readonly KeySet Common = new("round", "action");

    public static readonly Dictionary<string, KeySet> KeysByAction = new()
    {
        ["add"] = new("round", "action", "agent", "links"),
        ["remove"] = new("round", "action", "id"),
        ["update"] = new("round", "action", "id", "set"),
        ["link"] = new("round", "action", "between"),
        ["unlink"] = new("round", "action", "between"),
    };

    private static readonly string[] Actions = [.. KeysByAction.Keys];

    // An update names no kind, so its values are typed by field name. The checks see that the agent has the field.
    public static readonly Field[] Settable = [.. AgentKind.All.SelectMany(kind => kind.Fields).DistinctBy(field => field.Name)];

    private static readonly KeySet SetKeys = new([.. Settable.Select(field => field.Name)])
    {
        Explain = key => key.ToLowerInvariant() is "id" or "kind" ? "an agent keeps its id and kind, so remove it and add another" : null,
    };

    /// <summary>Reads an event. One that can't be read is reported and keeps its number.</summary>
    public MarketEvent Read(JsonElement value, int number, int line)
    {
        var reader = new ValueReader(findings, $"Event {number} (line {line})");
        if (value.ValueKind != JsonValueKind.Object)
        {
            reader.Fail("events", $$"""it is {{ValueReader.Describe(value)}}; give an object, such as {"round": 1, "action": "remove", "id": "g1"}""");
            return new Unreadable();
        }

        var common = Common.Pick(value);
        var round = reader.WholeNumber(reader.Required(common, "round", "the round before which it applies"), "round");
        reader = round is null ? reader : reader with { Place = $"Event {number} (round {round})" };
        if (reader.Choice(reader.Required(common, "action", Names.Either(Actions)), "action", Actions) is not { } action)
        {
            return new Unreadable();
        }

        var change = ReadAction(reader, reader.Members(value, KeysByAction[action]), action, round ?? 0);
        if (round is not null)
        {
            return change ?? new Unreadable();
        }

        // Later events may name the agent that this one adds.
        findings.Doubt($"Event {number} (round 0)", Findings.All);
        return change as AddEvent ?? (MarketEvent)new Unreadable();
    }

    public static void Write(Utf8JsonWriter writer, MarketEvent change)
    {
        writer.WriteStartObject();
        writer.WriteNumber("round", change.Round);
        switch (change)
        {
            case AddEvent add:
                WriteAdd(writer, add);
                break;
            case RemoveEvent remove:
                writer.WriteString("action", "remove");
                writer.WriteString("id", remove.Id);
                break;
            case UpdateEvent update:
                WriteUpdate(writer, update);
                break;
            case LinkEvent link:
                WriteBetween(writer, "link", link.Between);
                break;
            case UnlinkEvent unlink:
                WriteBetween(writer, "unlink", unlink.Between);
                break;
        }

        writer.WriteEndObject();
    }

    private MarketEvent? ReadAction(ValueReader reader, Members members, string action, int round)
    {
        if (action == "add")
        {
            var links = reader.Ids(members.Optional("links"), "links");
            return reader.Required(members, "agent", "the agent that joins") is { } agent
                ? new AddEvent(round, agents.Read(agent, () => "its agent", reader.Place), links)
                : null;
        }

        if (action is "link" or "unlink")
        {
            var given = reader.Link(reader.Required(members, "between", "the ids of two agents"), "between");
            return given is not { } link ? null : action == "link" ? new LinkEvent(round, link) : new UnlinkEvent(round, link);
        }

        var id = reader.Text(reader.Required(members, "id", "the id of an agent"), "id");
        var set = action == "update" ? ReadSet(reader, members) : null;
        return id is null ? null : set is null ? new RemoveEvent(round, id) : new UpdateEvent(round, id, set);
    }

    private static FieldChange[] ReadSet(ValueReader reader, Members update)
    {
        const string Wanted = """the fields to change, such as {"max": 20}""";
        if (reader.Required(update, "set", Wanted) is not { } set)
        {
            return [];
        }

        if (set.ValueKind != JsonValueKind.Object)
        {
            reader.Refuse(set, "set", Wanted);
            return [];
        }

        var members = reader.Members(set, SetKeys);
        var changes = new List<FieldChange>();
        foreach (var (index, field) in Settable.Index())
        {
            if (members[index] is { } given && FieldJson.Read(reader, given, field) is { } value)
            {
                changes.Add(new FieldChange(field.Name, value));
            }
        }

        return [.. changes];
    }

    private static void WriteAdd(Utf8JsonWriter writer, AddEvent add)
    {
        writer.WriteString("action", "add");
        writer.WritePropertyName("agent");
        AgentJson.Write(writer, add.Agent);
        if (add.Links is not null)
        {
            writer.WritePropertyName("links");
            AgentJson.WriteIds(writer, add.Links);
        }
    }

    private static void WriteUpdate(Utf8JsonWriter writer, UpdateEvent update)
    {
        writer.WriteString("action", "update");
        writer.WriteString("id", update.Id);
        writer.WriteStartObject("set");
        foreach (var (name, value) in update.Set)
        {
            // An empty value stands for the default, which a file spells as null only where it is empty too.
            FieldJson.Write(writer, name, value.IsEmpty && SetKeys.IndexOf(name) is >= 0 and var index ? Settable[index].Default() : value);
        }

        writer.WriteEndObject();
    }

    private static void WriteBetween(Utf8JsonWriter writer, string action, Link link)
    {
        writer.WriteString("action", action);
        writer.WritePropertyName("between");
        AgentJson.WriteIds(writer, link.A, link.B);
    }

    private sealed record Unreadable() : MarketEvent(0);
}
