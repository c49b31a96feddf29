using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Reference;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>Random plans and grids against OR-Tools, which is handed everyone's costs and solves for the buses' angles.</summary>
public sealed class PlanOptimumTests(SharedSilo silo)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task Every_plan_is_feasible_optimal_and_rightly_priced_and_the_accounts_sum_to_zero(bool withLines) => Try(withLines, 0, 40);

    [Long]
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task So_are_those_of_many_more_markets(bool withLines) => Try(withLines, 40, 300);

    [Fact]
    public async Task The_central_solver_finds_fault_with_a_plan_that_is_dearer_or_mispriced_or_beyond_a_limit()
    {
        var scenario = Given.Market(Given.Seller("cheap", 10, 20), Given.Seller("dear", 10, 30), Given.Load("town", 12))
            .Over(2)
            .Ahead(2);
        var market = await silo.Create(scenario);
        await market.Step(1);
        var plan = await market.GetPlan(PlanQuery.Everything);
        Plan With(double cheap) => plan with
        {
            Agents = [plan.Agents[0] with { Power = [10, cheap] }, plan.Agents[1] with { Power = [2, 12 - cheap] }, plan.Agents[2]],
        };

        Assert.Equal(new PlanCosts(520, 520, 520), CentralPlan.Judge(scenario, With(10), play: 0));
        Assert.Equal(530, CentralPlan.Judge(scenario, With(9), play: 0).OfPlan);
        Assert.Null(CentralPlan.Judge(scenario, With(11), play: 0).OfPlan);
        Assert.Equal(510, CentralPlan.Judge(scenario, plan with { Rounds = [plan.Rounds[0], plan.Rounds[1] with { Price = 25 }] }, play: 0).AtItsPrices);
    }

    [Long]
    [Fact]
    public async Task A_day_of_a_thousand_homes_on_cables_takes_at_most_seventy_iterations()
    {
        var market = await silo.Create(SyntheticTown.Generate(homes: 1_000, seed: 1));
        var round = await market.Step(1);
        TestContext.Current.TestOutputHelper.WriteLine($"{round.Iterations} iterations, {round.Sweeps} sweeps");

        Assert.InRange(round.Iterations, 10, 70);
        Assert.Contains((await market.GetPlan(PlanQuery.RoundsOnly)).Rounds, planned => planned.Grid.BindingCount > 0);
        await market.Delete();
    }

    private static void AssertBest(Scenario scenario, Plan plan, string place)
    {
        var volume = plan.Rounds.Max(round => round.Generation + round.Demand);
        var turnover = plan.Agents.Sum(agent => agent.Power.Zip(agent.Price, (power, price) => Math.Abs(power) * (Math.Abs(price) + 20)).Sum()) / 2;
        var play = 1e-7 * volume;
        var costs = CentralPlan.Judge(scenario, plan, play);
        var tolerance = (1e-5 * turnover) + (play * plan.Agents.Sum(agent => agent.Price.Sum(Math.Abs)));

        Assert.True(Math.Abs(costs.OfPlan - costs.Least ?? double.NaN) <= tolerance, $"{place}: the plan is not the best, {costs}");
        Assert.True(Math.Abs(costs.AtItsPrices - costs.Least) <= tolerance, $"{place}: its prices are wrong, {costs}");
    }

    private static void AssertSumToZero(Settlement settlement, string place)
    {
        var payments = settlement.Accounts.Select(account => account.Payment).ToList();
        var energies = settlement.Accounts.Select(account => account.Energy).ToList();
        var money = payments.Sum() + settlement.Shortage.Payment + settlement.Surplus.Payment + (settlement.Congestion ?? 0);
        var energy = energies.Sum() + settlement.Shortage.Energy + settlement.Surplus.Energy;

        Assert.True(
            Math.Abs(money) <= 1e-6 * (payments.Sum(Math.Abs) + energies.Sum(Math.Abs)), $"{place}: the payments sum to {money}");
        Assert.True(Math.Abs(energy) <= 1e-7 * energies.Sum(Math.Abs), $"{place}: the energies sum to {energy}");
    }

    private async Task Try(bool withLines, int firstSeed, int lastSeed)
    {
        List<RoundSummary> rounds = [];
        for (var seed = firstSeed; seed < lastSeed; seed++)
        {
            var scenario = new AwkwardMarket(seed).Scenario(withLines);
            var market = await silo.Create(scenario);
            for (var round = 0; round < scenario.Settings.Rounds; round++)
            {
                var before = await market.GetScenario();
                rounds.Add(await market.Step(1));
                if (rounds[^1].PlannedIn == round)
                {
                    AssertBest(before, await market.GetPlan(PlanQuery.Everything), $"seed {seed}, round {round}");
                }
            }

            AssertSumToZero(await market.GetSettlement(null, null), $"seed {seed}");
            await market.Delete();
        }

        Assert.Equal(Enum.GetValues<RoundStatus>(), rounds.Select(round => round.Status).Distinct().Order());
        Assert.Contains(rounds, round => round.PlannedIn < round.Round);
        Assert.Equal(withLines, rounds.Exists(round => round.Grid?.Congestion > 1));
    }
}
