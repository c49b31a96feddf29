using TransactiveOrleans.Host.Terminal;
using TransactiveOrleans.Web.Comparisons;

namespace TransactiveOrleans.Host.Running;

/// <summary>A comparison as text: one row an outcome, one column a market, and then what differs.</summary>
internal static class ComparisonReport
{
    public static IEnumerable<string> Lines(Comparison comparison)
    {
        var labels = TextTable.Words("", comparison.Outcomes.Select(outcome => outcome.Unit.Length == 0 ? outcome.Label : $"{outcome.Label}, {outcome.Unit}"));
        var columns = comparison.Markets.Select((name, place) => TextTable.RightAligned(name, comparison.Outcomes.Select(outcome => Cell(outcome, place))));
        string[] table = [$"Outcomes of {Figures.Count(comparison.Rounds, "round")}", .. TextTable.Lines([labels, .. columns])];
        return table.Concat(comparison.Markets.Zip(comparison.Differences).Skip(1).SelectMany(market => (string[])
        [
            "",
            $"How {market.First} differs from {comparison.Markets[0]}",
            .. market.Second.DefaultIfEmpty("In nothing.").Select(difference => $"  {difference}"),
        ]));
    }

    private static string Cell(ComparedOutcome outcome, int place) => outcome.Values[place] switch
    {
        null => "-",
        { } count when outcome.Values.All(value => double.IsInteger(value ?? 0)) => $"{count:N0}",
        { } value => Figures.Aligned(value, outcome.Values.Max(one => Math.Abs(one ?? 0))),
    };
}
