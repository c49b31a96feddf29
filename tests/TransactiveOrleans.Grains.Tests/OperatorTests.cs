using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class OperatorTests(SharedSilo silo)
{
    private static readonly Battery Store = new("store")
    {
        Capacity = 10,
        Stored = 8,
        MaxDischarge = 1,
        Efficiency = 1,
        ValueEmpty = 2,
        ValueFull = 1,
    };

    [Fact]
    public async Task A_replaced_agent_ramps_on_from_its_set_point_and_a_battery_keeps_its_charge()
    {
        var slow = Seller("slow", 100, 10) with { Initial = 0, RampUp = 10 };
        var market = await silo.Create(Market(slow, Seller("fast", 100, 30), Load("town", 90), Store));
        await market.Step(2);

        Assert.False(await market.PutAgent(slow with { RampUp = 5 }, null));
        await market.PutAgent(Store with { Stored = null, MaxDischarge = 2 }, null);
        var round = (await market.Clear(1))[0];
        Assert.Equal((25, 4), (round.Power("slow"), round.Of("store").Stored));

        await market.UpdateAgent("store", [new FieldChange("capacity", new FieldValue(3))]);
        Assert.Equal(3, ((Battery)(await market.GetAgent("store")).Agent).Stored);
    }

    [Fact]
    public async Task An_id_may_pass_to_an_agent_of_another_kind()
    {
        var market = await silo.Create(Market(Seller("a", 100, 10), Load("x", 5)));
        await market.Step(1);
        await market.PutAgent(Store with { Id = "x" }, null);

        Assert.Null((await market.GetAgent("x")).SetPoint);
        Assert.Equal(("battery", 8), ((await market.Clear(1))[0].Of("x").Kind, ((Battery)(await market.GetAgent("x")).Agent).Stored));
        Assert.Equal("consumer", (await market.GetRound(0)).Of("x").Kind);
    }

    [Fact]
    public async Task A_refused_change_names_every_problem_and_alters_nothing()
    {
        var market = await silo.Create(Market(Seller("a", 100, 10), Load("town", 5)));
        var before = await market.GetState();

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() =>
            market.PutAgent(Seller("diesel", 10, 20) with { Min = 40 }, ["a", "ghost"]));
        Assert.Equal(["min", "links"], refusal.Problems.Select(problem => problem.Field));
        await Assert.ThrowsAsync<InvalidInputException>(() => market.Link("a", "a"));
        await Assert.ThrowsAsync<InvalidInputException>(() => market.Step(0));
        await Assert.ThrowsAsync<NotFoundException>(() => market.RemoveAgent("ghost"));
        await Assert.ThrowsAsync<MarketExistsException>(() => market.Create(Market()));
        Assert.Equal(before, await market.GetState());
        Assert.Equal(2, (await market.Step(1)).AgentCount);
    }

    [Fact]
    public async Task An_event_that_no_longer_fits_is_skipped_and_logged()
    {
        var market = await silo.Create(Market(Seller("a", 100, 10), Load("x", 5), Load("y", 1)).Over(
            2, Set(1, "x", "baseLoad", 9), Set(1, "y", "baseLoad", 2)));
        await market.RemoveAgent("x");
        Assert.Single((await market.GetScenario()).Events);

        Assert.Equal(2, (await market.Step(2)).Demand);
        var log = await market.GetLog(before: null, limit: 10);
        Assert.Equal([LogAction.Updated, LogAction.Skipped, LogAction.Removed, LogAction.Created], log.Select(entry => entry.Action));
        Assert.Equal(("Consumer 'y' changed: baseLoad.", 1, true), (log[0].Text, log[0].Round, log[0].Scripted));
    }

    [Fact]
    public async Task The_scenario_of_a_market_as_it_stands_carries_on_from_there()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var daily = new Deferrable("daily") { Energy = 3, Max = 2, From = 2, Until = 6, Every = 5, Value = 28 };
            var scenario = new RandomMarket(seed).WithChurn(new RandomMarket(seed).Scenario(agents: 25, rounds: 16));
            var market = await silo.Create(
                scenario with { Agents = [.. scenario.Agents, daily], Links = [.. scenario.Links, new("a0", "daily")] });
            await market.Step(1 + seed);

            var continued = await silo.Run(await market.GetScenario());
            var original = await market.Clear(15 - seed);
            Assert.Equal(
                original.SelectMany(round => round.Agents.OrderBy(agent => agent.Id)),
                continued.SelectMany(round => round.Agents.OrderBy(agent => agent.Id)),
                (a, b) => a.Id == b.Id && Math.Abs(a.Power - b.Power) < 1e-7);
        }
    }

    [Fact]
    public async Task A_repeating_load_draws_its_energy_in_every_window_and_looks_ahead_along_its_profile()
    {
        var car = new Deferrable("car") { Energy = 5, Max = new Quantity(1, "plug"), From = 1, Until = 4, Every = 4 };
        var scenario = Market(Seller("a", 100, 10), car) with { Profiles = new Profiles(new Profile("plug", [9, 4, 4, 0])) };
        var market = await silo.Create(scenario);

        Assert.Equal([0, -1, -4, 0, 0, -1, -4, 0], (await market.Clear(8)).Select(round => round.Power("car")));
    }

    [Fact]
    public async Task A_change_that_would_make_a_load_miss_its_deadline_is_refused()
    {
        var scenario = Market(Seller("a", 100, 10), new Deferrable("car") { Energy = 6, Max = 2, From = 1, Until = 5 });
        await Assert.ThrowsAsync<InvalidInputException>(() => silo.Create(scenario.Over(5, Set(1, "car", "until", 3))));
        var market = await silo.Create(scenario);
        await market.Step(3);

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => market.UpdateAgent("car", Set(0, "car", "max", 1).Set));
        Assert.Contains("it needs energy 4, but rounds 3 to 4 give at most 2", refusal.Message);
    }

    [Fact]
    public async Task Before_its_first_round_an_agent_takes_a_new_initial()
    {
        var slow = Seller("slow", 100, 10) with { Initial = 10, RampUp = 1 };
        var market = await silo.Create(Market(slow, Load("town", 90)));
        await market.PutAgent(slow with { Initial = 30 }, null);

        Assert.Equal(31, (await market.Step(1)).Generation);
    }

    [Fact]
    public async Task A_script_may_lower_a_repeating_loads_energy_below_what_it_has_drawn()
    {
        var car = new Deferrable("car") { Energy = 10, Max = 8, Until = 3, Every = 3, Value = 50 };
        var rounds = await silo.Run(Market(Seller("a", 100, 10), car).Over(5, Set(1, "car", "energy", 5)));

        Assert.Equal([-8, 0, 0, -5, 0], rounds.Select(round => round.Power("car")));
    }

    [Fact]
    public async Task A_load_that_a_script_left_short_blocks_neither_new_profiles_nor_the_download()
    {
        var car = new Deferrable("car") { Energy = 6, Max = 2, Until = 3 };
        var market = await silo.Create(Market(Seller("a", 100, 10), car).Over(1, Set(1, "car", "max", 1)));
        await market.Step(2);
        await market.PutProfiles(new Profiles(new Profile("sun", [1])));
        await market.Step(1);

        Assert.Empty(ScenarioCheck.Run(await market.GetScenario()));
    }

    [Fact]
    public async Task A_market_that_changes_every_round_can_be_downloaded_whole_while_it_runs()
    {
        var comings = Enumerable.Range(0, 3_000)
            .SelectMany(i => new MarketEvent[] { new AddEvent(2 * i, Load("guest", 1)), new RemoveEvent((2 * i) + 1, "guest") });
        var market = await silo.Create(Market(Seller("a", 10, 5), Load("b", 2)).Over(6_000, [.. comings]));
        await market.Start(TimeSpan.Zero);
        for (var download = 0; download < 5; download++)
        {
            var scenario = await market.GetScenario();

            Assert.Empty(ScenarioCheck.Run(scenario));
            Assert.Equal(scenario.Events is [RemoveEvent, ..] ? 3 : 2, scenario.Agents.Length);
        }

        await market.Delete();
    }

    [Fact]
    public async Task New_profiles_take_effect_unless_they_would_make_an_agent_invalid()
    {
        var scenario = Market(Seller("a", 0, 10) with { Max = new Quantity(1, "most") }, Load("town", 5)) with
        {
            Profiles = new Profiles(new Profile("most", [10])),
        };
        var market = await silo.Create(scenario);
        await market.Step(1);

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() =>
            market.PutProfiles(new Profiles(new Profile("most", [-1]))));
        Assert.Contains("Generator 'a'", refusal.Message);
        await market.PutProfiles(new Profiles(new Profile("MOST", [3])));
        Assert.Equal(2, (await market.Step(1)).Shortage);
    }

    [Fact]
    public async Task The_clock_runs_rounds_until_it_is_paused_and_takes_a_new_speed_at_once()
    {
        var market = await silo.Create(Market(Seller("a", 100, 10), Load("town", 5)));
        await market.Start(TimeSpan.FromDays(1));
        await market.Until(state => state.NextRound == 1);
        await market.Start(TimeSpan.Zero);
        await market.Until(state => state.NextRound > 20);

        var paused = await market.Pause();
        Assert.Equal(paused.NextRound, (await market.Step(1)).Round);
        Assert.False(paused.Running);
    }

    [Fact]
    public async Task Steps_asked_for_at_once_all_count()
    {
        var market = await silo.Create(Market(Seller("a", 100, 10), Load("town", 5)));
        await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => market.Step(30)));

        Assert.Equal(300, (await market.GetState()).NextRound);
    }

    [Fact]
    public async Task Agents_are_searched_sorted_and_paged()
    {
        var market = await silo.Create(Market(Load("Home-10", 1), Load("home-9", 7), Seller("plant", 100, 10), Load("home-100", 3)));
        await market.Step(1);

        Assert.Equal(["home-9", "Home-10", "home-100"], await Ids(new AgentQuery { Search = "HOME" }));
        Assert.Equal(
            ["home-9", "home-100"], await Ids(new AgentQuery { Order = AgentOrder.Size, Descending = true, Skip = 1, Take = 2 }));
        Assert.Equal(1, (await market.FindAgents(new AgentQuery { Kind = "generator", Take = 0 })).Total);

        async Task<IEnumerable<string>> Ids(AgentQuery query) => (await market.FindAgents(query)).Rows.Select(row => row.Id);
    }

    [Fact]
    public async Task The_picture_of_a_large_network_is_the_top_of_its_tree_with_the_rest_summed()
    {
        var market = await silo.Create(Market([.. Enumerable.Range(0, 73).Select(index => Load($"a{index}", 1))]));
        Assert.False((await market.GetNetwork(9)).TreeIsBuilt);
        await market.Step(1);

        var view = await market.GetNetwork(9);
        Assert.Equal(new NetworkIsland("a0", 73, 4, 4), Assert.Single(view.Islands));
        Assert.Equal(8, view.Links.Length);
        Assert.All(view.Nodes[1..], node => Assert.Equal(("a0", 9, -9), (node.Parent, node.SubtreeAgents, node.SubtreePower)));
    }
}
