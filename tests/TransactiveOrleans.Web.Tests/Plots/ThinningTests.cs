using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Plots;

namespace TransactiveOrleans.Web.Tests.Plots;

public sealed class ThinningTests
{
    [Fact]
    public async Task Each_bucket_keeps_its_least_and_greatest_while_a_window_grows()
    {
        var random = new Random(7);
        var rounds = Enumerable.Range(0, 25_000)
            .Select(round => new RoundSummary { Round = round, Price = (float)random.NextDouble() })
            .ToArray();
        var fetched = 0;
        Task<RoundSummary[]> Fetch(RoundRange range)
        {
            Assert.InRange(range.Until - range.From, 1, RoundRange.MostRounds);
            fetched += range.Until - range.From;
            return Task.FromResult(rounds[range.From..range.Until]);
        }

        var early = await Thinning.Read(new RoundRange { Until = 3_001, Stride = 8 }, null, Fetch);
        var kept = (await Thinning.Read(new RoundRange { Until = rounds.Length, Stride = 64 }, early, Fetch)).Items;
        var price = new Series("Price", "ink", Series.Values(kept, round => round.Price));
        var drawn = Thinning.Of(new Figure("", "", [.. kept.Select(round => (double)round.Round)], [price])).Series[0];

        Assert.Equal(rounds.Length, fetched);
        Assert.InRange(drawn.Y.Length, 1, 2 + (2 * 400));
        var buckets = drawn.X.Zip(drawn.Y).GroupBy(point => (int)point.First / 64, point => (double)point.Second.Value);
        Assert.Equal(
            rounds.Chunk(64).Select(bucket => (bucket.Min(round => round.Price), bucket.Max(round => round.Price))),
            buckets.Select(bucket => (bucket.Min(), bucket.Max())));
    }
}
