using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Grids;

/// <summary>Checks the buses and lines that a market starts from.</summary>
internal static class GridCheck
{
    public static Problem[] Run(Scenario scenario) =>
        [.. Buses(scenario.Buses), .. Lines(scenario.Lines ?? [], scenario.Settings, scenario.Profiles)];

    public static List<Problem> Lines(Line[] lines, MarketSettings settings, Profiles profiles)
    {
        var check = new LineCheck(settings, profiles);
        HashSet<string> ids = [];
        List<Problem> problems = [];
        foreach (var line in lines)
        {
            problems.AddRange(check.Run(line));
            if (!ids.Add(line.Id))
            {
                problems.Add(new Problem(line.Label, $"another line has the id '{line.Id}'; give each its own", "id"));
            }
        }

        return problems.Count == 0 && settings.BasePower > 0 ? [.. check.Loops(lines)] : problems;
    }

    private static IEnumerable<Problem> Buses(Bus[] buses)
    {
        HashSet<string> ids = [];
        foreach (var bus in buses)
        {
            var place = $"Bus '{bus.Id}'";
            if ((ids.Add(bus.Id) ? AgentCheck.IdFault(bus.Id) : "it is listed twice; keep one entry") is { } fault)
            {
                yield return new Problem(place, fault, "id");
            }

            if (bus.X is null != bus.Y is null || !Limits.IsNumber(bus.X ?? 0) || !Limits.IsNumber(bus.Y ?? 0))
            {
                yield return new Problem(place, $"give both x and y, each {Limits.NumberRule}, or neither", "x");
            }
        }
    }
}
