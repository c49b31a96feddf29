using System.Numerics;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Live;

namespace TransactiveOrleans.Web.Plots;

/// <summary>
/// Thins long stretches of rounds so that no peak is lost: of each bucket of rounds, the least and the greatest stay.
/// </summary>
internal static class Thinning
{
    /// <summary>All that plots show of a round, but for the totals of each kind.</summary>
    private static readonly Func<RoundSummary, double?>[] Measures =
    [
        round => round.Price, round => round.Grid?.LowestPrice, round => round.Grid?.HighestPrice, round => round.Grid?.Congestion,
        round => round.Generation, round => round.Demand, round => round.Shortage, round => round.Surplus,
        round => round.Stored, round => round.Curtailed, round => round.Cost, round => round.Welfare,
        round => round.Sweeps, round => round.Messages, round => round.Milliseconds, round => round.Iterations,
        round => round.Convergence?.Distance, round => round.Convergence?.LimitBreach, round => round.Convergence?.RampBreach,
    ];

    /// <summary>
    /// Reads every round that the last trail lacks, and keeps those that hold an extreme of a bucket as long as the range's stride.
    /// </summary>
    public static async Task<Trail<RoundSummary>> Read(
        RoundRange range, Trail<RoundSummary>? last, Func<RoundRange, Task<RoundSummary[]>> fetch)
    {
        var from = (last ?? Trail.Empty<RoundSummary>()).Missing(range).From;
        List<RoundSummary> kept = [.. (last?.Items ?? []).Where(round => round.Round >= range.From && round.Round < from)];
        for (long page = from; page < range.Until; page += RoundRange.MostRounds)
        {
            var until = (int)Math.Min(range.Until, page + RoundRange.MostRounds);
            kept.AddRange(await fetch(new RoundRange { From = (int)page, Until = until }));
            kept = range.Stride == 1 ? kept : [.. kept.GroupBy(round => round.Round / range.Stride).SelectMany(Extremes)];
        }

        return new Trail<RoundSummary>(range, [.. kept]);
    }

    /// <summary>
    /// The same figure with a few points a bucket in each series. Stacked series keep the same rounds, so that they add up.
    /// </summary>
    public static Figure Of(Figure figure)
    {
        var span = figure.Across is null && figure.X.Length > 0 ? figure.X[^1] - figure.X[0] + 1 : 0;
        if (span <= 2 * Pace.MostPoints)
        {
            return figure;
        }

        var width = BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(span / Pace.MostPoints));
        var stacked = Array.FindAll(figure.Series, series => series.IsStacked);
        float?[][] outlines =
        [
            .. stacked.GroupBy(series => series.Style)
                .Select(stack => Series.Values(figure.X.Index(), at => stack.Sum(one => one.Y[at.Index]))),
            .. stacked.Where(series => series.Colour == "bad").Select(series => series.Y),
        ];
        var shared = Places(figure.X, width, outlines);

        Series Thinned(Series series)
        {
            var rounds = series.X ?? figure.X;
            var places = series.IsStacked ? shared : Places(rounds, width, series.Low is null ? [series.Y] : [series.Y, series.Low]);
            return series with
            {
                X = Pick(rounds, places),
                Y = Pick(series.Y, places),
                Low = series.Low is null ? null : Pick(series.Low, places),
            };
        }

        return figure with { X = Pick(figure.X, shared), Series = Array.ConvertAll(figure.Series, Thinned) };
    }

    private static T[] Pick<T>(T[] values, int[] places) => Array.ConvertAll(places, place => values[place]);

    /// <summary>Both ends, and in each bucket the places of each line's least, its greatest, and its first gap.</summary>
    private static int[] Places(double[] rounds, uint width, float?[][] lines)
    {
        var buckets = Enumerable.Range(0, rounds.Length).GroupBy(place => Math.Floor(rounds[place] / width));
        var extremes =
            from bucket in buckets
            from line in lines
            from place in Ends(bucket, place => line[place]).Concat(bucket.Where(place => line[place] is null).Take(1))
            select place;
        return rounds.Length == 0 ? [] : [.. extremes.Append(0).Append(rounds.Length - 1).Distinct().Order()];
    }

    private static IEnumerable<RoundSummary> Extremes(IEnumerable<RoundSummary> bucket)
    {
        var kinds = bucket.SelectMany(round => round.Kinds).Select(total => total.Kind).Distinct();
        var measures = Measures.Concat(kinds.Select(NetPowerOf));
        return measures.SelectMany(measure => Ends(bucket, measure))
            .Append(bucket.Last())
            .DistinctBy(round => round.Round)
            .OrderBy(round => round.Round);
    }

    private static Func<RoundSummary, double?> NetPowerOf(string kind) =>
        round => Array.Find(round.Kinds, total => total.Kind == kind) is { } total ? total.Supply - total.Demand : 0;

    private static T[] Ends<T>(IEnumerable<T> items, Func<T, double?> value) => [items.MinBy(value)!, items.MaxBy(value)!];
}
