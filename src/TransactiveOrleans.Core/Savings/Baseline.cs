using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>A market's agents, settings and profiles as its events change them, run with every owner by itself.</summary>
internal sealed class Baseline(Scenario start, GridConnection? firstGrid)
{
    private readonly OrderedDictionary<string, Member> _members =
        new(start.Agents.Select(agent => KeyValuePair.Create(agent.Id, new Member(agent))));

    private MarketSettings _settings = start.Settings;
    private Profiles _profiles = start.Profiles;

    /// <summary>The round in which the owners' plans end.</summary>
    private int _plannedUntil;

    /// <summary>
    /// The grid whose prices every owner has: the first. While the market has none, the last that it had, or the first to come.
    /// </summary>
    public GridConnection? Tariff { get; private set; } = firstGrid;

    public GridConnection[] Grids => [.. _members.Values.Select(member => member.Agent).OfType<GridConnection>()];

    public Member this[string id] => _members[id];

    public static GridConnection? FirstGrid(Scenario scenario)
    {
        var joining = scenario.Events.Select(change => (change as AddEvent)?.Agent ?? (change as ReplaceEvent)?.Agent);
        return scenario.Agents.Concat(joining).OfType<GridConnection>().FirstOrDefault();
    }

    public Moment At(int round) => new(_settings, _profiles, round);

    /// <summary>
    /// Follows a change that the market has accepted. Links and lines mean nothing here, but every change ends a plan.
    /// </summary>
    public void Apply(MarketEvent change)
    {
        _plannedUntil = 0;
        switch (change)
        {
            case AddEvent add:
                _members[add.Agent.Id] = new Member(add.Agent);
                break;
            case RemoveEvent remove:
                _members.Remove(remove.Id);
                break;
            case ReplaceEvent replace:
                this[replace.Agent.Id].Replace(replace.Agent, change.Round, _settings);
                break;
            case UpdateEvent update:
                var member = this[update.Id];
                var before = member.Before(change.Round, _settings);
                member.Redefine(new AgentCheck(_settings, _profiles).Update(before, update.Set, change.Round).Updated);
                break;
            case SettingsEvent set:
                _settings = SettingField.Update(_settings, set.Set, hasLines: false).Updated;
                break;
            case ProfilesEvent set:
                _profiles = _profiles.With(set.Profiles);
                break;
        }
    }

    /// <summary>Clears a round for each owner, and returns their set points by owner.</summary>
    public async Task<OrderedDictionary<string, SetPoint[]>> Clear(int round)
    {
        var now = At(round);
        Tariff = Grids.FirstOrDefault() ?? Tariff;

        // All plan anew whenever the market would, so that no saving comes from the market's having fresher plans.
        var replans = round >= _plannedUntil || _members.Values.Any(member => member.Agent.MissesForecast(now));
        _plannedUntil = replans ? round + Math.Min(_settings.ReplanEvery, _settings.PlanLength(round)) : _plannedUntil;

        var points = new OrderedDictionary<string, SetPoint[]>();
        foreach (var owner in _members.Values.Where(member => member.Agent is not GridConnection).GroupBy(member => member.Owner))
        {
            points[owner.Key] = await new OwnerAlone([.. owner], Tariff!).Clear(now, replans);
        }

        return points;
    }
}
