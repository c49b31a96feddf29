using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Web.Api;

/// <summary>
/// What only a served market has, in JSON. Programs rely on these keys: add to them, rename none, and
/// keep Description/schemas.json in step.
/// </summary>
internal static class MarketJson
{
    /// <summary>What an answer adds to an agent, and a PUT therefore passes over.</summary>
    public const string SetPointKey = "setPoint";

    public static void WriteState(Utf8JsonWriter json, MarketState state, IReadOnlyList<string>? notices = null)
    {
        json.WriteStartObject();
        json.WriteString("name", state.Name);
        json.WriteNumber("nextRound", state.NextRound);
        json.WriteBoolean("running", state.Running);
        json.WriteNumber("intervalMs", state.Interval.TotalMilliseconds);
        json.WriteNumber("agentCount", state.AgentCount);
        json.WriteNumber("linkCount", state.LinkCount);
        json.WriteBoolean("hasLines", state.HasLines);
        json.WriteNumber("busCount", state.BusCount);
        json.WriteNumber("lineCount", state.LineCount);
        json.WriteNumber("firstRound", state.FirstRound);
        json.WriteNumber("firstFullRound", state.FirstFullRound);
        json.WriteString("trouble", state.Trouble);
        WriteOrNull(json, "stalledSince", state.StalledSince?.ToString("O"), (writer, time) => writer.WriteStringValue(time));
        WriteOrNull(json, "lastLoss", state.LastLoss, WriteLoss);
        WriteOrNull(json, "fault", state.Fault, WriteFault);
        WriteOrNull(json, "planning", state.Planning, WritePlanning);
        json.WriteBoolean("canReplay", state.CanReplay);
        json.WriteString("copiedFrom", state.CopiedFrom);
        json.WriteString("created", state.Created);
        WriteSettings(json, state.Settings);
        WriteOrNull(json, "lastRound", state.LastRound, (writer, round) => ResultJson.WriteRound(writer, round));
        if (notices is not null)
        {
            WriteTexts(json, "notices", notices);
        }

        json.WriteEndObject();
    }

    public static void WriteAgent(Utf8JsonWriter json, AgentView view)
    {
        json.WriteStartObject();
        AgentJson.WriteProperties(json, view.Agent, view.Links);
        WriteOrNull(json, SetPointKey, view.SetPoint, ResultJson.WriteLastSetPoint);
        json.WriteEndObject();
    }

