using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>What explains a round: its traced messages, and its summed curves.</summary>
public sealed class TraceTests(SharedSilo silo) : IClassFixture<SharedSilo>
{
    private static readonly Scenario Ring = Market(
        Seller("a", 50, 10, 0.1),
        Seller("b", 40, 14, 0.2),
        Buyer("c", 30, 30, -0.3),
        Load("d", 25),
        Load("e", 20),
        Buyer("f", 9, 19, -0.1))
        .Linked("a-b b-c c-d d-e e-f f-a")
        .Over(4);

    private static readonly Scenario TwoBuses = Market(
        Seller("cheap", 100, 10) with { Bus = "x" },
        Seller("dear", 100, 30) with { Bus = "y" },
        Load("town", 50) with { Bus = "y" }) with
    {
        Lines = [new Line("tie", "x", "y") { Limit = 20 }],
    };

    public static TheoryData<string> Ways => ["sweep", "finite-time", "projected", "paper", "plan", "lines"];

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task A_trace_holds_every_message_and_changes_no_set_point(string way)
    {
        var scenario = ScenarioOf(way).Over(4);
        var untraced = await (await silo.Create(scenario)).Clear(3);
        var market = await silo.Create(scenario);
        await market.Step(1);

        var trace = await market.TraceRound();

        await market.Step(1);
        Assert.Equal(untraced[1].Agents, (await market.GetRound(1)).Agents);
        Assert.Equal(untraced[2].Agents, (await market.GetRound(2)).Agents);
        var clearing = Array.FindAll(trace.Passes, pass => pass.Kind != PassKind.Tree);
        Assert.Equal(trace.Round.Sweeps, clearing.Length);
        Assert.Equal(trace.Round.Messages, clearing.Sum(pass => pass.Messages.Length));
        Assert.Equal(PassKind.Dispatch, clearing[^1].Kind);

        // The wave invites each agent from its parent, but for the far end of a link at the centre.
        var invitations = trace.Passes[0].Messages.Where(message => !message.IsReply).Select(message => (message.From, message.To));
        var belowCentre = trace.Network.Nodes.Where(node => node.Depth > 1).Select(node => (node.Parent, node.Id));
        Assert.Subset(invitations.ToHashSet(), belowCentre.ToHashSet());
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("lines")]
    public async Task A_traced_plan_closes_in_on_the_price_and_on_balance(string way)
    {
        var market = await silo.Create(ScenarioOf(way));

        var trace = await market.TraceRound();

        var prices = (await market.GetRound(0)).Agents.Select(agent => agent.Price).ToArray();
        var last = trace.Passes.Last(pass => pass.Kind == PassKind.Iteration);
        Assert.Equal(prices.Min(), last.Low.Value, 1e-3);
        Assert.Equal(prices.Max(), last.High.Value, 1e-3);
        Assert.Equal(0, last.Imbalance.Value, 1e-4);
    }

    [Fact]
    public async Task A_traced_reply_carries_its_subtree_s_power_after_its_children_s()
    {
        var trace = await (await silo.Create(Ring)).TraceRound();

        var searches = Array.FindAll(trace.Passes, pass => pass.Kind == PassKind.Prices);
        Assert.All(searches, pass => Assert.InRange(trace.Round.Price, pass.Low.Value, pass.High.Value));
        var replies = searches[0].Messages.Where(message => message.IsReply).ToArray();
        Assert.All(replies, reply => Assert.DoesNotContain(replies, below => below.To == reply.From && below.Beat >= reply.Beat));
        var fromLoad = replies.Single(reply => reply.From == "d");
        Assert.Equal(-25 + replies.Where(reply => reply.To == "d").Sum(reply => reply.Power.Value), fromLoad.Power.Value, 1e-9);
    }

    [Fact]
    public async Task A_market_past_the_limit_is_not_traced_and_stays_where_it_is()
    {
        var market =
            await silo.Create(Market([.. Enumerable.Range(0, RoundTrace.MostAgents + 1).Select(i => (Agent)Load($"d{i}", 1))]));

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(market.TraceRound);

        Assert.Contains("at most 500", refusal.Message);
        Assert.Equal(0, (await market.GetState()).NextRound);
    }

    [Fact, Long]
    public async Task Passes_beyond_the_limit_on_messages_keep_their_prices()
    {
        Agent[] agents = [Seller("g", 500, 10, 0.1), .. Enumerable.Range(0, 179).Select(i => Load($"d{i}", 1))];
        var chain = string.Join(' ', agents.Zip(agents.Skip(1), (a, b) => $"{a.Id}-{b.Id}"));
        var market = await silo.Create(Market(agents).Linked(chain).By(Method.Exact, Consensus.FiniteTime));

        var trace = await market.TraceRound();

        Assert.InRange(trace.Passes.Sum(pass => pass.Messages?.Length ?? 0), 1, RoundTrace.MostMessages);
        Assert.Contains(trace.Passes, pass => pass is { Messages: null, Price: not null });
    }

    [Fact]
    public async Task A_past_round_s_curves_cross_at_its_price_also_after_a_change()
    {
        var market = await silo.Create(Ring.Over(3, Set(2, "b", "max", 1)));
        var rounds = await market.Clear(3);

        foreach (var (round, held) in new[] { (1, 1), (2, 0) })
        {
            var curves = await market.GetCurves(round);
            var atPrice = Array.IndexOf(curves.Prices, rounds[round].Summary.Price);
            Assert.Equal(rounds[round].Summary.Generation, curves.Supply[atPrice], 1e-6);
            Assert.Equal(rounds[round].Summary.Demand, curves.Demand[atPrice], 1e-6);
            Assert.Equal(held, curves.HeldAgents);
            Assert.Equal(25 + 20 + 30 + 9, curves.Demand[0]);
        }
    }

    private static Scenario ScenarioOf(string way) => way switch
    {
        "finite-time" => Ring.By(Method.Exact, Consensus.FiniteTime),
        "projected" => Ring.By(Method.Projected),
        "paper" => Ring.By(Method.Paper, Consensus.FiniteTime),
        "plan" => Ring with { Settings = Ring.Settings with { Horizon = 3 } },
        "lines" => TwoBuses,
        _ => Ring,
    };
}
