using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Formats.Tests.Results;

public class ResultJsonTests
{
    private static readonly RoundSummary Round = new()
    {
        Round = 3,
        Time = new DateTimeOffset(2026, 6, 21, 3, 0, 0, TimeSpan.FromHours(2)),
        Status = RoundStatus.Shortage,
        Price = 0.1 + 0.2,
        Generation = 4,
        Demand = 5,
        Cost = 6,
        Utility = 8,
        Islands = 2,
        TreeDiameter = 10,
        TreeDiameterBound = 9,
        Sweeps = 11,
        Messages = 12_000_000_000,
        TreeMessages = 13,
        Milliseconds = 14.5,
        AgentCount = 15,
        Shortage = 16,
        Surplus = 17,
        Curtailed = 18,
        Stored = 19,
        Kinds = [new KindTotal("battery", 20, 21)],
        LargestIslands = [new IslandSummary("b", 22, RoundStatus.Surplus, 23, 24)],
        Convergence = new Convergence(25, 26, 27, 28),
    };

    private static readonly SetPoint[] Agents =
    [
        new()
        {
            Id = "b \"ü\"",
            Kind = "battery",
            Round = 3,
            Power = -1,
            Price = 2,
            Reason = Reason.Full,
            Stored = 0,
            Temperature = -7,
        },
        new() { Id = "g", Kind = "generator", Round = 3, Power = 1, Price = 2, Reason = Reason.RampUp, Cost = 3, Utility = 4, Curtailed = 5, Needed = 6 },
    ];

    private static readonly Settlement Accounts = new()
    {
        From = 1,
        Until = 4,
        Accounts = [new Account { Id = "shortage", Kind = "generator", Energy = 1, Payment = 9, Cost = 3, Utility = 4, Curtailed = 5 }],
        Shortage = new ImbalanceLine(6, 7),
        Surplus = new ImbalanceLine(-8, 9),
        Totals = new MarketTotals
        {
            Import = 1,
            Export = 2,
            Consumption = 30,
            PeakDemand = 4,
            PeakImport = 5,
            PeakExport = 6,
            Curtailed = 7,
            Unserved = 8,
        },
    };

    [Fact]
    public void Everything_in_a_result_reads_back()
    {
        var result = Document(document => document.Add(Round, Agents));
        var round = ResultJson.ReadRound(result.GetProperty("rounds")[0]);
        Assert.Equivalent(Round, round.Summary, strict: true);
        Assert.Equal(Agents, round.Agents);
        Assert.Equal([new Link("g", "b")], ResultJson.ReadTree(result.GetProperty("tree")));
        Assert.Equivalent(
            Accounts, ResultJson.ReadSettlement(result.GetProperty("settlement"), result.GetProperty("totals")), strict: true);
    }

    [Fact]
    public void A_round_with_a_plan_and_lines_reads_back()
    {
        var written = Document(document => document.Add(GridResults.Round, Agents, GridResults.Grid)).GetProperty("rounds")[0];
        var round = ResultJson.ReadRound(written);
        Assert.Equivalent(GridResults.Round, round.Summary, strict: true);
        Assert.Equal(GridResults.Grid.Buses, round.Grid.Buses);
        Assert.Equal(GridResults.Grid.Lines, round.Grid.Lines);
        Assert.Equal("12 3", Values(written, "iterations", "plannedIn"));
        Assert.Equal("7 -1", Values(written.GetProperty("buses").GetProperty("a"), "price", "imbalance"));
        Assert.Equal("-4 5 1", Values(written.GetProperty("lines").GetProperty("north"), "flow", "shadowPrice", "loading"));
    }

    [Fact]
    public void What_the_lines_earn_is_in_the_totals_and_leaves_the_settlement_to_the_agents()
    {
        var result = Document(_ => { }, Accounts with { Congestion = 20 });
        Assert.Equal("20", Values(result.GetProperty("totals"), "congestion"));
        Assert.Single(result.GetProperty("settlement").EnumerateObject());
        Assert.Equal(20, ResultJson.ReadSettlement(result.GetProperty("settlement"), result.GetProperty("totals")).Congestion);
    }

    [Fact]
    public void The_published_names_are_kept()
    {
        var result = Document(document =>
        {
            document.Add(Round, Agents);
            document.Add(Round, agents: null);
        });
        var round = result.GetProperty("rounds")[0];
        string[] names =
        [
            "round", "status", "price", "generation", "demand", "imbalance", "cost",
            "utility", "welfare", "islands", "treeDiameter", "sweeps", "messages", "milliseconds",
        ];
        Assert.Equal("1 street MW exact", Values(result, "format", "name", "unit", "method"));
        Assert.Equal("3 shortage 0.30000000000000004 4 5 -1 6 8 2 2 10 11 12000000000 14.5", Values(round, names));
        Assert.Equal(
            "-1 2 0 full", Values(round.GetProperty("agents").GetProperty(Agents[0].Id), "power", "price", "stored", "reason"));
        Assert.Equal(
            "1 9 10", Values(result.GetProperty("settlement").EnumerateObject().Single().Value, "energy", "payment", "surplus"));
        Assert.False(result.GetProperty("rounds")[1].TryGetProperty("agents", out _));
    }

    [Fact]
    public void Negative_zero_is_zero_and_what_is_not_finite_is_null()
    {
        var round = Document(document => document.Add(Round with { Price = -0.0, Cost = double.PositiveInfinity }, agents: null)).GetProperty("rounds")[0];
        Assert.Equal("0", round.GetProperty("price").GetRawText());
        Assert.Equal("null", round.GetProperty("cost").GetRawText());
        Assert.True(double.IsNaN(ResultJson.ReadRound(round).Summary.Cost));
    }

    [Fact]
    public void A_large_round_goes_out_while_it_is_being_written()
    {
        using var output = new MemoryStream();
        using var document = new ResultDocument(output, new MarketSettings());
        var lengths = new List<long>();
        document.Add(Round, Enumerable.Range(0, 20_000).Select(index =>
        {
            lengths.Add(output.Length);
            return Agents[1] with { Id = $"g{index}" };
        }));
        document.Finish([], Accounts);
        Assert.InRange(output.Length - lengths[^1], 0, 70_000);
        Assert.Equal(20_000, JsonElement.Parse(output.ToArray()).GetProperty("rounds")[0].GetProperty("agents").GetPropertyCount());
    }

    private static string Values(JsonElement owner, params string[] names) =>
        string.Join(' ', names.Select(name => owner.GetProperty(name)));

    private static JsonElement Document(Action<ResultDocument> addRounds, Settlement? settlement = null)
    {
        using var output = new MemoryStream();
        using var document = new ResultDocument(output, new MarketSettings { Name = "street", Unit = PowerUnit.Megawatt });
        addRounds(document);
        document.Finish([new Link("g", "b")], settlement ?? Accounts);
        return JsonElement.Parse(output.ToArray());
    }
}
