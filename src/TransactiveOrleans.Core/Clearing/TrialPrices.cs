// Where to try next. Opening trial prices span all prices, densest around the last one. Closer ones span
// one interval of those before them, with an even grid and a tight cluster around the secant guess.
using System.Numerics;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>The trial prices of one sweep: <see cref="Rungs"/> of them, rising, the last repeated where there are fewer.</summary>
[GenerateSerializer, Immutable, Alias("transactive.ladder")]
internal sealed record TrialPrices([property: Id(0)] double[] Prices, [property: Id(1)] int Count)
{
    public const int Rungs = 32;

    /// <summary>Beyond every price at which an agent moves: here each does all it can.</summary>
    public const double Beyond = 1e300;

    /// <summary>The nearest rung to the last price, as a share of it. Each further rung is twice as far.</summary>
    private const double NearestMove = 1.0 / 4096;

    /// <summary>The first trial prices of a round.</summary>
    /// <param name="lastPrice">NaN where the island has none.</param>
    public static TrialPrices Opening(MarketSettings settings, double lastPrice)
    {
        var bound = Math.Max(Math.Abs(settings.Cap), Math.Abs(settings.Floor));
        List<double> prices = [-Beyond, 0, double.Epsilon, Beyond];
        if (double.IsNaN(lastPrice) || lastPrice == 0 || lastPrice == settings.Cap || lastPrice == settings.Floor)
        {
            prices.AddRange(Geometric(0, bound, ratio: 0.5, count: 21));
            prices.AddRange(Geometric(0, -bound, ratio: 0.125, count: 7));
        }
        else
        {
            // If the agent that set the last price is still at the margin, these two rungs settle the round.
            prices.AddRange(lastPrice, Math.BitIncrement(lastPrice));
            prices.AddRange(Geometric(lastPrice, NearestMove * lastPrice, ratio: 2, count: 13));
            prices.AddRange(Geometric(lastPrice, -NearestMove * lastPrice, ratio: 2, count: 13));
        }

        return Of(prices, -Beyond, Beyond);
    }

    /// <summary>Trial prices from <paramref name="low"/> to <paramref name="high"/>, between which the sum bends.</summary>
    /// <param name="guess">Where a straight line between the two ends crosses zero.</param>
    /// <param name="bends">The lowest and highest price at which it bends, where known.</param>
    public static TrialPrices Closer(double low, double high, double guess, (double First, double Last)? bends)
    {
        var (first, last) = bends ?? (low, high);
        List<double> prices = [low, first, last, high];
        if (last == Beyond || first == -Beyond)
        {
            var known = last == Beyond ? first : last;
            var outward = (last == Beyond ? 1 : -1) * Math.Max(Math.Abs(known), 1e-9);
            prices.AddRange(Geometric(known, outward / 8, ratio: 1.5, count: Rungs - 2));
            return Of(prices, low, high);
        }

        const int Grid = 14;
        var width = last - first;
        prices.AddRange(Enumerable.Range(1, Grid).Select(step => first + (width * step / (Grid + 1))));
        prices.AddRange(Geometric(guess, width / 32, ratio: 0.4, count: 7));
        prices.AddRange(Geometric(guess, -width / 32, ratio: 0.4, count: 7));
        return Of(prices, low, high);
    }

    /// <summary>How many rungs lie below a price.</summary>
    public int Below(double price)
    {
        var counts = Vector<long>.Zero;
        var bound = new Vector<double>(price);
        for (var rung = 0; rung < Rungs; rung += Vector<double>.Count)
        {
            counts -= Vector.LessThan(new Vector<double>(Prices, rung), bound);
        }

        return (int)Vector.Sum(counts);
    }

    private static IEnumerable<double> Geometric(double centre, double offset, double ratio, int count)
    {
        for (var i = 0; i < count; i++)
        {
            yield return centre + offset;
            offset *= ratio;
        }
    }

    private static TrialPrices Of(List<double> candidates, double low, double high)
    {
        candidates.Sort();
        var prices = new double[Rungs];
        var count = 0;
        foreach (var price in candidates)
        {
            if (price >= low && price <= high && (count == 0 || price > prices[count - 1]))
            {
                prices[count++] = price + 0.0;
            }
        }

        prices.AsSpan(count).Fill(high);
        return new TrialPrices(prices, count);
    }
}
