using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Markets;

/// <summary>Rewrites a market that has got to some round as a scenario whose round 0 is that round.</summary>
internal static class Continuation
{
    /// <param name="market">With its agents as they stand before the round, and the events still to come.</param>
    public static Scenario Of(Scenario market, int round)
    {
        var settings = market.Settings;
        var rounds = round < settings.Rounds ? settings.Rounds - round : settings.Rounds;
        return market with
        {
            Settings = settings with { Rounds = rounds, Start = settings.TimeOf(round) },
            Agents = [.. market.Agents.Select(agent => agent.CountingFrom(round, settings))],
            Profiles = new Profiles([.. market.Profiles.All.Select(profile =>
                profile.From(round, Math.Min(rounds, profile.Values.Length), settings))]),
            Events = [.. StillFitting(market).Select(change => CountingFrom(change, round, settings))],
        };
    }

    private static MarketEvent CountingFrom(MarketEvent change, int round, MarketSettings settings) => change switch
    {
        AddEvent add => add with { Round = add.Round - round, Agent = add.Agent.CountingFrom(round, settings) },
        UpdateEvent update => update with { Round = update.Round - round, Set = [.. update.Set.Select(field => CountingFrom(field, round))] },
        _ => change with { Round = change.Round - round },
    };

    private static FieldChange CountingFrom(FieldChange change, int round) =>
        AgentKind.All.Any(kind => kind.FindField(change.Name) is { Dimension: Dimension.Round, Least: null }) && change.Value.Number is { } number
            ? change with { Value = new FieldValue(number.Value - round) }
            : change;

    /// <summary>Leaves out the events that an operator's changes have made pointless, which the market itself would skip.</summary>
    private static IEnumerable<MarketEvent> StillFitting(Scenario market)
    {
        var check = new AgentCheck(market.Settings, market.Profiles);
        var lines = new LineEditor(market.Lines, market.Settings, market.Profiles);
        var present = market.Events.Length == 0 ? [] : market.Agents.ToDictionary(agent => agent.Id);
        return market.Events.Where(change => change switch
        {
            AddEvent add => (add.Links ?? []).All(present.ContainsKey) && check.Run(add.Agent, add.Round) is [] && present.TryAdd(add.Agent.Id, add.Agent),
            RemoveEvent remove => present.Remove(remove.Id),
            UpdateEvent update => Update(update),
            LinkEvent link => HasBoth(link.Between),
            UnlinkEvent unlink => HasBoth(unlink.Between),
            _ => lines.Apply(change) is [],
        });

        bool HasBoth(Link link) => present.ContainsKey(link.A) && present.ContainsKey(link.B);

        bool Update(UpdateEvent update)
        {
            if (!present.TryGetValue(update.Id, out var agent) || check.Update(agent, update.Set, update.Round) is not (var updated, []))
            {
                return false;
            }

            present[update.Id] = updated;
            return true;
        }
    }
}
