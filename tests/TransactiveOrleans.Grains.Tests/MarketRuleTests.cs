using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class SweepRuleTests(SharedSilo silo) : MarketRuleTests(silo, Consensus.Sweep);

public sealed class FiniteTimeRuleTests(SharedSilo silo) : MarketRuleTests(silo, Consensus.FiniteTime);

public abstract class MarketRuleTests(SharedSilo silo, Consensus consensus)
{
    [Fact]
    public async Task Marginal_cost_meets_marginal_utility()
    {
        // 10 + 0.2·P = 50 − 0.6·(P − 20) at P = 65.
        var round = await First(Seller("plant", 100, 10, 0.1), Buyer("works", 60, 50, -0.3) with { BaseLoad = 20 });

        Assert.Equal(23, round.Summary.Price, 1e-12);
        Assert.Equal(65, round.Power("plant"), 1e-12);
        Assert.Equal(-65, round.Power("works"), 1e-12);
        Assert.Equal(650 + 422.5, round.Summary.Cost, 1e-9);
        Assert.Equal(2250 - 607.5, round.Summary.Utility, 1e-9);
        Assert.All(round.Agents, agent => Assert.Equal(Reason.Margin, agent.Reason));
    }

    [Fact]
    public async Task Tied_agents_share_in_proportion_even_where_rounding_parts_their_prices()
    {
        var byPoints = new Generator("c") { Max = 3, Cost = new PiecewiseCurve([new(0, 0), new(3, 0.3)]) };
        var round = await First(Seller("a", 1, 0.1), Load("town", 3), Seller("b", 2, 0.1), byPoints);

        Assert.Equal(0.1, round.Summary.Price);
        Assert.Equal([0.5, -3, 1, 1.5], round.Agents.Select(agent => Math.Round(agent.Power, 12)));
    }

    [Fact]
    public async Task A_near_tie_is_no_tie()
    {
        var round = await First(Seller("dearer", 100, 20.00000001), Seller("cheaper", 100, 20), Load("town", 150));

        Assert.Equal(20.00000001, round.Summary.Price);
        Assert.Equal(100, round.Power("cheaper"));
    }