    public static void WriteAgents(Utf8JsonWriter json, AgentPage page)
    {
        json.WriteStartObject();
        json.WriteNumber("total", page.Total);
        json.WriteStartArray("agents");
        foreach (var row in page.Rows)
        {
            json.WriteStartObject();
            json.WriteString("id", row.Id);
            json.WriteString("kind", row.Kind);
            if (row.Bus is not null)
            {
                json.WriteString("bus", row.Bus);
            }

            json.WriteNumber("linkCount", row.LinkCount);
            WriteOrNull(json, SetPointKey, row.SetPoint, ResultJson.WriteLastSetPoint);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static void WritePastSetPoint(Utf8JsonWriter json, SetPoint point) =>
        WritePast(json, point.Round, SetPointKey, point, ResultJson.WriteSetPoint);

    /// <summary>Writes an entry of a history: a round's number, and a result under a key.</summary>
    public static void WritePast<T>(Utf8JsonWriter json, int round, string key, T result, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartObject();
        json.WriteNumber("round", round);
        json.WritePropertyName(key);
        write(json, result);
        json.WriteEndObject();
    }

    public static void WriteFault(Utf8JsonWriter json, MarketFault fault)
    {
        json.WriteStartObject();
        json.WriteString("name", fault.Name);
        json.WriteString("message", fault.Message);
        json.WriteNumber("round", fault.Round);
        json.WriteEndObject();
    }

    public static void WriteLoss(Utf8JsonWriter json, DataLoss loss)
    {
        json.WriteStartObject();
        json.WriteString("time", loss.Time);
        json.WriteNumber("from", loss.From);
        json.WriteNumber("until", loss.Until);
        json.WriteNumber("changes", loss.Changes);
        json.WriteNumber("unknownEntries", loss.UnknownEntries);
        json.WriteEndObject();
    }

    public static void WriteLogEntry(Utf8JsonWriter json, LogEntry entry)
    {
        json.WriteStartObject();
        json.WriteNumber("number", entry.Number);
        json.WriteString("time", entry.Time);
        json.WriteNumber("round", entry.Round);
        json.WriteString("action", entry.Action.Spelt());
        json.WriteString("text", entry.Text);
        json.WriteString("agent", entry.Agent);
        json.WriteBoolean("scripted", entry.Scripted);
        json.WriteStartArray("changes");
        foreach (var change in entry.Changes ?? [])
        {
            json.WriteStartObject();
            json.WriteString("field", change.Field);
            json.WriteString("old", change.Old);
            json.WriteString("new", change.New);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static void WriteProfiles(Utf8JsonWriter json, Profiles profiles)
    {
        json.WriteStartObject();
        foreach (var profile in profiles.All)
        {
            json.WriteStartArray(profile.Name);
            Array.ForEach(profile.Values, json.WriteNumberValue);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    public static void WriteCluster(Utf8JsonWriter json, ClusterView cluster)
    {
        json.WriteStartObject();
        json.WriteStartArray("silos");
        foreach (var silo in cluster.Silos)
        {
            json.WriteStartObject();
            json.WriteString("address", silo.Address);
            json.WriteString("status", silo.Status);
            json.WriteNumber("agents", silo.Agents);
            WriteTexts(json, "markets", silo.Markets);
            json.WriteNumber("memoryBytes", silo.MemoryBytes);
            WriteTime(json, "started", silo.Started);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteNumber("treeLinks", cluster.TreeLinks);
        json.WriteNumber("crossingLinks", cluster.CrossingLinks);
        json.WriteNumber("crossingShare", cluster.CrossingShare);
        json.WriteEndObject();
    }

    public static void WriteTexts(Utf8JsonWriter json, string key, IEnumerable<string> texts)
    {
        json.WriteStartArray(key);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    public static void WriteOrNull<T>(Utf8JsonWriter json, string key, T? value, Action<Utf8JsonWriter, T> write)
        where T : class
    {
        json.WritePropertyName(key);
        if (value is null)
        {
            json.WriteNullValue();
        }
        else
        {
            write(json, value);
        }
    }

    private static void WritePlanning(Utf8JsonWriter json, PlanProgress progress)
    {
        json.WriteStartObject();
        json.WriteNumber("round", progress.Round);
        json.WriteNumber("iteration", progress.Iteration);
        json.WriteNumber("share", progress.Share);
        json.WriteEndObject();
    }

    private static void WriteSettings(Utf8JsonWriter json, MarketSettings settings)
    {
        json.WriteString("scenario", settings.Name);
        json.WriteString("description", settings.Description);
        json.WriteString("unit", settings.Unit.Spelt());
        json.WriteString("method", settings.Method.Spelt());
        json.WriteString("consensus", settings.Consensus.Spelt());
        json.WriteNumber("rounds", settings.Rounds);
        json.WriteNumber("minutesPerRound", settings.MinutesPerRound);
        WriteTime(json, "start", settings.Start);
        json.WriteString("timeZone", settings.TimeZone);
        json.WriteNumber("priceCap", settings.Cap);
        json.WriteNumber("priceFloor", settings.Floor);
        json.WriteNumber("horizon", settings.Horizon);
        json.WriteNumber("replanEvery", settings.ReplanEvery);
        json.WriteNumber("basePower", settings.BasePower);
        json.WriteString("currency", settings.Currency);
    }

    private static void WriteTime(Utf8JsonWriter json, string key, DateTimeOffset? time)
    {
        if (time is { } value)
        {
            json.WriteString(key, value);
        }
        else
        {
            json.WriteNull(key);
        }
    }
}
