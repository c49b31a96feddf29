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
        return market with
        {
            Settings = settings with { Rounds = RoundsLeft(round, settings), Start = settings.TimeOf(round) },
            Agents = [.. market.Agents.Select(agent => agent.CountingFrom(round, settings))],
            Profiles = CountingFrom(market.Profiles, round, settings),
            Events = [.. StillFitting(market).Select(change => CountingFrom(change, round, settings))],
        };
    }

    private static int RoundsLeft(int round, MarketSettings settings) =>
        round < settings.Rounds ? settings.Rounds - round : settings.Rounds;

    private static Profiles CountingFrom(Profiles profiles, int round, MarketSettings settings) => new(Array.ConvertAll(
        profiles.All,
        profile => profile.From(round, Math.Min(RoundsLeft(round, settings), profile.Values.Length), settings)));

    private static MarketEvent CountingFrom(MarketEvent change, int round, MarketSettings settings) => change switch
    {
        AddEvent add => add with { Round = add.Round - round, Agent = add.Agent.CountingFrom(round, settings) },
        ReplaceEvent replace => replace with { Round = replace.Round - round, Agent = replace.Agent.CountingFrom(round, settings) },
        ProfilesEvent set => set with { Round = set.Round - round, Profiles = CountingFrom(set.Profiles, round, settings) },
        UpdateEvent update =>
            update with { Round = update.Round - round, Set = [.. update.Set.Select(field => CountingFrom(field, round))] },
        _ => change with { Round = change.Round - round },
    };

    private static FieldChange CountingFrom(FieldChange change, int round) =>
        AgentKind.All.Any(kind => kind.FindField(change.Name) is { Dimension: Dimension.Round, Least: null }) && change.Value.Number is { } number
            ? change with { Value = new FieldValue(number.Value - round) }
            : change;

    /// <summary>Leaves out the events that an operator's changes have made pointless, which the market itself would skip.</summary>
    /// <param name="market">With its agents as they stand before its first event.</param>
    /// <param name="from">Events of earlier rounds have been applied, and so stay.</param>
    public static IEnumerable<MarketEvent> StillFitting(Scenario market, int from = 0)
    {
        var (settings, profiles) = (market.Settings, market.Profiles);
        var check = new AgentCheck(settings, profiles);
        var lines = new LineEditor(market.Lines, market.Settings, market.Profiles);
        var present = market.Events.Length == 0 ? [] : market.Agents.ToDictionary(agent => agent.Id);
        return market.Events.Where(change => Fits(change) || change.Round < from);

        bool Fits(MarketEvent change) => change switch
        {
            AddEvent add =>
                (add.Links ?? []).All(present.ContainsKey)
                    && check.Run(add.Agent, add.Round) is []
                    && present.TryAdd(add.Agent.Id, add.Agent),
            ReplaceEvent replace => Replace(replace),
            SettingsEvent set =>
                SettingField.Update(settings, set.Set, market.Lines is not null) is (var updated, []) && Adopt(updated, profiles),
            ProfilesEvent set => Adopt(settings, profiles.With(set.Profiles)),
            RemoveEvent remove => present.Remove(remove.Id),
            UpdateEvent update => Update(update),
            LinkEvent link => HasBoth(link.Between),
            UnlinkEvent unlink => HasBoth(unlink.Between),
            _ => lines.Apply(change) is [],
        };

        bool HasBoth(Link link) => present.ContainsKey(link.A) && present.ContainsKey(link.B);

        bool Adopt(MarketSettings newSettings, Profiles newProfiles)
        {
            var after = new AgentCheck(newSettings, newProfiles);
            if (present.Values.Any(agent => after.ProblemsBeyond(check, agent, firstRound: null).Any()))
            {
                return false;
            }

            (settings, profiles, check) = (newSettings, newProfiles, after);
            lines = new LineEditor(market.Lines is null ? null : [.. lines.Lines], settings, profiles);
            return true;
        }

        bool Replace(ReplaceEvent replace)
        {
            var agent = replace.Agent;
            if (!present.ContainsKey(agent.Id)
                || !(replace.Links ?? []).All(present.ContainsKey)
                || check.Run(agent, firstRound: null) is not [])
            {
                return false;
            }

            present[agent.Id] = agent;
            return true;
        }

        bool Update(UpdateEvent update)
        {
            if (!present.TryGetValue(update.Id, out var agent)
                || check.Update(agent, update.Set, update.Round) is not (var updated, []))
            {
                return false;
            }

            present[update.Id] = updated;
            return true;
        }
    }
}
