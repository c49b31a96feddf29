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
        var agents = ReadById(round, "agents", (agent, id) => ReadSetPoint(agent, id, summary.Round));
        var buses = ReadById(round, "buses", (bus, id) =>
            new BusResult(id, summary.Round, Number(bus, "price"), Number(bus, "imbalance")));
        var lines = ReadById(round, "lines", (line, id) => ReadLine(line, id, summary.Round));
        return new RoundResult(summary, agents ?? [])
        {
            Grid = buses is null ? null : new GridRound(summary.Round, buses, lines ?? []),
        };
    }

    public static Link[] ReadTree(JsonElement tree) =>
        [.. tree.EnumerateArray().Select(link => new Link(link[0].GetString()!, link[1].GetString()!))];

    /// <summary>Reads what <see cref="WriteAccounts"/> and <see cref="WriteTotals"/> wrote.</summary>
    public static Settlement ReadSettlement(JsonElement accounts, JsonElement totals) => new()
    {
        From = totals.GetProperty("from").GetInt32(),
        Until = totals.GetProperty("until").GetInt32(),
        Accounts = [.. accounts.EnumerateObject().Select(account => ReadAccount(account.Value, account.Name))],
        Shortage = ReadImbalance(totals.GetProperty("shortage")),
        Surplus = ReadImbalance(totals.GetProperty("surplus")),
        Congestion = NumberIfAny(totals, "congestion"),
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

    internal static double Number(JsonElement value) => value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();

    internal static T Choice<T>(JsonElement value)
        where T : struct, Enum =>
        Spelling.TryRead<T>(value.GetString()!, out var choice) ? choice
            : throw new JsonException($"'{value}' is not known to this version.");

    private static T[]? ReadById<T>(JsonElement owner, string key, Func<JsonElement, string, T> read) =>
        owner.TryGetProperty(key, out var all) ? [.. all.EnumerateObject().Select(entry => read(entry.Value, entry.Name))] : null;

    private static RoundSummary ReadSummary(JsonElement round) => new()
    {
        Round = round.GetProperty("round").GetInt32(),
        Time = round.TryGetProperty("time", out var time) ? time.GetDateTimeOffset() : null,
        Status = Choice<RoundStatus>(round.GetProperty("status")),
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
        Iterations = (int)Number(round, "iterations"),
        PlannedIn = (int?)NumberIfAny(round, "plannedIn"),
        Grid = round.TryGetProperty("grid", out var grid) ? ReadGrid(grid, round.GetProperty("round").GetInt32()) : null,
        Kinds = ReadById(round, "kinds", (kind, name) => new KindTotal(name, Number(kind, "supply"), Number(kind, "demand"))) ?? [],
        LargestIslands = [.. round.GetProperty("largestIslands").EnumerateArray().Select(ReadIsland)],
        Convergence = round.TryGetProperty("convergence", out var convergence)
            ? new Convergence(
                NumberIfAny(convergence, "distance"),
                Number(convergence, "limitBreach"),
                Number(convergence, "rampBreach"),
                convergence.GetProperty("messages").GetInt64())
            : null,
    };

    private static GridSummary ReadGrid(JsonElement grid, int round) => new()
    {
        LowestPrice = Number(grid, "lowestPrice"),
        HighestPrice = Number(grid, "highestPrice"),
        Congestion = Number(grid, "congestion"),
        BindingCount = grid.GetProperty("bindingCount").GetInt32(),
        Binding = [.. grid.GetProperty("binding").EnumerateArray().Select(line => ReadBinding(line, round))],
    };

    private static BindingLine ReadBinding(JsonElement line, int round) =>
        new(ReadLine(line, line.GetProperty("id").GetString()!, round), Number(line, "priceFrom"), Number(line, "priceTo"));

    private static LineResult ReadLine(JsonElement line, string id, int round) => new()
    {
        Id = id,
        From = line.GetProperty("from").GetString()!,
        To = line.GetProperty("to").GetString()!,
        Round = round,
        Flow = Number(line, "flow"),
        ShadowPrice = Number(line, "shadowPrice"),
        Limit = NumberIfAny(line, "limit"),
        ReverseLimit = NumberIfAny(line, "reverseLimit"),
        Tripped = line.TryGetProperty("tripped", out var tripped) && tripped.GetBoolean(),
    };

    private static IslandSummary ReadIsland(JsonElement island) => new(
        island.GetProperty("centre").GetString()!,
        island.GetProperty("agentCount").GetInt32(),
        Choice<RoundStatus>(island.GetProperty("status")),
        Number(island, "price"),
        Number(island, "imbalance"));

    private static SetPoint ReadSetPoint(JsonElement agent, string id, int round) => new()
    {
        Id = id,
        Kind = agent.GetProperty("kind").GetString()!,
        Round = round,
        Power = Number(agent, "power"),
        Price = Number(agent, "price"),
        Reason = Choice<Reason>(agent.GetProperty("reason")),
        Cost = Number(agent, "cost"),
        Utility = Number(agent, "utility"),
        Curtailed = Number(agent, "curtailed"),
        Stored = NumberIfAny(agent, "stored"),
        Needed = NumberIfAny(agent, "needed"),
        Temperature = NumberIfAny(agent, "temperature"),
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

    private static double Number(JsonElement owner, string key) => NumberIfAny(owner, key) ?? 0;

    private static double? NumberIfAny(JsonElement owner, string key) =>
        owner.TryGetProperty(key, out var value) ? Number(value) : null;
}
