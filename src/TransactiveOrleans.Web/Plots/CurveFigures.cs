using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>Pictures of a sound agent's definition.</summary>
internal static class CurveFigures
{
    private const int Samples = 200;

    /// <summary>Its cost or utility between its limits; null for a kind that has none, or where the limits leave no room.</summary>
    public static Figure? Curve(Agent agent, in Moment moment)
    {
        if (agent is not RampedAgent ramped)
        {
            return null;
        }

        // A limit that follows a profile may be nothing in this round, as solar is at night.
        var low = Extremes(ramped.Min, moment.Profiles).Min();
        var high = Extremes(ramped.Max, moment.Profiles).Max();
        var field = agent.Kind.Fields.First(field => field.IsCurve);
        var curve = field.Get(agent).Curve!;
        var powers = Spread(low, high);
        var values = Series.Values(powers, power => curve.ValueAt(power, new PaperScale(high, SystemCost: 1)));
        return high <= low ? null : new Figure($"{field.Label} in money per hour, by power", "per hour", powers, [new Series(field.Label, agent.Kind.Name, values)])
        {
            Across = $"{(agent is Generator ? "output" : "flexible load")}, {moment.Settings.PowerUnit()}",
        };
    }

    /// <summary>
    /// The power that it would choose at each price in a round, ramps left aside; null under method paper, which asks for none.
    /// </summary>
    /// <param name="price">The market's, to mark.</param>
    public static Figure? Answer(Agent agent, in Moment moment, double? price)
    {
        var settings = moment.Settings;
        if (settings.Method == Method.Paper)
        {
            return null;
        }

        var corners = ResponseCurve.Of(agent, moment, withRamps: false);

        // A plan need not put the agent on this curve, so a mark at the last price would not be its set point.
        var usualPrice = settings.Horizon == 1 && price > settings.Floor && price < settings.Cap ? price : null;
        var bends = corners.Length > 1 ? corners : [];
        var (low, high) = PricesOfNote(
            [.. bends.Select(corner => (double?)corner.Price).Append(usualPrice).OfType<double>()], settings);
        (double Price, double Power)[] path = [(low, corners[0].Power), .. bends, (high, corners[^1].Power)];
        Series[] series = [new Series("Its power", agent.Kind.Name, Series.Values(path, corner => corner.Power))];
        if (usualPrice is { } now)
        {
            // Where the price falls on a step, both of its ends are as good.
            var powers = PowersAt(path, now);
            series =
            [
                .. series,
                new Series("At the last price", "ink", Series.Values(powers, power => power))
                {
                    X = [.. powers.Select(_ => now)],
                    Style = SeriesStyle.Dots,
                },
            ];
        }

        return new Figure(
            $"Its power at each price, in {settings.PowerUnit()}",
            settings.PowerUnit(),
            [.. path.Select(corner => corner.Price)],
            series)
        {
            Across = $"price, {settings.PriceUnit()}",
        };
    }

    /// <summary>A range with some room around the prices that matter.</summary>
    public static (double Low, double High) PricesOfNote(double[] notable, MarketSettings settings)
    {
        var low = notable.DefaultIfEmpty().Min();
        var high = notable.DefaultIfEmpty().Max();
        var margin = 0.25 * Math.Max(high - low, Math.Max(0.5 * Math.Abs(high), 1e-3 * (settings.Cap - settings.Floor)));
        return (low - margin, high + margin);
    }

    private static double[] PowersAt((double Price, double Power)[] path, double price) =>
    [
        .. path.Zip(path.Skip(1), (from, to) => (From: from, To: to))
            .Where(piece => piece.From.Price <= price && price <= piece.To.Price && piece.From.Price < piece.To.Price)
            .Select(piece =>
                double.Lerp(piece.From.Power, piece.To.Power, (price - piece.From.Price) / (piece.To.Price - piece.From.Price)))
            .Distinct(),
    ];

    private static double[] Extremes(Quantity quantity, Profiles profiles) => quantity.Profile is { } name && profiles.Find(name) is { } profile
        ? [quantity.Value * profile.Values.Min(), quantity.Value * profile.Values.Max()]
        : [quantity.Value];

    private static double[] Spread(double low, double high) =>
        [.. Enumerable.Range(0, Samples + 1).Select(i => low + ((high - low) * i / Samples))];
}
