using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Plots;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Savings;

/// <summary>Each owner's saving as a bar, the greatest first.</summary>
internal static class SavingsFigure
{
    private const int MostBars = 200;

    /// <summary>Null without a baseline or owners.</summary>
    public static Figure? Of(SavingsReport report, MarketSettings settings)
    {
        if (report.Alone is null || report.Owners.Length == 0)
        {
            return null;
        }

        // Evenly spaced ranks, with the first and the last, keep the shape of a sorted series and both its extremes.
        OwnerBill[] sorted = [.. report.Owners.OrderByDescending(owner => owner.Saving)];
        var count = Math.Min(sorted.Length, MostBars);
        var spacing = (sorted.Length - 1.0) / Math.Max(1, count - 1);
        double[] ranks = [.. Enumerable.Range(0, count).Select(bar => 1 + (bar * spacing))];
        var shown = Array.ConvertAll(ranks, rank => sorted[(int)Math.Round(rank) - 1]);
        Series Bars(string name, string colour, bool loses) =>
            new(name, colour, Series.Values(shown, owner => owner.Loses == loses ? owner.Saving : null))
            {
                Style = SeriesStyle.Bars,
                Labels = Array.ConvertAll(shown, owner => owner.Name),
            };

        var savers = Bars("Saves", "accent", loses: false);
        var last = sorted[^1];
        var summary = $"Savings by owner, from {settings.Money(sorted[0].Saving ?? 0)} down to {settings.Money(last.Saving ?? 0)}";
        return new Figure(summary, settings.Currency ?? "", ranks, last.Loses ? [savers, Bars("Loses", "bad", loses: true)] : [savers])
        {
            Across = "owners, from the greatest saving to the least",
            Marks = [.. ranks.Zip(shown).Where(bar => bar.Second.Loses).Select(bar => Loss(bar.First, bar.Second, settings))],
            Note = count < sorted.Length ? $"{count} of {Numbers.Count(sorted.Length, "owner")} are drawn, evenly spaced." : null,
        };
    }

    /// <summary>A small loss makes too short a bar to be seen.</summary>
    private static Mark Loss(double rank, OwnerBill owner, MarketSettings settings) =>
        new(rank, MarkShape.Below, [$"{owner.Name} loses {settings.WithCurrency(Numbers.Trimmed(-owner.Saving ?? 0))}"]);
}
