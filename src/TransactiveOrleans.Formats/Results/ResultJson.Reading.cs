using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Results;

// Reads back what a server wrote. Keys that a newer server adds are passed over.
public static partial class ResultJson
{
    /// <summary>Reads a round. Its set points are empty where it has no <c>agents</c>.</summary>
    public static RoundResult ReadRound(JsonElement round)
    {
        var summary = ReadSummary(round);
        return new RoundResult(
            summary,
            round.TryGetProperty("agents", out var agents) ? [.. agents.EnumerateObject().Select(agent => ReadSetPoint(agent.Value, agent.Name, summary.Round))] : []);
    }

    public static Link[] ReadTree(JsonElement tree) => [.. tree.EnumerateArray().Select(link => new Link(link[0].GetString()!, link[1].GetString()!))];

    /// <summary>Reads what <see cref="WriteAccounts"/> and <see cref="WriteTotals"/> wrote.</summary>
    public static Settlement ReadSettlement(JsonElement accounts, JsonElement totals) => new()
    {
        From = totals.GetProperty("from").GetInt32(),
        Until = totals.GetProperty("until").GetInt32(),
        Accounts = [.. accounts.EnumerateObject().Select(account => ReadAccount(account.Value, account.Name))],
        Shortage = ReadImbalance(totals.GetProperty("shortage")),
        Surplus = ReadImbalance(totals.GetProperty("surplus")),
        Totals = new MarketTotals
        {
            Consumption = Number(totals, "consumption"),
            Import = Number(totals, "import"),
            Export = Number(totals, "export"),
            PeakDemand = Number(totals, "peakDemand"),
            PeakImport = Number(totals, "peakImport"),
            PeakExport = Number(totals, "peakExport"),
            Curtailed = Number(totals, "curtailed"),
            Unserved = Number(totals, "unserved"),
        },
    };

    private static RoundSummary ReadSummary(JsonElement round) => new()
    {
        Round = round.GetProperty("round").GetInt32(),
        Time = round.TryGetProperty("time", out var time) ? time.GetDateTimeOffset() : null,
        Status = Choice<RoundStatus>(round, "status"),
        Price = Number(round, "price"),
        Generation = Number(round, "generation"),
        Demand = Number(round, "demand"),
        Shortage = Number(round, "shortage"),
        Surplus = Number(round, "surplus"),
        Curtailed = Number(round, "curtailed"),
        Stored = Number(round, "stored"),
        Cost = Number(round, "cost"),
        Utility = Number(round, "utility"),
        AgentCount = round.GetProperty("agentCount").GetInt32(),
        Islands = round.GetProperty("islands").GetInt32(),
        TreeDiameter = round.GetProperty("treeDiameter").GetInt32(),
        TreeDiameterBound = round.GetProperty("treeDiameterBound").GetInt32(),
        Sweeps = round.GetProperty("sweeps").GetInt32(),
        Messages = round.GetProperty("messages").GetInt64(),
        TreeMessages = round.GetProperty("treeMessages").GetInt64(),
        Milliseconds = Number(round, "milliseconds"),
        Kinds = [.. round.GetProperty("kinds").EnumerateObject().Select(kind => new KindTotal(kind.Name, Number(kind.Value, "supply"), Number(kind.Value, "demand")))],
        LargestIslands = [.. round.GetProperty("largestIslands").EnumerateArray().Select(ReadIsland)],
        Convergence = round.TryGetProperty("convergence", out var convergence)
            ? new Convergence(NumberIfAny(convergence, "distance"), Number(convergence, "limitBreach"), Number(convergence, "rampBreach"), convergence.GetProperty("messages").GetInt64())
            : null,
    };

    private static IslandSummary ReadIsland(JsonElement island) => new(
        island.GetProperty("centre").GetString()!,
        island.GetProperty("agentCount").GetInt32(),
        Choice<RoundStatus>(island, "status"),
        Number(island, "price"),
        Number(island, "imbalance"));

    private static SetPoint ReadSetPoint(JsonElement agent, string id, int round) => new()
    {
        Id = id,
        Kind = agent.GetProperty("kind").GetString()!,
        Round = round,
        Power = Number(agent, "power"),
        Price = Number(agent, "price"),
        Reason = Choice<Reason>(agent, "reason"),
        Cost = Number(agent, "cost"),
        Utility = Number(agent, "utility"),
        Curtailed = Number(agent, "curtailed"),
        Stored = NumberIfAny(agent, "stored"),
        Needed = NumberIfAny(agent, "needed"),
    };

    private static Account ReadAccount(JsonElement account, string id) => new()
    {
        Id = id,
        Kind = account.GetProperty("kind").GetString()!,
        Energy = Number(account, "energy"),
        Payment = Number(account, "payment"),
        Cost = Number(account, "cost"),
        Utility = Number(account, "utility"),
        Curtailed = Number(account, "curtailed"),
    };

    private static ImbalanceLine ReadImbalance(JsonElement line) => new(Number(line, "energy"), Number(line, "payment"));

    private static T Choice<T>(JsonElement owner, string key)
        where T : struct, Enum
    {
        var text = owner.GetProperty(key).GetString()!;
        return Spelling.TryRead<T>(text, out var choice) ? choice : throw new JsonException($"The {key} '{text}' is not known to this version.");
    }

    private static double Number(JsonElement owner, string key) => NumberIfAny(owner, key) ?? 0;

    private static double? NumberIfAny(JsonElement owner, string key) =>
        !owner.TryGetProperty(key, out var value) ? null : value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();
}
