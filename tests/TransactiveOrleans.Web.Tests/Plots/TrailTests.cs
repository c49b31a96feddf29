using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Plots;

namespace TransactiveOrleans.Web.Tests.Plots;

public sealed class TrailTests
{
    private const int MostRounds = 50;

    [Theory]
    [InlineData(40)]
    [InlineData(1_000)]
    [InlineData(RoundWindow.All)]
    public void A_window_that_follows_a_market_holds_the_right_rounds_and_fetches_none_twice(int length)
    {
        var random = new Random(length);
        var window = new RoundWindow(length);
        var trail = Trail.Empty<int>();
        var fetched = new List<int>();
        for (var next = 1; next < 5_000; next += random.Next(30))
        {
            var state = new MarketState
            {
                Name = "m",
                Settings = new MarketSettings(),
                NextRound = next,
                FirstRound = Math.Max(0, next - 3_000),
            };
            var range = window.In(state, MostRounds);
            var missing = RoundsOf(trail.Missing(range));
            Assert.Equal(missing.Length > 0, trail.Missing(range).HasRounds());
            fetched.AddRange(missing);

            trail = trail.MovedTo(range, missing, round => round);

            Assert.Equal(RoundsOf(range), trail.Items);
            Assert.InRange(trail.Items.Length, 1, MostRounds);
        }

        Assert.Distinct(fetched);
    }

    [Theory]
    [InlineData(0, 100, 1)]
    [InlineData(50, 150, 4)]
    [InlineData(100, 180, 4)]
    public void A_finer_or_earlier_range_is_fetched_whole(int from, int until, int stride)
    {
        var held = new RoundRange { From = 100, Until = 200, Stride = 4 };
        var wanted = new RoundRange { From = from, Until = until, Stride = stride };
        var trail = new Trail<int>(held, RoundsOf(held));

        Assert.Equal(RoundsOf(wanted), trail.MovedTo(wanted, RoundsOf(trail.Missing(wanted)), round => round).Items);
    }

    private static int[] RoundsOf(RoundRange range) =>
        [.. Enumerable.Range(range.From, range.Until - range.From).Where(round => round % range.Stride == 0)];
}