    [Theory]
    [InlineData(20, 40, 20)]
    [InlineData(-40, -20, -20)]
    [InlineData(-5, 5, 0)]
    public async Task Of_a_range_of_prices_the_one_nearest_zero_is_taken(double cost, double worth, double price)
    {
        var round = await First(Seller("a", 10, cost), Buyer("b", 10, worth));

        Assert.Equal(price, round.Summary.Price);
        Assert.Equal(10, round.Power("a"), 1e-12);
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1e-11, 10)]
    [InlineData(1e-8, 1000)]
    public async Task A_residue_does_not_move_the_price_but_a_real_lack_does(double lack, double price)
    {
        var round = await First(Seller("a", 0.3, 10), Seller("backstop", 5, 1000), Buyer("x", 0.1, 2000), Buyer("y", 0.2 + lack, 2000));

        Assert.Equal(price, round.Summary.Price);
    }

    [Fact]
    public async Task A_residue_at_the_top_of_a_slope_leaves_the_price_there()
    {
        var round = await First(Seller("a", 0.3, 10, 5), Seller("backstop", 5, 1000), Load("x", 0.1), Load("y", 0.2));

        Assert.Equal(13, round.Summary.Price, 1e-9);
    }

    [Fact]
    public async Task A_tiny_agent_sets_the_price_between_giants()
    {
        var round = await First(Seller("plant", 4e5, 5), Load("city", 4e5 + 5e-4), Seller("tiny", 1e-3, 25, 2000));

        Assert.Equal(27, round.Summary.Price, 1e-5);
    }

    [Fact]
    public async Task A_vast_limit_costs_no_digits()
    {
        var grid = new GridConnection("grid") { MaxImport = 1e12, MaxExport = 1e12, ImportPrice = 30, ExportPrice = 5 };
        var round = await First(grid, Seller("roof", 5.123, 0), Load("home", 1.001));

        Assert.Equal(5, round.Summary.Price);
        Assert.Equal(-4.122, round.Power("grid"), 1e-12);
    }

    [Fact]
    public async Task In_shortage_everyone_does_all_they_can_at_the_cap()
    {
        var round = await First(Seller("a", 100, 10_000), Buyer("town", 10, 500) with { BaseLoad = 120 });

        Assert.Equal(
            (RoundStatus.Shortage, 10_000, -20, 20),
            (round.Summary.Status, round.Summary.Price, round.Summary.Imbalance, round.Summary.Shortage));
        Assert.Equal((Reason.Maximum, Reason.Minimum), (round.Of("a").Reason, round.Of("town").Reason));
    }

    [Fact]
    public async Task In_surplus_everyone_does_all_they_can_at_the_floor()
    {
        var round = await First(Seller("a", 100, 20) with { Min = 80 }, Buyer("town", 10, -10_000) with { BaseLoad = 50 });

        Assert.Equal(
            (RoundStatus.Surplus, -10_000, 20, 20),
            (round.Summary.Status, round.Summary.Price, round.Summary.Imbalance, round.Summary.Surplus));
    }

    [Theory]
    [InlineData(10_000)]
    [InlineData(-10_000)]
    [InlineData(0)]
    [InlineData(1e-7)]
    public async Task An_agent_may_set_the_price_at_the_cap_the_floor_or_zero(double cost)
    {
        var rounds = await Run(Market(Seller("a", 100, cost), Load("town", 40)).Over(2));

        Assert.All(rounds, round =>
            Assert.Equal((RoundStatus.Balanced, cost, 40), (round.Summary.Status, round.Summary.Price, round.Power("a"))));
    }

    [Fact]
    public async Task A_dent_from_rounding_offers_the_cheaper_piece_first()
    {
        var dented = new Generator("a") { Max = 20, Cost = new PiecewiseCurve([new(0, 0), new(10, 300.1), new(20, 600.1)]) };
        var rounds = await Run(Market(dented, Load("town", 5)).Over(2, Set(1, "town", "baseLoad", 15)));

        Assert.Equal([30, 30.01], rounds.Select(round => round.Summary.Price));
    }

    [Fact]
    public async Task Ramps_hold_an_agent_from_its_second_round_and_a_changed_limit_wins()
    {
        var joiner = Seller("b", 100, 10) with { Min = 50, RampUp = 10, RampDown = 10 };
        var rounds = await Run(Market(Seller("a", 200, 30), Load("town", 60)).Over(
            4,
            new AddEvent(0, joiner),
            Set(1, "town", "baseLoad", 120),
            Set(3, "b", "min", 0),
            Set(3, "b", "max", 20)));

        Assert.Equal([60, 70, 80, 20], rounds.Select(round => Math.Round(round.Power("b"), 9)));
        Assert.Equal([Reason.Margin, Reason.RampUp, Reason.RampUp, Reason.Maximum], rounds.Select(round => round.Of("b").Reason));
    }

    [Fact]
    public async Task A_consumers_ramp_holds_its_flexible_load_and_not_its_base_load()
    {
        var works = Buyer("works", 50, 100) with { Initial = 0, RampUp = 5 };
        var rounds = await Run(Market(Seller("a", 200, 30), works).Over(2, Set(1, "works", "baseLoad", 100)));

        Assert.Equal([-5, -110], rounds.Select(round => round.Power("works")));
    }

    [Fact]
    public async Task Islands_clear_apart_and_the_largest_gives_the_price_and_the_worst_the_status()
    {
        var market = Market(Seller("b", 10, 30), Load("y", 60), Seller("a", 100, 10), Load("x", 30), Load("z", 5))
            .Linked("a-x x-z x-b b-y");
        var rounds = await Run(market.Over(3, new UnlinkEvent(1, new Link("x", "b")), new LinkEvent(2, new Link("a", "y"))));

        Assert.Equal([1, 2, 1], rounds.Select(round => round.Summary.Islands));
        Assert.Equal((RoundStatus.Shortage, 10, 10_000), (rounds[1].Summary.Status, rounds[1].Summary.Price, rounds[1].Of("y").Price));
        Assert.Equal(
            [(3, 0), (2, -50)],
            rounds[1].Summary.LargestIslands.Select(island => (island.AgentCount, Math.Round(island.Imbalance, 9))));
        Assert.Equal(
            rounds[0].Agents.Select(agent => agent.Power),
            rounds[2].Agents.Select(agent => agent.Power),
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public async Task A_hub_that_leaves_does_not_split_its_island()
    {
        var market = Market(Seller("hub", 50, 5), Seller("a", 100, 20), Load("x", 40), Load("y", 30)).Linked("hub-a hub-x hub-y");
        var rounds = await Run(market.Over(2, new RemoveEvent(1, "hub")));

        Assert.Equal((1, 70), (rounds[1].Summary.Islands, rounds[1].Power("a")));
        Assert.Equal(["a", "x", "y"], rounds[1].Agents.Select(agent => agent.Id));
    }

    [Fact]
    public async Task A_market_may_start_empty_and_be_emptied()
    {
        var rounds = await Run(Market().Over(3, new AddEvent(1, Seller("a", 10, 5)), new RemoveEvent(2, "a")));

        Assert.Equal([0, 1, 0], rounds.Select(round => round.Summary.AgentCount));
        Assert.All(rounds, round => Assert.Equal((RoundStatus.Balanced, 0), (round.Summary.Status, round.Summary.Price)));
    }

    private Task<RoundResult[]> Run(Scenario scenario) => silo.Run(scenario.By(Method.Exact, consensus));

    private async Task<RoundResult> First(params Agent[] agents) => (await Run(Market(agents)))[0];
}
