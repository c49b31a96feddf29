using System.Text.Json;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Results;

/// <summary>The owners' bills and savings in JSON: <c>owners</c>, by name, and <c>savings</c>, for all of them together.</summary>
public static class SavingsJson
{
    private const OutputType Whole = OutputType.WholeNumber;

    public static Output<OwnerBill>[] Owner { get; } =
    [
        new("bill", "What it pays, less its refund.", owner => owner.Bill),
        new("billAlone", "What it would pay with no market. Left out where there is no baseline.", owner => owner.BillAlone),
        new("saving", "billAlone − bill + costSaved + utilityGained + storedValueGained.", owner => owner.Saving),
        new("paid", "What it pays at the market's prices.", owner => owner.Paid),
        new("refund", "Its share of what is left once the grids are paid at their own prices.", owner => owner.Refund),
        new("costSaved", "How much lower its own costs are than alone.", owner => owner.CostSaved),
        new("utilityGained", "How much more utility it has than alone.", owner => owner.UtilityGained),
        new(
            "storedValueGained",
            "How much more the energy that it holds at the end is worth than alone.",
            owner => owner.StoredValueGained),
    ];

    public static Output<BilledAgent>[] Agent { get; } =
    [
        new("kind", "The kind of agent.", agent => agent.Kind),
        new("energy", "Positive for supplying.", agent => agent.Energy),
        new("payment", "Positive for being paid.", agent => agent.Payment),
    ];

    public static Output<SavingsReport>[] Summary { get; } =
    [
        new("from", "The first round.", report => report.From) { Type = Whole },
        new("until", "The round after the last.", report => report.Until) { Type = Whole },
        new("saving", "The sum of the owners' savings. Left out where there is no baseline.", report => report.Saving),
        new("refund", "The sum of the owners' refunds.", report => report.Refund),
        new("gridPayment", "What the settlement pays the grids, at the market's prices.", report => report.GridPayment),
    ];

    public static Output<Supply>[] Supply { get; } =
    [
        new("gridCost", "What the grids charge at their own prices, which is the sum of the bills.", supply => supply.GridCost),
        new("consumption", "Energy drawn by all but grids and batteries.", supply => supply.Totals.Consumption),
        new("import", "Energy bought from the wider grid. Alone, the sum of the owners' meters.", supply => supply.Totals.Import),
        new("export", "Energy sold to the wider grid. Alone, the sum of the owners' meters.", supply => supply.Totals.Export),
        new("peakDemand", "The most drawn in a round by all but grids and batteries.", supply => supply.Totals.PeakDemand),
        new("peakImport", "The greatest net import of all owners together.", supply => supply.Totals.PeakImport),
        new("peakExport", "The greatest net export of all owners together.", supply => supply.Totals.PeakExport),
        new(
            "selfSufficiency",
            "The share of consumption that was neither imported nor unserved.",
            supply => supply.Totals.SelfSufficiency),
        new("curtailed", "Energy left unused by generators whose max follows a profile.", supply => supply.Totals.Curtailed),
        new("unserved", "Energy that was wanted and not supplied.", supply => supply.Totals.Unserved),
    ];

    public static Output<Overload>[] Overload { get; } =
    [
        new("kind", "grid or line; or bus, for one that is cut off from every grid.", overload => overload.Kind),
        new("id", "Of that grid, line or bus.", overload => overload.Id),
        new("rounds", "In how many rounds the baseline breaks its limit.", overload => overload.Rounds) { Type = Whole },
        new("firstRound", "The first of them.", overload => overload.FirstRound) { Type = Whole },
    ];

    public static void Write(Utf8JsonWriter writer, SavingsReport report)
    {
        writer.WriteStartObject();
        writer.WritePropertyName("owners");
        WriteOwners(writer, report.Owners);
        writer.WritePropertyName("savings");
        WriteSummary(writer, report);
        writer.WriteEndObject();
    }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static SavingsReport Read(JsonElement json)
    {
        var summary = json.GetProperty("savings");
        return new SavingsReport
        {
            From = summary.GetProperty("from").GetInt32(),
            Until = summary.GetProperty("until").GetInt32(),
            Owners = [.. json.GetProperty("owners").EnumerateObject().Select(owner => ReadOwner(owner.Name, owner.Value))],
            Market = ReadSupply(summary.GetProperty("market")),
            Alone = summary.TryGetProperty("alone", out var alone) ? ReadSupply(alone) : null,
            GridPayment = Number(summary, "gridPayment"),
            Overloads = [.. summary.GetProperty("overloads").EnumerateArray().Select(ReadOverload)],
            Notices = [.. summary.GetProperty("notices").EnumerateArray().Select(notice => notice.GetString()!)],
        };
    }

    internal static void WriteOwners(Utf8JsonWriter writer, IEnumerable<OwnerBill> owners)
    {
        writer.WriteStartObject();
        foreach (var owner in owners)
        {
            writer.WriteStartObject(owner.Name);
            Owner.WriteProperties(writer, owner);
            writer.WriteStartObject("agents");
            Array.ForEach(owner.Agents, agent => Agent.WriteObject(writer, agent, agent.Id));
            writer.WriteEndObject();
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    internal static void WriteSummary(Utf8JsonWriter writer, SavingsReport report)
    {
        writer.WriteStartObject();
        Summary.WriteProperties(writer, report);
        Supply.WriteObject(writer, report.Market, "market");
        if (report.Alone is { } alone)
        {
            Supply.WriteObject(writer, alone, "alone");
        }

        writer.WriteStartArray("overloads");
        Array.ForEach(report.Overloads, overload => Overload.WriteObject(writer, overload));
        writer.WriteEndArray();
        writer.WriteStartArray("notices");
        Array.ForEach(report.Notices, writer.WriteStringValue);
        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static double Number(JsonElement json, string key) =>
        json.GetProperty(key) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : double.NaN;

    private static string Text(JsonElement json, string key) => json.GetProperty(key).GetString()!;

    private static OwnerBill ReadOwner(string name, JsonElement json) => new()
    {
        Name = name,
        Agents = [.. json.GetProperty("agents").EnumerateObject().Select(agent => ReadAgent(agent.Name, agent.Value))],
        Paid = Number(json, "paid"),
        Refund = Number(json, "refund"),
        BillAlone = json.TryGetProperty("billAlone", out _) ? Number(json, "billAlone") : null,
        CostSaved = Number(json, "costSaved"),
        UtilityGained = Number(json, "utilityGained"),
        StoredValueGained = Number(json, "storedValueGained"),
    };

    private static BilledAgent ReadAgent(string id, JsonElement json) =>
        new(id, Text(json, "kind"), Number(json, "energy"), Number(json, "payment"));

    private static Overload ReadOverload(JsonElement json) =>
        new(Text(json, "kind"), Text(json, "id"), (int)Number(json, "rounds"), (int)Number(json, "firstRound"));

    private static Supply ReadSupply(JsonElement json) => new()
    {
        GridCost = Number(json, "gridCost"),
        Totals = new MarketTotals
        {
            Consumption = Number(json, "consumption"),
            Import = Number(json, "import"),
            Export = Number(json, "export"),
            PeakDemand = Number(json, "peakDemand"),
            PeakImport = Number(json, "peakImport"),
            PeakExport = Number(json, "peakExport"),
            Curtailed = Number(json, "curtailed"),
            Unserved = Number(json, "unserved"),
        },
    };
}
