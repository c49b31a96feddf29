using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Tests;

public sealed class PriceSearchTests
{
    private static readonly MarketSettings Settings = new() { Unit = PowerUnit.Megawatt };

    [Fact]
    public void It_agrees_with_bisection_within_nine_sweeps_at_any_scale_and_from_any_last_price()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            var priceScale = Math.Pow(10, random.Next(-5, 4));
            var offers = Enumerable.Range(0, 2 + random.Next(seed % 10 == 0 ? 3_000 : 30))
                .Select(_ => RandomOffer(random, priceScale))
                .ToArray();
            var (outcome, sweeps) = Search(
                offers, lastPrice: seed % 3 == 0 ? double.NaN : (random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-4, 5)));
            var powers = offers.Select(offer => outcome.PowerOf(offer)).ToArray();

            Assert.True(sweeps <= 9, $"seed {seed} took {sweeps} sweeps");
            Assert.Equal(
                offers.Sum(offer => offer.Most) < 0 ? RoundStatus.Shortage
                    : offers.Sum(offer => offer.Least) > 0 ? RoundStatus.Surplus
                    : RoundStatus.Balanced,
                outcome.Status);
            if (outcome.Status == RoundStatus.Balanced)
            {
                Assert.Equal(Bisect(offers), outcome.Price, 1e-9 * priceScale);
                Assert.Equal(0, powers.Sum(), 1e-12 * powers.Sum(Math.Abs));
            }
        }
    }

    [Theory]
    [InlineData(0.3 / 3, 0.1)]
    [InlineData(-1234.5678901234567, -1234.56789012)]
    [InlineData(7.920951, 7.920951)]
    [InlineData(1e-30, 0)]
    public void A_step_is_priced_to_twelve_digits(double price, double tidy) => Assert.Equal(tidy, Prices.Tidy(price));

    private static Offer RandomOffer(Random random, double priceScale)
    {
        var offer = new Offer();
        var size = Math.Pow(10, random.Next(3));
        var price = (random.NextDouble() - 0.2) * priceScale;
        offer.Begin(-size * random.NextDouble() * 1.5);
        for (var piece = random.Next(4); piece > 0; piece--)
        {
            var end = price + (random.Next(2) * random.NextDouble() * priceScale);
            offer.Rise(offer.Most + (size * random.NextDouble()), price, end);
            price = end + (random.NextDouble() * priceScale);
        }

        return offer;
    }

    private static (Outcome Outcome, int Sweeps) Search(Offer[] offers, double lastPrice)
    {
        var search = new PriceSearch(Settings, TrialPrices.Opening(Settings, lastPrice));
        for (var sweeps = 1; ; sweeps++)
        {
            var sum = ResponseSum.Of(offers[0], search.TrialPrices, withBends: sweeps > 1);
            foreach (var response in offers[1..].Select(
                offer => ResponseSum.Of(offer, search.TrialPrices, withBends: sweeps > 1).ToResponse()))
            {
                Vectors.Add(sum.Sums, response.Sums);
                sum.Note(response);
            }

            if (search.Take(sum.ToResponse()) is { } outcome)
            {
                return (outcome, sweeps + 1);
            }
        }
    }

    private static double Bisect(Offer[] offers)
    {
        var (low, high) = (Settings.Floor, Settings.Cap);
        for (var i = 0; i < 100; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = offers.Sum(offer => offer.At(middle)) < 0 ? (middle, high) : (low, middle);
        }

        return high;
    }
}
