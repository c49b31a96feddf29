using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class PlanRuleTests(SharedSilo silo)
{
    private static readonly GridConnection Supplier = new("grid") { MaxImport = 100, ImportPrice = new Quantity(1, "tariff") };
    private static readonly Battery Store = new("battery") { Capacity = 4, MaxCharge = 4, MaxDischarge = 4, Efficiency = 1 };

    [Fact]
    public async Task A_battery_buys_in_the_cheapest_round_for_the_dearest_and_says_so()
    {
        var market = await silo.Create(
            Market(Supplier, Load("home", 5), Store with { Wear = 1 }).Over(5).Ahead(5, 5).With("tariff", 20, 10, 20, 50, 30));
        var rounds = await market.Clear(3);
        var waiting = await market.GetAgent("battery");
        rounds = [.. rounds, .. await market.Clear(2)];

        Assert.Equal([0, -4, 0, 4, 0], rounds.Powers("battery"));
        Assert.Equal([20, 10, 20, 50, 30], rounds.Select(round => round.Summary.Price));
        Assert.Equal(
            [Reason.WaitingForCheaper, Reason.ChargingAhead, Reason.SavingCharge, Reason.DearestRounds, Reason.Empty],
            rounds.Select(round => round.Of("battery").Reason));
        Assert.Equal(3, waiting.SetPoint.LooksTo);
        Assert.Equal(4, rounds[3].Of("battery").Cost, 1e-6);
        Assert.Equal(54, rounds[3].Summary.Cost, 1e-6);
    }

    [Fact]
    public async Task Two_cars_share_a_connection_that_neither_could_wait_for()
    {
        var car = new Deferrable("one") { Energy = 22, Max = 11, Until = 4 };
        var rounds = await silo.Run(
            Market(Supplier with { MaxImport = 11 }, car, car with { Id = "two" }).Over(4).Ahead(4).With("tariff", 50, 40, 30, 20));

        Assert.Equal([11, 11, 11, 11], rounds.Powers("grid"));
        Assert.All(rounds, round => Assert.Equal(RoundStatus.Balanced, round.Summary.Status));
        Assert.Equal([0, 0], [rounds[^1].Of("one").Needed, rounds[^1].Of("two").Needed]);
    }

    [Fact]
    public async Task A_slow_unit_climbs_before_the_load_does()
    {
        var coal = Seller("coal", 100, 20) with { RampUp = 10, RampDown = 10, Initial = 0 };
        var city = new Consumer("city") { BaseLoad = new Quantity(1, "load") };
        var rounds = await silo.Run(
            Market(coal, Seller("wind", 20, 0), Seller("gas", 100, 200), city).Over(3).Ahead(3, 3).With("load", 20, 20, 60));

        Assert.Equal([10, 20, 30], rounds.Powers("coal"));
        Assert.Equal(Reason.RampingAhead, rounds[0].Of("coal").Reason);
    }

    [Theory]
    [InlineData(3, 0, Reason.HeatingAhead)]
    [InlineData(-3, 42, Reason.CoolingAhead)]
    public async Task A_thermal_load_stores_heat_or_cold_ahead_of_the_peak(double cop, double outside, Reason reason)
    {
        var house = new Thermal("house")
        {
            Max = 10,
            Cop = cop,
            Loss = 0.2,
            Inertia = 5,
            Outside = outside,
            Low = 20,
            High = 22,
            Temperature = 21,
        };
        var rounds = await silo.Run(Market(Supplier, house).Over(3).Ahead(3, 3).With("tariff", 10, 90, 90));

        Assert.Equal([reason, Reason.Coasting, Reason.Coasting], rounds.Select(round => round.Of("house").Reason));
        Assert.Equal(cop > 0 ? 20 : 22, rounds[^1].Of("house").Temperature.Value, 1e-6);
    }

    [Theory]
    [InlineData(1, Method.Exact)]
    [InlineData(1, Method.Projected)]
    [InlineData(3, Method.Exact)]
    public async Task An_agent_that_cannot_reach_its_own_limit_comes_as_near_as_it_can(int horizon, Method method)
    {
        var house = new Thermal("house") { Max = 2, Loss = 0, Inertia = 1, Low = 20, High = 22, Temperature = 15 };
        var battery = Store with { MaxCharge = 1, MinStored = 1.5, Wear = 1 };
        var rounds = await silo.Run(
            Market(Supplier, house, battery).Over(3).Ahead(horizon).By(method, stepSize: 1e6).With("tariff", 50, 50, 50));

        Assert.Equal([-2, -2, -1], rounds.Powers("house"));
        Assert.Equal([17, 19, 20], rounds.Select(round => Math.Round(round.Of("house").Temperature.Value, 6)));
        Assert.Equal(
            [Reason.OutsideBand, Reason.OutsideBand, Reason.HoldingTemperature], rounds.Select(round => round.Of("house").Reason));
        Assert.Equal([-1, -0.5, 0], rounds.Powers("battery"));
        Assert.Equal(Reason.Reserve, rounds[0].Of("battery").Reason);
    }

    [Theory]
    [InlineData(25.9, 0)]
    [InlineData(26.1, 0.8)]
    public async Task Without_a_horizon_a_battery_sells_above_its_wear_and_value_and_keeps_its_reserve(double price, double power)
    {
        // After the leak it holds 3, of which 2 are its reserve. A unit sold takes 1.25 that are worth 20, and wears it by 1.
        var battery = Store with
        {
            Stored = 4,
            Leak = 0.25,
            MinStored = 2,
            DischargeEfficiency = 0.8,
            Wear = 1,
            ValueEmpty = 20,
            ValueFull = 20,
        };
        var round = (await silo.Run(Market(Supplier, Load("home", 5), battery).With("tariff", price)))[0];

        Assert.Equal(power, round.Power("battery"), 1e-12);
        Assert.Equal(3 - (power / 0.8), round.Of("battery").Stored.Value, 1e-12);
    }

    [Fact]
    public async Task A_battery_that_is_paid_to_waste_energy_does_not()
    {
        var battery = Store with { Stored = 3.2, Efficiency = 0.8 };
        var rounds = await silo.Run(Market(Supplier, battery).Over(3).Ahead(3, 3).With("tariff", -10, -30, -20));

        Assert.Equal([0, -1, 0], rounds.Powers("battery"));
    }

    [Fact]
    public async Task A_plan_prepares_for_a_shortage_that_it_can_foresee()
    {
        var supplier = Supplier with { MaxImport = new Quantity(1, "supply") };
        var rounds =
            await silo.Run(Market(supplier, Load("home", 5), Store).Over(2).Ahead(2).With("tariff", 50, 50).With("supply", 20, 0));

        Assert.Equal([-4, 4], rounds.Powers("battery"));
        Assert.Equal((RoundStatus.Shortage, 10_000), (rounds[1].Summary.Status, rounds[1].Summary.Price));
        Assert.Equal(1, rounds[1].Summary.Shortage, 1e-6);
    }

    [Fact]
    public async Task A_new_plan_is_made_when_due_after_a_change_or_an_event_and_when_a_forecast_misses()
    {
        var roof = new Generator("roof") { Max = new Quantity(1, "sun") { Forecast = "expected" } };
        var scenario = Market(Supplier, Load("home", 5), Store, roof).Over(10, Set(4, "home", "baseLoad", 6)).Ahead(4, replanEvery: 3)
            .With("tariff", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10).With("sun", 1, 1, 1, 1, 1, 1, 2, 1, 1, 1).With("expected", 9, 1, 1, 1, 1, 1, 3, 1, 1, 1);
        var market = await silo.Create(scenario);
        var rounds = await market.Clear(5);
        var foreseen = await market.GetPlan(new PlanQuery { Agents = ["roof", "nobody"] });
        rounds = [.. rounds, .. await market.Clear(3)];
        await market.PutAgent(Load("shed", 1), null);
        rounds = [.. rounds, .. await market.Clear(1)];
        var toTheEnd = await market.GetPlan(PlanQuery.RoundsOnly);
        rounds = [.. rounds, .. await market.Clear(2)];

        Assert.Equal([0, 0, 0, 3, 4, 4, 6, 6, 8, 8, 10], rounds.Select(round => round.Summary.PlannedIn.Value));
        Assert.All(rounds, round => Assert.Equal(round.Summary.PlannedIn == round.Summary.Round, round.Summary.Iterations > 0));
        Assert.Equal([1, 1, 3, 1], Assert.Single(foreseen.Agents).Power);
        Assert.Equal(2, rounds[6].Power("roof"));
        Assert.Equal([8, 9], toTheEnd.Rounds.Select(round => round.Round));
        Assert.Equal(4, (await market.GetPlan(PlanQuery.RoundsOnly)).Rounds.Length);
    }

    [Fact]
    public async Task Each_island_plans_by_itself()
    {
        var scenario = Market(Seller("a", 10, 20), Load("b", 5), Seller("c", 1e9, 70), Load("d", 1e8))
            .Linked("a-b c-d")
            .Over(2)
            .Ahead(2);
        var round = (await silo.Run(scenario))[0];

        Assert.Equal([20, 20, 70, 70], round.Agents.Select(agent => agent.Price));
        Assert.Equal(5, round.Power("a"), 1e-7);
    }

    [Fact]
    public async Task A_small_need_among_vast_idle_sellers_is_met()
    {
        var car = new Deferrable("car") { Energy = 1, Max = 1, Until = 2 };
        var rounds = await silo.Run(Market(Seller("cheap", 1e9, 10), Seller("dear", 1e9, 20), car).Over(2).Ahead(2, 2));

        Assert.Equal(1, rounds.Sum(round => round.Power("cheap")), 1e-7);
        Assert.All(rounds, round => Assert.Equal(10, round.Summary.Price, 1e-5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task An_export_that_pays_more_than_the_import_costs_is_offered_at_the_import_price(int horizon)
    {
        var supplier = Supplier with { MaxExport = 100, ExportPrice = 30 };
        var rounds = await silo.Run(
            Market(supplier, Seller("roof", 3, 0), Seller("diesel", 5, 20)).Over(2).Ahead(horizon).With("tariff", 10, 10));

        Assert.Equal([0, 0], rounds.Powers("diesel"));
        Assert.Equal(10, rounds[0].Summary.Price);
        Assert.Equal(-90, rounds[0].Summary.Cost, 1e-6);
    }

    [Fact]
    public async Task A_horizon_of_four_days_in_quarter_hours_is_planned()
    {
        double[] tariff = [.. Enumerable.Range(0, 384).Select(round => round % 2 == 0 ? 10.0 : 30)];
        var market = await silo.Create(
            Market(Supplier, Load("home", 5), Store with { Wear = 1 }).Over(384).Ahead(384).With("tariff", tariff));
        await market.Step(1);

        var powers = (await market.GetPlan(new PlanQuery { Agents = ["battery"] })).Agents[0].Power;
        Assert.Equal(tariff.Select(price => price == 10 ? -4.0 : 4), powers.Select(power => Math.Round(power, 6)));
    }
}
