using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>Tells of grids that pay more for export than they charge for import, in a scenario that has passed its checks.</summary>
internal sealed class TariffNotices
{
    private const int MostNamed = 3;

    // Bounds the search where very many grids follow very long profiles.
    private const long MostRoundsCompared = 50_000_000;

    private readonly Scenario _scenario;
    private long _roundsCompared;

    private TariffNotices(Scenario scenario) => _scenario = scenario;

    public static IEnumerable<string> Of(Scenario scenario)
    {
        var notices = new TariffNotices(scenario);
        var found = notices.Versions()
            .Select(version => (version.Grid.Id, Round: notices.FirstRoundPayingMore(version)))
            .Where(grid => grid.Round is not null)
            .OrderBy(grid => grid.Round)
            .DistinctBy(grid => grid.Id)
            .ToArray();
        foreach (var (id, round) in found.Take(MostNamed))
        {
            var when = scenario.Settings.Rounds > 1 ? $", first in round {round}" : "";
            yield return $"Grid '{Names.Shortened(id)}': exportPrice is above importPrice{when}. "
                + "The export is then offered at the import price, so that nobody buys to sell back. Its cost uses the true prices.";
        }

        if (found.Length > MostNamed)
        {
            yield return $"The same holds for {found.Length - MostNamed:N0} more of the grids.";
        }
    }

    private static GridConnection Changed(GridConnection grid, FieldChange change) =>
        (GridConnection)grid.Kind.FindField(change.Name)!.Set(grid, change.Value);

    /// <summary>Each grid as it stands between one event that names it and the next.</summary>
    private IEnumerable<Version> Versions()
    {
        var rounds = _scenario.Settings.Rounds;
        var present = _scenario.Agents.OfType<GridConnection>().ToDictionary(grid => grid.Id, grid => new Version(grid, 0, rounds));
        foreach (var change in _scenario.Events.Where(change => change.Round < rounds).OrderBy(change => change.Round))
        {
            switch (change)
            {
                case AddEvent { Agent: GridConnection grid }:
                    present[grid.Id] = new Version(grid, change.Round, rounds);
                    break;
                case RemoveEvent remove when present.Remove(remove.Id, out var ended):
                    yield return ended with { Until = change.Round };
                    break;
                case UpdateEvent update when present.TryGetValue(update.Id, out var ended):
                    present[update.Id] = new Version(update.Set.Aggregate(ended.Grid, Changed), change.Round, rounds);
                    yield return ended with { Until = change.Round };
                    break;
            }
        }

        foreach (var version in present.Values)
        {
            yield return version;
        }
    }

    private int? FirstRoundPayingMore(Version version)
    {
        var grid = version.Grid;
        var varies = (grid.ExportPrice.Profile ?? grid.ImportPrice.Profile ?? grid.MaxExport.Profile) is not null;
        var until = varies ? version.Until : Math.Min(version.Until, version.From + 1);
        var (pays, charges, mostExport) = (Reader(grid.ExportPrice), Reader(grid.ImportPrice), Reader(grid.MaxExport));
        for (var round = version.From; round < until && _roundsCompared++ < MostRoundsCompared; round++)
        {
            if (pays(round) > charges(round) && mostExport(round) > 0)
            {
                return round;
            }
        }

        return null;
    }

    private Func<int, double> Reader(Quantity quantity) => quantity.Profile is { } name && _scenario.Profiles.Find(name) is { } profile
        ? round => quantity.Value * profile.At(round, _scenario.Settings)
        : _ => quantity.Value;

    private readonly record struct Version(GridConnection Grid, int From, int Until);
}
