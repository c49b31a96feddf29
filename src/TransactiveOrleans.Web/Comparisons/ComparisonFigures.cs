using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Plots;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Comparisons;

/// <summary>The plots of a comparison, each with one line for each market.</summary>
internal static class ComparisonFigures
{
    private const int MostBuckets = 300;

    private static readonly string[] Colours = ["ink", "generator", "consumer", "battery", "deferrable", "thermal"];

    /// <summary>Leaves out those in which every line is zero throughout.</summary>
    public static (string Heading, string Unit, string Json)[] Of(ComparedMarket[] markets)
    {
        var settings = markets[0].State.Settings;
        (string Heading, string Unit, Func<RoundSummary, double> Value)[] plots =
        [
            ("Price", settings.PriceUnit(), round => round.Price),
            ("Import less export", settings.PowerUnit(), round => round.Kinds.Where(kind => kind.Kind == "grid").Sum(kind => kind.Supply - kind.Demand)),
            ("Demand", settings.PowerUnit(), round => round.Demand),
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

    private static Figure Plot(ComparedMarket[] markets, string heading, string unit, Func<RoundSummary, double> value)
    {
        Series Line(ComparedMarket market, int place) =>
            Series.Of(market.Name, Colours[place], Extremes(market.Rounds, value), round => round.Round, round => value(round))
                with { Stepped = market.Rounds.Length <= 2 * MostBuckets, Dotted = place % 2 == 1 };

        Series[] series = [.. markets.Select(Line)];
        double[] rounds = [.. series.SelectMany(line => line.X!).Distinct().Order()];
        var settings = markets[0].State.Settings;
        var shareClock = markets.All(one => (one.State.Settings.Start, one.State.Settings.MinutesPerRound) == (settings.Start, settings.MinutesPerRound));
        return new Figure($"{heading} in each market", unit, rounds, series) { Clock = shareClock ? FigureClock.Of(settings, (int)rounds[^1]) : null };
    }

    /// <summary>Thins a long run to the least and the greatest of each bucket, so that no peak is lost.</summary>
    private static RoundSummary[] Extremes(RoundSummary[] rounds, Func<RoundSummary, double> value) =>
    [
        .. rounds.Chunk(Math.Max(1, (rounds.Length + MostBuckets - 1) / MostBuckets))
            .SelectMany(bucket => bucket.Length <= 2 ? bucket : [bucket.MinBy(value)!, bucket.MaxBy(value)!])
            .DistinctBy(round => round.Round)
            .OrderBy(round => round.Round),
    ];
}
