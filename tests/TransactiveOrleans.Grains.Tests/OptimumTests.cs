using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Reference;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Random markets against OR-Tools.</summary>
public sealed class OptimumTests(SharedSilo silo)
{
    [Theory]
    [InlineData(Consensus.Sweep, 150)]
    [InlineData(Consensus.FiniteTime, 30)]
    public async Task Every_exact_round_is_the_central_optimum(Consensus consensus, int markets)
    {
        var (balanced, unbalanced) = (0, 0);
        for (var seed = 0; seed < markets; seed++)
        {
            var scenario = new RandomMarket(seed).Scenario(agents: 2 + (seed % 40), rounds: 4);
            var dispatch = new Dispatch(scenario);
            foreach (var round in await silo.Run(scenario.By(Method.Exact, consensus)))
            {
                var program = dispatch.Formulate();
                if (round.Summary.Status == RoundStatus.Balanced)
                {
                    AssertSame(CentralSolver.Solve(program), round, seed);
                    balanced++;
                }
                else
                {
                    AssertAllThatCanBeDone(program, round);
                    unbalanced++;
                }

                dispatch.Advance([.. round.Agents.Select(agent => agent.Power)]);
            }
        }

        Assert.True(balanced > 3 * markets && unbalanced > 0, $"{balanced} rounds were balanced and {unbalanced} were not.");
    }

    [Fact, Long]
    public async Task Projected_stays_balanced_and_inside_limits_and_converges_with_no_tuning()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var scenario = new RandomMarket(seed).Scenario(agents: 12 + seed, rounds: 250, withState: false);
            var rounds = await silo.Run(scenario.By(Method.Projected));
            var dispatch = new Dispatch(scenario);
            foreach (var round in rounds[..^1])
            {
                AssertFeasible(dispatch.Formulate(), round);
                dispatch.Advance([.. round.Agents.Select(agent => agent.Power)]);
            }

            AssertSame(CentralSolver.Solve(dispatch.Formulate()), rounds[^1], seed);
            Assert.InRange(rounds[^1].Summary.Convergence.Distance.Value, 0, 1e-4);
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public async Task Projected_balances_at_any_step_size_even_where_its_pull_passes_the_cap(double stepSize)
    {
        var market = Given.Market(
            Given.Seller("a", 100, 20, 0.1) with { Initial = 0 },
            Given.Seller("b", 100, 30) with { Initial = 0 },
            Given.Load("town", 150));
        var rounds = await silo.Run(market.Over(3).By(Method.Projected, stepSize: stepSize));

        Assert.All(rounds, round =>
            Assert.Equal((RoundStatus.Balanced, 0), (round.Summary.Status, Math.Round(round.Summary.Imbalance, 7))));
        Assert.All(rounds, round => Assert.InRange(round.Summary.Price, 0, 10_000));
        Assert.Equal(stepSize < 1 ? 75 : 50, rounds[^1].Power("a"), 1e-3);
    }

    private static void AssertSame(Solution central, RoundResult round, int seed)
    {
        var place = $"seed {seed}, round {round.Summary.Round}";
        Assert.True(central is not null, place);
        Assert.True(
            Math.Abs(central.Price - round.Summary.Price) <= 1e-6 * (1 + Math.Abs(central.Price)),
            $"{place}: price {round.Summary.Price}, not {central.Price}");
        Assert.True(Math.Abs(round.Summary.Imbalance) <= 1e-9 * round.Summary.Generation, place);
        Assert.All(round.Agents.Zip(central.Powers), pair =>
            Assert.True(Math.Abs(pair.First.Power - pair.Second) < 1e-4, $"{place}: {pair}"));
    }

    private static (double Least, double Most) Reach(QuadraticProgram program, int agent)
    {
        var blocks = program.Blocks.Where(block => block.Agent == agent).ToLookup(block => block.Sign, block => block.Width);
        return (program.Fixed[agent] - blocks[-1].Sum(), program.Fixed[agent] + blocks[1].Sum());
    }

    private static void AssertAllThatCanBeDone(QuadraticProgram program, RoundResult round)
    {
        var isShort = round.Summary.Status == RoundStatus.Shortage;
        Assert.Equal(isShort, round.Summary.Imbalance < 0);
        Assert.All(round.Agents, (agent, index) =>
            Assert.Equal(isShort ? Reach(program, index).Most : Reach(program, index).Least, agent.Power, 1e-9));
    }

    private static void AssertFeasible(QuadraticProgram program, RoundResult round)
    {
        if (round.Summary.Status != RoundStatus.Balanced)
        {
            AssertAllThatCanBeDone(program, round);
            return;
        }

        Assert.Equal(0, round.Summary.Imbalance, 1e-9 * round.Summary.Generation);
        Assert.All(round.Agents, (agent, index) =>
            Assert.InRange(agent.Power, Reach(program, index).Least - 1e-9, Reach(program, index).Most + 1e-9));
    }
}
