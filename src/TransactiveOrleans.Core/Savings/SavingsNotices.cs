using System.Globalization;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>Says what a report of savings leaves out, and where its comparison is not a fair one.</summary>
internal static class SavingsNotices
{
    public const string NoGrid = "The market has no grid, so there is no baseline: nothing says what an owner would pay alone.";

    public const string StartNotKept = "The set points or the changes of its first rounds are not kept.";

    private const int MostNamed = 5;

    public static string Failed(int round, Exception error) =>
        $"There is no baseline, because the owners alone could not be cleared in round {round}. {error.Message}";

    public static IEnumerable<string> Of(SavingsReport report, MarketSettings settings, int uncheckedRounds)
    {
        if (report.From > 0)
        {
            yield return $"The figures begin in round {report.From}, because the set points or the changes before it are not kept. "
                + "The baseline starts from the market's state in that round.";
        }

        if (report.Overloads.Length > 0)
        {
            var more = report.Overloads.Length > MostNamed ? $", and {report.Overloads.Length - MostNamed} more" : "";
            yield return $"The owners, each alone, would together overload {string.Join(", ", report.Overloads.Take(MostNamed).Select(Name))}{more}. "
                + "That baseline could not really be run, while the market keeps to these limits.";
        }

        if (report.Alone is not null && uncheckedRounds > 0)
        {
            yield return $"In {Rounds(uncheckedRounds)} no flows could be found for the baseline, so it may overload the lines.";
        }

        if (report.Market.Totals.Unserved > 0)
        {
            var energy = report.Market.Totals.Unserved.ToString("G4", CultureInfo.InvariantCulture);
            yield return $"The market left {energy} {settings.Unit.Spelt()}h unserved, and the figures put no value on going without it.";
        }
    }

    private static string Rounds(int count) => count == 1 ? "1 round" : $"{count} rounds";

    private static string Name(Overload overload)
    {
        var what = overload.Kind switch
        {
            "grid" => "the grid connection",
            "bus" => "the cut-off bus",
            _ => "the line",
        };
        return $"{what} '{overload.Id}' in {Rounds(overload.Rounds)}";
    }
}
