using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Examples;
using TransactiveOrleans.Reference;

namespace TransactiveOrleans.Grains.Tests;

public sealed class PaperStudyTests(SharedSilo silo)
{
    /// <summary>0.1 W, in the studies' kilowatts.</summary>
    private const double Close = 1e-4;

    [Fact]
    public async Task More_base_load_raises_the_price_and_smart_loads_back_off()
    {
        var (before, one, both) = await Settled("smart-loads");

        Assert.True(before.Summary.Price < one.Summary.Price && one.Summary.Price < both.Summary.Price);
        Assert.All(["d1", "d2", "d3"], id => Assert.True(-before.Power(id) > -one.Power(id) && -one.Power(id) > -both.Power(id), id));
    }

    [Fact, Long]
    public async Task A_joining_load_raises_the_price_and_leaving_loads_lower_it_so_that_the_others_take_more()
    {
        var (before, joined, left) = await Settled("join-and-leave");

        Assert.True(joined.Summary.Price > before.Summary.Price && left.Summary.Price < before.Summary.Price);
        Assert.All(["d1", "d2", "d4"], id => Assert.True(-left.Power(id) > -joined.Power(id), id));
        Assert.True(left.Summary.Generation < joined.Summary.Generation);
    }

    [Theory]
    [InlineData(Consensus.FiniteTime)]
    [InlineData(Consensus.Sweep)]
    public async Task Method_paper_follows_the_printed_equations_step_for_step(Consensus consensus)
    {
        // The limits of the paper's Table 1, in watts. It gives no costs or values.
        double[] generatorMax = [4000, 6000, 7000, 8000, 9000], powerCost = [0.5, 0.8, 1.1, 1.3, 2];
        double[] loadMin = [3000, 4000, 5000, 5000, 6000], loadMax = [4100, 5200, 6300, 6400, 7500], value = [3, 2, 4, 1, 5];
        const double StepSize = 40;
        var market = Given.Market(
        [
            .. generatorMax.Select((max, i) =>
                new Generator($"g{i}") { Min = 100, Max = max, Cost = new PaperCost(powerCost[i]), RampUp = 100, RampDown = 100 }),
            .. loadMax.Select((max, j) => new Consumer($"d{j}") { Min = loadMin[j], Max = max, Utility = new PaperUtility(value[j]) }),
        ]);
        var rounds = await silo.Run(market.Over(200).By(Method.Paper, consensus, StepSize));

        double[] generators = [100, 100, 100, 100, 100], loads = loadMin;
        foreach (var (k, round) in rounds.Index())
        {
            var (generation, demand, alpha) = (generators.Sum(), loads.Sum(), StepSize / (k + 1));
            var systemCost = generators.Zip(powerCost, (power, cost) => power * cost).Sum() / demand;
            var mean = (generation + demand) / 10;
            var before = generators;
            generators = [.. generators.Select((power, i) => Math.Clamp(mean - (alpha * (1 - (2 * power / generatorMax[i])) / powerCost[i]), 100, generatorMax[i]) - ((generation - demand) / 5))];
            loads =
            [
                .. loads.Select((power, j) =>
                    Math.Clamp(mean + (alpha * value[j] / systemCost * (1 - (2 * power / loadMax[j]))), loadMin[j], loadMax[j])),
            ];

            Assert.Equal(
                [.. generators, .. loads.Select(power => -power)],
                round.Agents.Select(agent => agent.Power),
                (a, b) => Math.Abs(a - b) < 1e-6);
            Assert.Equal(systemCost, round.Summary.Price, 1e-9);
            Assert.Equal(generators.Sum() < loads.Sum() ? RoundStatus.Shortage : RoundStatus.Surplus, round.Summary.Status);
            Assert.Equal(
                Math.Max(0, generators.Zip(generatorMax, (power, max) => power - max).Max()),
                round.Summary.Convergence.LimitBreach,
                1e-6);
            Assert.Equal(
                k == 0 ? 0 : Math.Max(0, generators.Zip(before, (power, last) => Math.Abs(power - last) - 100).Max()),
                round.Summary.Convergence.RampBreach,
                1e-6);
            Assert.Null(round.Summary.Convergence.Distance);
        }

        Assert.Contains(rounds, round => round.Of("g0").Reason == Reason.BeyondLimit);
    }

    [Fact]
    public async Task With_convex_curves_method_paper_reports_how_far_it_stays_from_the_optimum()
    {
        var scenario = BundledExamples.Load("smart-loads").Scenario with { Events = [] };
        var last = (await silo.Run(scenario.Over(300).By(Method.Paper)))[^1];

        var distance = Optimum(scenario.Agents).Powers.Zip(last.Agents, (best, agent) => Math.Abs(best - agent.Power)).Max();
        Assert.Equal(distance, last.Summary.Convergence.Distance.Value, 1e-5);
        Assert.True(distance > 0.5);
    }

    private static Solution Optimum(IEnumerable<Agent> agents) =>
        CentralSolver.Solve(
            new Dispatch(new Scenario { Agents = [.. agents.Select(agent => (RampedAgent)agent with { Initial = null })] })
                .Formulate());

    /// <summary>The last round before each event and the last of all, each checked against the central optimum.</summary>
    private async Task<(RoundResult, RoundResult, RoundResult)> Settled(string study)
    {
        var market = await silo.Create(BundledExamples.Load(study).Scenario);
        var settled = new List<RoundResult>();
        for (var part = 0; part < 3; part++)
        {
            var round = await market.GetRound((await market.Step(750)).Round);
            var optimum = Optimum((await market.GetScenario()).Agents);
            Assert.Equal(optimum.Powers, round.Agents.Select(agent => agent.Power), (a, b) => Math.Abs(a - b) < Close);
            Assert.Equal(optimum.Price, round.Summary.Price, 1e-6);
            settled.Add(round);
        }

        // For a few rounds after an event the ramps of 100 W can't keep up with it.
        var calm = (await market.GetRounds(new())).Where(round => round.Round < 750 || round.Round % 750 >= 10);
        Assert.All(calm, round => Assert.Equal((RoundStatus.Balanced, 0), (round.Status, Math.Round(round.Imbalance, 9))));
        return (settled[0], settled[1], settled[2]);
    }
}
