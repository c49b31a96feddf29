using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Synthetic;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Host.Tests.Commands;

public class GeneratedMarketTests
{
    [Long]
    [Fact]
    public async Task The_smallest_generated_markets_balance_through_a_day_and_into_the_next()
    {
        const int Rounds = 100;
        await using var silo = await PrivateSilo.Start(new MemoryMarketStore());
        foreach (var (agents, seed) in Enumerable.Range(1, 10)
            .SelectMany(agents => Enumerable.Range(1, 4).Select(seed => (agents, seed))))
        {
            var market = silo.Grains.GetGrain<IMarketGrain>($"agents-{agents}-seed-{seed}");
            await market.Create(SyntheticMarket.Generate(agents, seed));
            await market.Step(Rounds);
            var rounds = await market.GetRounds(new RoundRange());
            Assert.True(
                rounds.Count(round => round.Status == RoundStatus.Balanced) == Rounds,
                $"{agents} agents from seed {seed} did not balance.");
        }
    }
}
