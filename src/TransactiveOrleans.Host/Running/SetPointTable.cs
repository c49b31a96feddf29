using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Host.Running.TextTable;

namespace TransactiveOrleans.Host.Running;

/// <summary>The report's table of agents: all of a small market in their own order, or the largest of a big one.</summary>
internal static class SetPointTable
{
    private const int MostRows = 10;

    /// <param name="settlement">Adds each agent's payment over the whole run.</param>
    public static IEnumerable<string> Lines(RoundResult round, Settlement? settlement, string unit)
    {
        var all = round.Agents;
        SetPoint[] shown = all.Length <= MostRows + 1 ? all : [.. all.OrderByDescending(agent => Math.Abs(agent.Power)).Take(MostRows)];
        List<string[]> columns =
        [
            Ids("Agent", shown.Select(agent => agent.Id)),
            Words("Kind", shown.Select(agent => agent.Kind)),
            Numbers($"Power ({unit})", shown.Select(agent => agent.Power)),
        ];
        if (round.Summary.Islands > 1 || round.Summary.Grid is not null)
        {
            columns.Add(Numbers("Price", shown.Select(agent => agent.Price)));
        }

        columns.Add(Words("Why", shown.Select(agent => Why.Of(agent.Reason, agent.Kind))));
        if (settlement is not null)
        {
            var ids = shown.Select(agent => agent.Id).ToHashSet();
            var payments = settlement.Accounts
                .Where(account => ids.Contains(account.Id))
                .ToLookup(account => account.Id, account => account.Payment);
            columns.Add(Numbers("Paid over the run", shown.Select(agent => payments[agent.Id].Sum())));
        }

        var rows = TextTable.Lines(columns);
        return shown.Length == all.Length
            ? rows
            : rows.Append($"  and {all.Length - shown.Length:N0} smaller; --json or --csv DIR gives them all");
    }
}
