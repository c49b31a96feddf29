using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>Tells of buses that look like slips. A bus exists once something names it, so a misspelt name is no error.</summary>
/// <remarks>What events name counts too: a bus that waits for its line is no slip.</remarks>
internal static class BusNotices
{
    private const int MostNamed = 5;

    /// <param name="endsAreChecked">Whether the input lists its buses, and its reader has refused any line to another.</param>
    public static IEnumerable<string> Of(Scenario scenario, bool endsAreChecked)
    {
        if (scenario.Lines is not { } lines)
        {
            return scenario.Buses.Length > 0
                ? ["buses only gives places on the map, and has no effect in a market without lines."]
                : [];
        }

        var linesAt = lines.SelectMany(Ends).Concat(scenario.Events.SelectMany(Ends)).ToLookup(end => end.Bus, end => end.Id);
        var agentsAt = scenario.Agents.SelectMany(BusOf).Concat(scenario.Events.SelectMany(BusOf)).ToLookup(at => at.Bus, at => at.Id);
        var declared = agentsAt.Select(bus => bus.Key).Concat(scenario.Buses.Select(bus => bus.Id)).ToHashSet();
        string[] all = [.. declared.Union(linesAt.Select(bus => bus.Key))];

        string Untouched(string bus)
        {
            var effect = agentsAt[bus].FirstOrDefault() is { } agent
                ? $"so its agents, such as '{Names.Shortened(agent)}', balance by themselves"
                : "and it has no agents";
            var advice = Advice(bus, linesAt.Select(other => other.Key), "Add a line to it");
            return $"Bus '{Names.Shortened(bus)}': no line touches it, {effect}. {advice}";
        }

        string DeadEnd(string bus) =>
            $"Line '{Names.Shortened(linesAt[bus].First())}' ends at bus '{Names.Shortened(bus)}', "
            + $"which nothing else names, so it carries nothing. {Advice(bus, all, "List the bus under buses")}";

        string[] untouched = all.Length > 1 ? [.. declared.Where(bus => !linesAt.Contains(bus))] : [];
        string[] deadEnds = endsAreChecked
            ? []
            : [.. linesAt.Where(bus => bus.Distinct().Count() == 1 && !declared.Contains(bus.Key)).Select(bus => bus.Key)];
        return [.. Listed(deadEnds, DeadEnd, "are named by only one line"), .. Listed(untouched, Untouched, "are touched by no line")];
    }

    private static IEnumerable<string> Listed(string[] buses, Func<string, string> describe, string predicate) =>
        buses.Length <= MostNamed + 1
            ? buses.Select(describe)
            : buses.Take(MostNamed).Select(describe).Append($"{buses.Length - MostNamed:N0} more buses {predicate}.");

    private static string Advice(string bus, IEnumerable<string> known, string otherwise) =>
        Names.Nearest(bus, known.Where(other => other != bus)) is { } nearest
            ? $"Check its spelling; the nearest name is '{Names.Shortened(nearest)}'."
            : $"{otherwise}, or check its spelling.";

    private static IEnumerable<Mention> Ends(Line line) => [new(line.Id, line.From), new(line.Id, line.To)];

    private static IEnumerable<Mention> Ends(MarketEvent change) => change switch
    {
        AddLineEvent add => Ends(add.Line),
        UpdateLineEvent update => NamedBy(update.Id, update.Set),
        _ => [],
    };

    private static IEnumerable<Mention> BusOf(Agent agent) => agent.Bus is { } bus ? [new(agent.Id, bus)] : [];

    private static IEnumerable<Mention> BusOf(MarketEvent change) => change switch
    {
        AddEvent add => BusOf(add.Agent),
        UpdateEvent update => NamedBy(update.Id, update.Set),
        _ => [],
    };

    // The only fields that hold text are those that name a bus.
    private static IEnumerable<Mention> NamedBy(string id, FieldChange[] changes) =>
        changes.Select(change => change.Value.Text).OfType<string>().Select(bus => new Mention(id, bus));

    /// <summary>An agent or a line that names a bus.</summary>
    private readonly record struct Mention(string Id, string Bus);
}
