using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Formats.Tests.Results;

public class PlanJsonTests
{
    private static readonly AgentPlan Pump = new()
    {
        Id = "pump",
        Kind = "thermal",
        Power = [-2, -0.0],
        Price = [7, 9],
        Reason = [Reason.HeatingAhead, Reason.Coasting],
        Temperature = [22, 20.5],
    };

    private static readonly GridRound Uncongested = new(
        4,
        [new BusResult("a", 4, Price: 9, Imbalance: 0), new BusResult("=b", 4, Price: 9, Imbalance: 0)],
        [GridResults.Full with { Flow = 1, ShadowPrice = 0 }, GridResults.Grid.Lines[1]]);

    private static readonly Plan Plan = new()
    {
        From = 3,
        Rounds = [new RoundSummary { Round = 3, Price = 7 }, new RoundSummary { Round = 4, Price = 9, Status = RoundStatus.Shortage }],
        Agents = [Pump],
        Grid = [GridResults.Grid, Uncongested],
    };

    [Fact]
    public async Task A_plan_stands_in_its_round_with_a_list_for_each_figure()
    {
        using var output = new MemoryStream();
        using var document = new ResultDocument(output, new MarketSettings());
        await document.AddWithPlan(GridResults.Round, agents: [], GridResults.Grid, stream => PlanJson.WriteAsync(Plan, stream));
        document.Add(new RoundSummary { Round = 4 }, agents: null);
        document.Finish([], new Settlement());

        var rounds = JsonElement.Parse(output.ToArray()).GetProperty("rounds");
        var plan = rounds[0].GetProperty("plan");
        Assert.Equal((3, 5), (plan.GetProperty("from").GetInt32(), plan.GetProperty("until").GetInt32()));
        Assert.StartsWith(
            """{"round":[3,4],"status":["balanced","shortage"],"price":[7,9],""", plan.GetProperty("market").GetRawText());
        Assert.Equal(
            """{"pump":{"power":[-2,0],"price":[7,9],"reason":["heating-ahead","coasting"],"temperature":[22,20.5]}}""",
            plan.GetProperty("agents").GetRawText());
        Assert.Equal("""{"price":[7,9],"imbalance":[-1,0]}""", plan.GetProperty("buses").GetProperty("a").GetRawText());
        Assert.Equal("""{"flow":[-4,1],"shadowPrice":[5,0]}""", plan.GetProperty("lines").GetProperty("north").GetRawText());
        Assert.Equivalent(Pump, PlanJson.ReadAgent(plan, "pump", "thermal"), strict: true);
        Assert.Null(PlanJson.ReadAgent(plan, "ghost", "thermal"));
        Assert.False(rounds[1].TryGetProperty("plan", out _));
    }

    [Fact]
    public async Task A_large_plan_goes_out_in_small_pieces()
    {
        using var output = new Pieces();

        await PlanJson.WriteAsync(
            Plan with { Agents = [.. Enumerable.Range(0, 10_000).Select(index => Pump with { Id = $"p{index}" })] }, output);

        Assert.InRange(output.Largest, 1, 70_000);
        Assert.Equal(10_000, JsonElement.Parse(output.ToArray()).GetProperty("agents").GetPropertyCount());
    }

    private sealed class Pieces : MemoryStream
    {
        public int Largest { get; private set; }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            Largest = Math.Max(Largest, buffer.Length);
            return base.WriteAsync(buffer, cancellationToken);
        }
    }
}
