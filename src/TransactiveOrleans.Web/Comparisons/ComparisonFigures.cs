using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Plots;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Comparisons;

/// <summary>The plots of a comparison, each with one line for each market.</summary>
internal static class ComparisonFigures
{
    /// <summary>Leaves out those in which every line is zero throughout.</summary>
    public static (string Heading, string Unit, string Json)[] Of(ComparedMarket[] markets)
    {
        var settings = markets[0].State.Settings;
        (string Heading, string Unit, Func<RoundSummary, double> Value)[] plots =
        [
            ("Price", settings.PriceUnit(), round => round.Price),
            ("Import less export", settings.PowerUnit(), NetImport),
            ("Demand", settings.PowerUnit(), Consumption),
            ("Stored energy", settings.EnergyUnit(), round => round.Stored),
            ("Curtailed power", settings.PowerUnit(), round => round.Curtailed),
            ("Shortage", settings.PowerUnit(), round => round.Shortage),
        ];
        return
        [
            .. from plot in plots
               where markets.Any(market => market.Rounds.Any(round => plot.Value(round) != 0))
               select (plot.Heading, plot.Unit, Plot(markets, plot.Heading, plot.Unit, plot.Value).ToJson()),
        ];
    }

    private static double NetImport(RoundSummary round) =>
        round.Kinds.Where(total => total.Kind == "grid").Sum(total => total.Supply - total.Demand);

    /// <summary>With no exports or charging, as in the table's peak demand.</summary>
    private static double Consumption(RoundSummary round) =>
        round.Kinds.Where(total => total.Kind is not ("grid" or "battery")).Sum(total => total.Demand);

    private static Figure Plot(ComparedMarket[] markets, string heading, string unit, Func<RoundSummary, double> value)
    {
        // Every second line is dotted, so that it shows where it lies on the one before.
        Series Line(ComparedMarket market, int place) =>
            Series.Of(market.Name, "ink", market.Rounds, round => round.Round, round => value(round)) with
            {
                Stepped = true,
                Shade = place,
                Dotted = place % 2 == 1,
            };

        Series[] series = [.. markets.Select(Line)];
        double[] rounds = [.. series.SelectMany(line => line.X!).Distinct().Order()];
        var clocks = markets.Select(market => market.State.Settings).DistinctBy(one => (one.Start, one.MinutesPerRound, one.TimeZone));
        return new Figure($"{heading} in each market", unit, rounds, series)
        {
            Clock = clocks.ToArray() is [var shared] ? FigureClock.Of(shared, (int)rounds[^1]) : null,
        };
    }
}
