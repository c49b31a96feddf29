using System.Text.Json;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Formats.Scenarios;

namespace TransactiveOrleans.Web.Api;

/// <summary>A served market's buses and lines in JSON. Keep Description/schemas.json in step.</summary>
internal static class GridJson
{
    /// <summary>What an answer adds to a line, and a PUT or PATCH therefore passes over.</summary>
    public const string LastRoundKey = "lastRound";

    public static void WriteLine(Utf8JsonWriter json, Line line, LineResult? last)
    {
        json.WriteStartObject();
        LineJson.WriteProperties(json, line);
        MarketJson.WriteOrNull(json, LastRoundKey, last, ResultJson.WriteLine);
        json.WriteEndObject();
    }

    public static void WriteBus(Utf8JsonWriter json, Bus bus, int agentCount, BusResult? last)
    {
        json.WriteStartObject();
        BusJson.WriteProperties(json, bus);
        json.WriteNumber("agentCount", agentCount);
        MarketJson.WriteOrNull(json, LastRoundKey, last, ResultJson.WriteBus);
        json.WriteEndObject();
    }

    public static void WritePastLine(Utf8JsonWriter json, LineResult line) =>
        MarketJson.WritePast(json, line.Round, "line", line, ResultJson.WriteLine);

    public static void WritePastBus(Utf8JsonWriter json, BusResult bus) =>
        MarketJson.WritePast(json, bus.Round, "bus", bus, ResultJson.WriteBus);
}
