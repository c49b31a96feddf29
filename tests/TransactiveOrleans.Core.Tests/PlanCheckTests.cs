using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Tests;

public sealed class PlanCheckTests
{
    private static readonly Consumer Town = new("town") { Bus = "a" };
    private static readonly Line Cable = new("cable", "a", "b");
    private static readonly Thermal House = new("house") { Inertia = 1, Low = 20, High = 22 };
    private static readonly Profiles Sun = new(new Profile("sun", [5]), new Profile("expected", [1]));
    private static readonly Quantity Foreseen = new(1, "sun") { Forecast = "expected" };

    private static readonly Dictionary<string, Scenario> Refused = new()
    {
        ["Scenario: horizon is 673; give between 1 and 672"] = new() { Settings = new() { Horizon = 673 } },
        ["Scenario: replanEvery is 5; give between 1 and the horizon, which is 4"] = new()
        {
            Settings = new() { Horizon = 4, ReplanEvery = 5 },
        },
        ["Scenario: horizon 4 needs method exact, because"] = new() { Settings = new() { Horizon = 4, Method = Method.Projected } },
        ["Scenario: lines need consensus sweep, because"] = new() { Settings = new() { Consensus = Consensus.FiniteTime }, Lines = [] },
        ["Scenario: basePower is 0"] = new() { Settings = new() { BasePower = 0 } },
        ["Generator 'roof': max is forecast by profile 'typo', which is missing"] =
            Of(new Generator("roof") { Max = Foreseen with { Forecast = "typo" } }),
        ["Generator 'roof': min 2 is above max 1 in the forecast for round 0"] = Of(new Generator("roof") { Min = 2, Max = Foreseen }),
        ["Thermal 'house': inertia is 0"] = Of(House with { Inertia = 0 }),
        ["Thermal 'house': cop is 0"] = Of(House with { Cop = 0 }),
        ["Thermal 'house': low 23 is above high 22"] = Of(House with { Low = 23 }),
        ["Battery 'b': minStored 2 is above capacity 1"] = Of(new Battery("b") { Capacity = 1, MinStored = 2 }),
        ["Battery 'b': leak is 1"] = Of(new Battery("b") { Capacity = 1, Leak = 1 }),
        ["Battery 'b': dischargeEfficiency is 90"] = Of(new Battery("b") { Capacity = 1, DischargeEfficiency = 90 }),
        ["Battery 'b': the price at which it trades reaches 11, above priceCap"] = Of(new Battery("b") { Capacity = 1, Wear = 11 }),
        ["Consumer 'town': bus is missing"] = Of(Cable) with { Agents = [Town with { Bus = null }] },
        ["Line 'cable': it runs from bus 'a' to itself"] = Of(Cable with { To = "a" }),
        ["Line 'cable': to must name a bus"] = Of(Cable with { To = " " }),
        ["Line 'cable': another line has the id"] = Of(Cable, Cable),
        ["Line 'cable': limit is -1"] = Of(Cable with { Limit = -1 }),
        ["Line 'cable': limit 3 and reverseLimit -4 allow no flow"] = Of(Cable with { Limit = 3, ReverseLimit = -4 }),
        ["Line 'cable': it has a shift but no reactance"] = Of(Cable with { Shift = 5 }),
        ["Line 'other': The loop of lines 'other', 'cable' can't be closed"] = Of(
            Cable with { Reactance = 0 }, Cable with { Id = "other", Reactance = 0, Shift = 1 }),
        ["Bus 'a': give both x and y"] = Of(Cable) with { Buses = [new Bus("a", X: 1)] },
        ["Event 1 (round 0), Line 'typo': there is no such line"] = Of(Cable) with { Events = [new RemoveLineEvent(0, "typo")] },
        ["Event 1 (round 0), Line 'cable': the market has no lines"] = new() { Events = [new AddLineEvent(0, Cable)] },
        ["Event 1 (round 0), Consumer 'town': bus is missing"] = Of(Cable) with
        {
            Events = [new UpdateEvent(0, "town", [new FieldChange("bus", default)])],
        },
    };

    public static TheoryData<string> Messages => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_problem_names_its_place_and_its_cause(string message) =>
        Assert.StartsWith(message, Assert.Single(ScenarioCheck.Run(Refused[message])).ToString());

    [Theory]
    [InlineData(1.14, true)]
    [InlineData(1.15, false)]
    public void A_shift_is_refused_only_where_the_limits_cannot_make_up_for_it(double shift, bool isAccepted)
    {
        // Ten units over each of two reactances of 0.1 turn the angle by 0.02 radians, which is 1.146 degrees.
        var line = Cable with { Reactance = 0.1, Limit = 10 };

        Assert.Equal(isAccepted, ScenarioCheck.Run(Of(line, line with { Id = "shifter", Shift = shift })).Count == 0);
    }

    [Fact]
    public void A_market_too_large_to_plan_is_refused_with_the_limit_and_the_horizon_that_would_do()
    {
        var curve = new PiecewiseCurve([.. Enumerable.Range(0, 501).Select(power => new CurvePoint(power, 0))]);
        var agents = Of([.. Enumerable.Range(0, 100).Select(index => new Generator($"g{index}") { Cost = curve })]);
        var lines = Of([.. Enumerable.Range(0, 9_998).Select(index => Cable with { Id = $"l{index}" })]);

        Assert.Equal((200, 100), (PlanSize.LongestHorizon(agents), PlanSize.LongestHorizon(lines)));
        Assert.Empty(ScenarioCheck.Run(agents with { Settings = new() { Horizon = 200 } }));
        Assert.Contains(
            "the limit is 10,000,000; lower horizon to 200",
            Assert.Single(ScenarioCheck.Run(agents with { Settings = new() { Horizon = 201 } })).Message);
        Assert.Contains(
            "the limit is 100,000,000; lower horizon to 100",
            Assert.Single(ScenarioCheck.Run(lines with { Settings = new() { Horizon = 101 } })).Message);
    }

    private static Scenario Of(params Agent[] agents) => new() { Agents = agents, Profiles = Sun };

    private static Scenario Of(params Line[] lines) => new() { Agents = [Town], Lines = lines };
}
