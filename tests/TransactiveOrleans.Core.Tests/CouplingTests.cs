using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;

namespace TransactiveOrleans.Core.Tests;

public sealed class CouplingTests
{
    private const int Length = 11;

    private static readonly Quantity Uneven = new(1, "uneven");

    private static readonly Agent[] Agents =
    [
        new Battery("battery") { Capacity = 9, Stored = 4, MaxCharge = Uneven, MaxDischarge = 3, Efficiency = 0.9, Leak = 0.02 },
        new Deferrable("car") { Energy = 2, Max = Uneven, From = 1, Until = 5, Every = 6 },
        new Thermal("pump") { Max = 3, Cop = Uneven with { Value = 2 }, Loss = 0.2, Inertia = 8, Outside = 5, Low = 18, High = 22 },
        new Generator("slow")
        {
            Max = Uneven,
            RampUp = 1.5,
            RampDown = 1.5,
            Cost = new PiecewiseCurve([new(0, 0), new(1, 1), new(9, 30)]),
        },
    ];

    [Theory]
    [InlineData("battery")]
    [InlineData("car")]
    [InlineData("pump")]
    [InlineData("slow")]
    public void An_agents_H_says_how_its_own_step_follows_each_price(string id)
    {
        var agent = Agents.Single(agent => agent.Id == id);
        var profiles = new Profiles(new Profile("uneven", [4, 3, 0, 2, 5, 1, 1, 4, 0, 3, 2]));
        var planner = new AgentPlanner(agent, agent.Opening, new Moment(new MarketSettings(), profiles, 0), bus: 0);
        planner.Survey(Length);
        var iterate = planner.Start(new PlanScale(Volume: 10, Price: 1, Power: 3));
        var sums = iterate.Linearise([.. Enumerable.Repeat(1.0, Length)]).Buses[0];

        var next = 0;
        for (var column = 0; column < Length; column++)
        {
            var priceSteps = new double[Length];
            priceSteps[column] = 1;
            var moved = iterate.Correct(priceSteps, aim: 0, undoesRecentre: false).Buses[0].Series;
            for (var row = column; row < Length; row++)
            {
                var h = sums.Coupling[next++] + (row == column ? sums.Series[(2 * Length) + row] : 0);
                Assert.Equal(moved[row] - sums.Series[Length + row], h, 1e-10);
            }
        }

        Assert.Contains(sums.Coupling, value => value < -1e-3);
    }
}
