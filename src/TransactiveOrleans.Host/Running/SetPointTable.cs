using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Running;

/// <summary>The report's table of agents: all of a small market in their own order, or the largest of a big one.</summary>
internal static class SetPointTable
{
    private const int MostRows = 10;
    private const int IdWidth = 24;

    /// <param name="settlement">Adds each agent's payment over the whole run.</param>
    public static IEnumerable<string> Lines(RoundResult round, Settlement? settlement, string unit)
    {
        var all = round.Agents;
        SetPoint[] shown = all.Length <= MostRows + 1 ? all : [.. all.OrderByDescending(agent => Math.Abs(agent.Power)).Take(MostRows)];
        List<string[]> columns =
        [
            Words("Agent", shown.Select(agent => agent.Id.Length > IdWidth ? $"{agent.Id[..(IdWidth - 3)]}..." : agent.Id)),
            Words("Kind", shown.Select(agent => agent.Kind)),
            Numbers($"Power ({unit})", [.. shown.Select(agent => agent.Power)]),
        ];
        if (round.Summary.Islands > 1)
        {
            columns.Add(Numbers("Price", [.. shown.Select(agent => agent.Price)]));
        }

        columns.Add(Words("Why", shown.Select(Why)));
        if (settlement is not null)
        {
            var ids = shown.Select(agent => agent.Id).ToHashSet();
            var payments = settlement.Accounts.Where(account => ids.Contains(account.Id)).ToLookup(account => account.Id, account => account.Payment);
            columns.Add(Numbers("Paid over the run", [.. shown.Select(agent => payments[agent.Id].Sum())]));
        }

        var rows = Enumerable.Range(0, shown.Length + 1).Select(row => $"  {string.Join("  ", columns.Select(column => column[row]))}".TrimEnd());
        return shown.Length == all.Length ? rows : rows.Append($"  and {all.Length - shown.Length:N0} smaller; --json or --csv DIR gives them all");
    }

    private static string Why(SetPoint agent) => agent.Reason switch
    {
        Reason.Margin => "at the margin",
        Reason.Minimum or Reason.Maximum when agent.Kind is "grid" or "battery" => "at its limit",
        Reason.Minimum or Reason.Maximum => $"at its {agent.Reason.Spelt()}",
        Reason.RampUp or Reason.RampDown => "held by its ramp",
        Reason.Corner => "on a corner",
        Reason.Deadline => "can't wait",
        _ => agent.Reason.Spelt().Replace('-', ' '),
    };

    private static string[] Words(string heading, IEnumerable<string> cells)
    {
        string[] column = [heading, .. cells];
        var width = column.Max(cell => cell.Length);
        return Array.ConvertAll(column, cell => cell.PadRight(width));
    }

    /// <summary>With as many decimals as the largest needs, so that the points line up.</summary>
    private static string[] Numbers(string heading, double[] cells)
    {
        var largest = cells.Max(Math.Abs);
        string[] column = [heading, .. cells.Select(cell => Figures.Aligned(cell, largest))];
        var width = column.Max(cell => cell.Length);
        return Array.ConvertAll(column, cell => cell.PadLeft(width));
    }
}
