using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Host.Terminal;
using static TransactiveOrleans.Host.Running.TextTable;

namespace TransactiveOrleans.Host.Running;

/// <summary>The report's table of the lines that were full during a run, each with the round in which that cost most.</summary>
/// <remarks>A round's summary lists only its <see cref="GridSummary.LinesListed"/> dearest lines, so the counts cover those.</remarks>
internal sealed class BindingLines(MarketSettings settings)
{
    private const int MostRows = 5;

    private readonly Dictionary<string, Tally> _lines = [];
    private bool _someUnlisted;

    public void Add(GridSummary grid)
    {
        _someUnlisted |= grid.BindingCount > grid.Binding.Length;
        foreach (var binding in grid.Binding)
        {
            var tally = _lines.GetValueOrDefault(binding.Line.Id) ?? new Tally(binding, 0, 0);
            var worst = Rent(binding) > Rent(tally.Worst) ? binding : tally.Worst;
            _lines[binding.Line.Id] = new Tally(worst, tally.Rounds + 1, tally.Rent + Rent(binding));
        }
    }

    /// <summary>Empty if no line was ever full.</summary>
    public IEnumerable<string> Lines()
    {
        if (_lines.Count == 0)
        {
            return [];
        }

        Tally[] shown = [.. _lines.Values.OrderByDescending(tally => tally.Rent).Take(MostRows)];
        var worst = Array.ConvertAll(shown, tally => tally.Worst);
        List<string[]> columns =
        [
            Ids("Line", worst.Select(binding => binding.Line.Id)),
            Ids("From", worst.Select(binding => binding.Line.From)),
            Ids("To", worst.Select(binding => binding.Line.To)),
        ];
        if (settings.Rounds > 1)
        {
            var atLeast = _someUnlisted ? "at least " : "";
            columns.Add(Words("Full in", shown.Select(tally => atLeast + Figures.Count(tally.Rounds, "round"))));
            columns.Add(Words("Worst", worst.Select(binding => Figures.When(settings, binding.Line.Round, now: 0))));
        }

        columns.Add(Numbers($"Flow ({settings.Unit.Spelt()})", worst.Select(binding => binding.Line.Flow)));
        columns.Add(Numbers("Price from", worst.Select(binding => binding.PriceFrom)));
        columns.Add(Numbers("Price to", worst.Select(binding => binding.PriceTo)));
        var rows = TextTable.Lines(columns);
        return shown.Length == _lines.Count && !_someUnlisted ? rows : rows.Append("  and more; --json or --csv DIR gives them all");
    }

    private static double Rent(BindingLine binding) => Math.Abs(binding.Line.Flow) * binding.Line.ShadowPrice;

    private sealed record Tally(BindingLine Worst, int Rounds, double Rent);
}
