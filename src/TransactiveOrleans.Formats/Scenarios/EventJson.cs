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
        ["replace"] = new("round", "action", "agent", "links"),
        ["remove"] = new("round", "action", "id"),
        ["update"] = new("round", "action", "id", "set"),
        ["link"] = new("round", "action", "between"),
        ["unlink"] = new("round", "action", "between"),
        ["add-line"] = new("round", "action", "line"),
        ["update-line"] = new("round", "action", "id", "set"),
        ["remove-line"] = new("round", "action", "id"),
        ["settings"] = new("round", "action", "set"),
        ["profiles"] = new("round", "action", "profiles"),
    };

    private static readonly string[] Actions = [.. KeysByAction.Keys];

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

        // Later events may name the agent or line that this one adds.
        findings.Doubt($"Event {number} (round 0)", Findings.All);
        return change is AddEvent or AddLineEvent ? change : new Unreadable();
    }

    public static void Write(Utf8JsonWriter writer, MarketEvent change)
    {
        writer.WriteStartObject();
        writer.WriteNumber("round", change.Round);
        switch (change)
        {
            case AddEvent add:
                WriteAgent(writer, "add", add.Agent, add.Links);
                break;
            case ReplaceEvent replace:
                WriteAgent(writer, "replace", replace.Agent, replace.Links);
                break;
            case SettingsEvent set:
                writer.WriteString("action", "settings");
                ChangesJson.OfSettings.Write(writer, set.Set);
                break;
            case ProfilesEvent set:
                writer.WriteString("action", "profiles");
                ProfilesJson.Write(writer, set.Profiles);
                break;
            case RemoveEvent remove:
                WriteAction(writer, "remove", remove.Id);
                break;
            case UpdateEvent update:
                WriteAction(writer, "update", update.Id);
                ChangesJson.OfAgent.Write(writer, update.Set);
                break;
            case LinkEvent link:
                WriteBetween(writer, "link", link.Between);
                break;
            case UnlinkEvent unlink:
                WriteBetween(writer, "unlink", unlink.Between);
                break;
            case AddLineEvent add:
                writer.WriteString("action", "add-line");
                writer.WritePropertyName("line");
                LineJson.Write(writer, add.Line);
                break;
            case UpdateLineEvent update:
                WriteAction(writer, "update-line", update.Id);
                ChangesJson.OfLine.Write(writer, update.Set);
                break;
            case RemoveLineEvent remove:
                WriteAction(writer, "remove-line", remove.Id);
                break;
        }

        writer.WriteEndObject();
    }

    private MarketEvent? ReadAction(ValueReader reader, Members members, string action, int round)
    {
        string? Id(string whose) => reader.Text(reader.Required(members, "id", $"the id of {whose}"), "id");
        Link? Between() => reader.Link(reader.Required(members, "between", "the ids of two agents"), "between");

        return action switch
        {
            "add" => ReadAdd(reader, members, round),
            "replace" => ReadAdd(reader, members, round) is { } add ? new ReplaceEvent(round, add.Agent, add.Links) : null,
            "settings" => new SettingsEvent(round, ChangesJson.OfSettings.Read(reader, members)),
            "profiles" => ProfilesJson.Read(reader, members) is { } profiles ? new ProfilesEvent(round, profiles) : null,
            "remove" => Id("an agent") is { } id ? new RemoveEvent(round, id) : null,
            "update" => Id("an agent") is { } id ? new UpdateEvent(round, id, ChangesJson.OfAgent.Read(reader, members)) : null,
            "link" => Between() is { } link ? new LinkEvent(round, link) : null,
            "unlink" => Between() is { } link ? new UnlinkEvent(round, link) : null,
            "add-line" => ReadAddLine(reader, members, round),
            "update-line" => Id("a line") is { } id ? new UpdateLineEvent(round, id, ChangesJson.OfLine.Read(reader, members)) : null,
            _ => Id("a line") is { } id ? new RemoveLineEvent(round, id) : null,
        };
    }

    private AddEvent? ReadAdd(ValueReader reader, Members members, int round)
    {
        var links = reader.Ids(members.Optional("links"), "links");
        return reader.Required(members, "agent", "the agent that joins") is { } agent
            ? new AddEvent(round, agents.Read(agent, () => "its agent", reader.Place), links)
            : null;
    }

    private AddLineEvent? ReadAddLine(ValueReader reader, Members members, int round) =>
        reader.Required(members, "line", "the line to add") is { } line
            ? new AddLineEvent(round, LineJson.Read(line, findings, () => "its line", reader.Place))
            : null;

    private static void WriteAgent(Utf8JsonWriter writer, string action, Agent agent, string[]? links)
    {
        writer.WriteString("action", action);
        writer.WritePropertyName("agent");
        AgentJson.Write(writer, agent);
        if (links is not null)
        {
            writer.WritePropertyName("links");
            AgentJson.WriteIds(writer, links);
        }
    }

    private static void WriteAction(Utf8JsonWriter writer, string action, string id)
    {
        writer.WriteString("action", action);
        writer.WriteString("id", id);
    }

    private static void WriteBetween(Utf8JsonWriter writer, string action, Link link)
    {
        writer.WriteString("action", action);
        writer.WritePropertyName("between");
        AgentJson.WriteIds(writer, link.A, link.B);
    }

    private sealed record Unreadable() : MarketEvent(0);
}
