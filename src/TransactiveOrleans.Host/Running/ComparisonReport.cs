using System.Globalization;
using TransactiveOrleans.Host.Terminal;
using TransactiveOrleans.Web.Comparisons;

namespace TransactiveOrleans.Host.Running;

/// <summary>A comparison as text: one row an outcome, one column a market, and then what differs.</summary>
internal static class ComparisonReport
{
    public static IEnumerable<string> Lines(Comparison comparison) =>
    [
        $"Outcomes of {Figures.Count(comparison.Rounds, "round")}",
        .. Table(comparison.Markets, comparison.Outcomes),
        .. Enumerable.Range(1, comparison.Markets.Length - 1).SelectMany(place => Differences(comparison, place)),
    ];

    private static IEnumerable<string> Table(string[] markets, ComparedOutcome[] outcomes)
    {
        var labels = outcomes.Select(outcome => outcome.Unit.Length == 0 ? outcome.Label : $"{outcome.Label}, {outcome.Unit}");
        var columns = markets.Select((name, place) => TextTable.RightAligned(name, outcomes.Select(outcome => Cell(outcome, place))));
        return TextTable.Lines([TextTable.Words("", labels), .. columns]);
    }

    // Adding zero turns a −0 that rounding has left into 0.
    private static string Cell(ComparedOutcome outcome, int place) => outcome.Values[place] is { } value
        ? (Math.Round(value, outcome.Decimals()) + 0.0).ToString($"N{outcome.Decimals()}", CultureInfo.InvariantCulture)
        : "-";

    private static string[] Differences(Comparison comparison, int place) =>
    [
        "",
        $"How {comparison.Markets[place]} differs from {comparison.Markets[0]}",
        .. comparison.Differences[place].DefaultIfEmpty("In nothing.").Select(difference => $"  {difference}"),
    ];
}
