using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>Pictures of a sound agent's definition.</summary>
internal static class CurveFigures
{
    private const int Samples = 200;
    private const int Halvings = 60;

    /// <summary>Its cost or utility between its limits; null for a kind that has none, or where the limits leave no room.</summary>
    public static Figure? Curve(Agent agent, in Moment moment)
    {
        if (agent is not RampedAgent ramped || agent.Kind.Fields.First(field => field.IsCurve) is not { } field)
        {
            return null;
        }

        // A limit that follows a profile may be nothing in this round, as solar is at night.
        var low = Extremes(ramped.Min, moment.Profiles).Min();
        var high = Extremes(ramped.Max, moment.Profiles).Max();
        var curve = field.Get(agent).Curve!;
        var powers = Spread(low, high);
        var values = Series.Values(powers, power => curve.ValueAt(power, new PaperScale(high, SystemCost: 1)));
        return high <= low ? null : new Figure($"{field.Label} in money per hour, by power", "per hour", powers, [new Series(field.Label, agent.Kind.Name, values)])
        {
            Across = $"{(agent is Generator ? "output" : "flexible load")}, {moment.Settings.PowerUnit()}",
        };
    }

    /// <summary>The power that it would choose at each price in a round, ramps left aside; null under method paper, which asks for none.</summary>
    /// <param name="price">The market's, to mark.</param>
    public static Figure? Answer(Agent agent, in Moment moment, double? price)
    {
        var settings = moment.Settings;
        if (settings.Method == Method.Paper)
        {
            return null;
        }

        var offer = new Offer();
        agent.MakeOffer(offer, moment, agent.Opening, withRamps: false);
        var prices = PricesOfNote(offer, settings, price);
        Series[] series = [new Series("Its power", agent.Kind.Name, Series.Values(prices, at => offer.At(at)))];
        if (price is { } now && now >= prices[0] && now <= prices[^1])
        {
            series = [.. series, new Series("At the last price", "ink", Series.Values([now], at => offer.At(at))) { X = [now], Style = SeriesStyle.Dots }];
        }

        return new Figure($"Its power at each price, in {settings.PowerUnit()}", settings.PowerUnit(), prices, series)
        {
            Across = $"price, {settings.PriceUnit()}",
        };
    }

    /// <summary>The prices between which it moves, and the market's unless that is at the cap or the floor.</summary>
    private static double[] PricesOfNote(Offer offer, MarketSettings settings, double? price)
    {
        var notable = new List<double>();
        if (offer.Most > offer.Least)
        {
            notable.Add(FirstPriceWhere(at => offer.At(at) > offer.Least, settings));
            notable.Add(FirstPriceWhere(at => offer.At(at) >= offer.Most, settings));
        }

        if (price > settings.Floor && price < settings.Cap)
        {
            notable.Add(price.Value);
        }

        var low = notable.DefaultIfEmpty().Min();
        var high = notable.DefaultIfEmpty().Max();
        var margin = 0.25 * Math.Max(high - low, Math.Max(0.5 * Math.Abs(high), 1e-3 * (settings.Cap - settings.Floor)));
        return Spread(low - margin, high + margin);
    }

    private static double FirstPriceWhere(Func<double, bool> holds, MarketSettings settings)
    {
        var low = settings.Floor;
        var high = settings.Cap;
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    private static double[] Extremes(Quantity quantity, Profiles profiles) => quantity.Profile is { } name && profiles.Find(name) is { } profile
        ? [quantity.Value * profile.Values.Min(), quantity.Value * profile.Values.Max()]
        : [quantity.Value];

    private static double[] Spread(double low, double high) => [.. Enumerable.Range(0, Samples + 1).Select(i => low + ((high - low) * i / Samples))];
}
