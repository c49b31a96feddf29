using System.Globalization;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>A car that comes home at 18:00 and leaves at 07:00 every day, on a tariff that is cheapest at 05:00.</summary>
public sealed class ClockTimeTests(SharedSilo silo)
{
    private const string Spring = "2026-03-27T12:00+01:00";
    private const string Autumn = "2026-10-23T12:00+02:00";

    [Theory]
    [InlineData(Spring, "Europe/Berlin", 1, new[] { 18, 41, 65 })]
    [InlineData(Autumn, "Europe/Berlin", 1, new[] { 18, 43, 67 })]
    [InlineData(Spring, "Europe/Berlin", 24, new[] { 17, 40, 64 })]
    [InlineData(Autumn, "Europe/Berlin", 24, new[] { 17, 42, 66 })]
    [InlineData(Spring, null, 1, new[] { 18, 42, 66 })]
    [InlineData(Spring, null, 24, new[] { 17, 41, 65 })]
    public async Task Daily_windows_and_tariffs_follow_the_clocks_of_a_time_zone(
        string start, string? zone, int horizon, int[] charging)
    {
        var market = await silo.Create(Street(start, zone, horizon));

        var rounds = await market.Clear(70);

        Assert.Equal(charging, Charging(rounds));
        Assert.All(charging, round => Assert.Equal(horizon == 1 ? 6 : 5, rounds[round].Summary.Time!.Value.Hour));
    }

    [Theory]
    [InlineData(Spring, 30)]
    [InlineData(Spring, 45)]
    [InlineData(Autumn, 30)]
    public async Task A_market_carried_on_as_a_scenario_keeps_its_clock_times(string start, int passed)
    {
        var market = await silo.Create(Street(start, "Europe/Berlin", horizon: 1));
        await market.Step(passed);

        var copy = await (await silo.Create(await market.GetScenario())).Clear(55);
        var original = await market.Clear(55);

        static object Seen(RoundResult round) => (round.Summary.Time?.DateTime, round.Summary.Price, round.Power("car"));
        Assert.Equal(original.Select(Seen), copy.Select(Seen));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Limits_that_cross_by_a_rounding_step_count_as_equal(int horizon)
    {
        const double Above = 0.30000000000000004;
        var scenario = Market(
            new Generator("must-run") { Min = Above, Max = 0.3 },
            new Battery("store")
            {
                Capacity = 0.3,
                Stored = Above,
                MinStored = Above,
                MaxCharge = 1,
                MaxDischarge = 1,
                ValueEmpty = 0.3,
                ValueFull = Above
            },
            new Deferrable("car") { Energy = 0.3, Delivered = Above, Max = 1, Until = 2, Every = 5 },
            new Thermal("room") { Max = 1, Loss = 1, Inertia = 1, Outside = Above, Low = Above, High = 0.3 },
            Load("home", 0.3));

        var rounds = await silo.Run(scenario with { Settings = scenario.Settings with { Rounds = 3, Horizon = horizon } });

        Assert.All(rounds, round => Assert.Equal(0.3, round.Power("must-run"), 1e-9));
        Assert.All(rounds, round => Assert.Equal(0, round.Summary.Imbalance, 1e-7));
        await Assert.ThrowsAsync<InvalidInputException>(() => silo.Create(Market(new Generator("g") { Min = 0.300001, Max = 0.3 })));
    }

    private static IEnumerable<int> Charging(RoundResult[] rounds) =>
        rounds.Where(round => round.Power("car") < -1e-3).Select(round => round.Summary.Round);

    private static Scenario Street(string start, string? zone, int horizon) => new()
    {
        Settings = new MarketSettings
        {
            Rounds = 24,
            Start = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture),
            TimeZone = zone,
            Horizon = horizon
        },
        Agents =
        [
            new GridConnection("grid") { MaxImport = 50, ImportPrice = new Quantity(1, "tariff") },
            Load("home", 1),
            new Deferrable("car") { Energy = 7, Max = 7, From = 6, Until = 19, Every = 24 },
        ],
        Profiles = new Profiles(new Profile(
            "tariff", [.. Enumerable.Range(12, 24).Select(hour => hour % 24 == 5 ? 0.1 : 0.2 + (0.001 * hour))])),
    };
}
