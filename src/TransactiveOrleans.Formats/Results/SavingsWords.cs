using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Results;

/// <summary>The sentences with which the command line and the console explain a report of savings.</summary>
public static class SavingsWords
{
    /// <summary>Less than this rounds to 0.00.</summary>
    public const double LeastShown = 0.005;

    /// <summary>Why the saving is not just the difference of the bills, and why the settlement pays the grids another sum.</summary>
    /// <param name="money">Writes an amount.</param>
    public static IEnumerable<string> Explain(SavingsReport report, Func<double, string> money)
    {
        static bool Shows(double amount) => Math.Abs(amount) >= LeastShown;

        var cost = report.Market.GridCost;
        if (report.Saving - (report.Alone?.GridCost - cost) is { } others && Shows(others))
        {
            yield return $"Beside the bills, the saving counts {money(others)} for own costs, utility and energy left in store.";
        }

        var rent = report.GridPayment - cost;
        if (Shows(rent))
        {
            yield return $"The settlement pays the grids {money(report.GridPayment)} at the market's prices, but they charge {money(cost)}.";
        }

        if (Shows(report.Refund - rent))
        {
            yield return $"Full lines or imbalances leave {money(report.Refund - rent)} over.";
        }

        if (Shows(report.Refund))
        {
            yield return $"The owners are refunded {money(report.Refund)}, so their bills add up to the supplier's.";
        }
    }
}
