using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Markets;

/// <summary>Finds every problem in a scenario, playing its events through on the list of agents.</summary>
public sealed class ScenarioCheck
{
    /// <summary>
    /// Events are tried on the grid's loops until that has taken this many visits to a line.
    /// The market checks the rest as they come.
    /// </summary>
    private const int MostLineVisits = 2_000_000;

    private readonly Scenario _scenario;
    private readonly List<Problem> _problems = [];
    private readonly Dictionary<string, Agent> _present = [];
    private readonly Dictionary<string, int> _leftAt = [];
    private MarketSettings _settings;
    private Profiles _profiles;
    private AgentCheck _agentCheck;
    private LineEditor _lines;
    private long _lineVisits;

    /// <summary>What the present agents count as toward the size of a plan, and the most that they have.</summary>
    private long _weight;
    private long _mostWeight;

    private ScenarioCheck(Scenario scenario)
    {
        _scenario = scenario;
        _settings = scenario.Settings;
        _profiles = scenario.Profiles;
        _agentCheck = new AgentCheck(scenario.Settings, scenario.Profiles);
        _lines = new LineEditor(scenario.Lines, scenario.Settings, scenario.Profiles);
    }

    public static IReadOnlyList<Problem> Run(Scenario scenario)
    {
        var check = new ScenarioCheck(scenario);
        check._problems.AddRange(SettingsCheck.Sizes(scenario));
        if (check._problems.Count == 0)
        {
            check._problems.AddRange(SettingsCheck.Run(scenario.Settings));
            check._problems.AddRange(SettingsCheck.Run(scenario.Profiles, scenario.Settings.Rounds));
            check._problems.AddRange(SettingsCheck.ForPlans(scenario.Settings, scenario.Lines is not null));
            check.Agents();
            check.Links();
            check.Grid();
            check.Events();
            check.Size();
        }

        return check._problems;
    }

    private void Agents()
    {
        foreach (var agent in _scenario.Agents)
        {
            _problems.AddRange(_agentCheck.Run(agent, firstRound: 0));
            _problems.AddRange(_lines.Check(agent));
            Weigh(PlanSize.Weight(agent));
            if (!_present.TryAdd(agent.Id, agent))
            {
                _problems.Add(new Problem(agent.Label, $"another agent has the id '{agent.Id}'; give each its own", "id"));
            }
        }
    }

    private void Links()
    {
        var links = _scenario.Links ?? [];
        for (var i = 0; i < links.Length; i++)
        {
            var link = links[i];
            if (link.A == link.B || !_present.ContainsKey(link.A) || !_present.ContainsKey(link.B))
            {
                Ends($"Link {i + 1} ('{link.A}' to '{link.B}')", link);
            }
        }
    }

    private void Grid()
    {
        var problems = GridCheck.Run(_scenario);
        _problems.AddRange(problems);
        _lines.ChecksLoops = problems.Length == 0;
    }

    private void Size()
    {
        if (PlanSize.Fault(_scenario.Settings.Horizon, _mostWeight, PlanSize.BusesAndLines(_scenario)) is { } fault)
        {
            _problems.Add(new Problem("Scenario", fault, "horizon"));
        }
    }

    private void Weigh(long change) => _mostWeight = Math.Max(_mostWeight, _weight += change);

    private void Events()
    {
        foreach (var (index, change) in _scenario.Events.Index().OrderBy(entry => entry.Item.Round))
        {
            var place = $"Event {index + 1} (round {change.Round})";
            if (change.Round < 0)
            {
                _problems.Add(new Problem(place, "rounds count from 0; make round 0 or more", "round"));
            }

            switch (change)
            {
                case AddEvent add:
                    Add(place, add);
                    break;
                case ReplaceEvent replace when Find(place, replace.Agent.Id) is { } replaced:
                    Replace(place, replace, replaced);
                    break;
                case SettingsEvent set:
                    var (settings, problems) = SettingField.Update(_settings, set.Set, _scenario.Lines is not null);
                    Adopt(place, settings, _profiles, problems);
                    break;
                case ProfilesEvent set:
                    Adopt(place, _settings, _profiles.With(set.Profiles), [.. SettingsCheck.Run(set.Profiles, _settings.Rounds)]);
                    break;
                case RemoveEvent remove when Find(place, remove.Id) is { } leaver:
                    Weigh(-PlanSize.Weight(leaver));
                    _present.Remove(remove.Id);
                    _leftAt[remove.Id] = remove.Round;
                    break;
                case UpdateEvent update when Find(place, update.Id) is { } agent:
                    Update(place, update, agent);
                    break;
                case LinkEvent link:
                    Ends(place, link.Between);
                    break;
                case UnlinkEvent unlink:
                    Ends(place, unlink.Between);
                    break;
                case AddLineEvent or UpdateLineEvent or RemoveLineEvent:
                    _lines.ChecksLoops &= (_lineVisits += _lines.Count) < MostLineVisits;
                    Within(place, _lines.Apply(change));
                    break;
            }
        }
    }

    private void Add(string place, AddEvent add)
    {
        Within(place, [.. _agentCheck.Run(add.Agent, Math.Max(0, add.Round)), .. _lines.Check(add.Agent)]);
        Weigh(PlanSize.Weight(add.Agent));
        if (!_present.TryAdd(add.Agent.Id, add.Agent))
        {
            _problems.Add(new Problem(place, $"'{add.Agent.Id}' is in the market already; use update, or another id", "id"));
        }

        if (_present.Count == Limits.Agents + 1)
        {
            _problems.Add(new Problem(place, $"the market would pass the limit of {Limits.Agents:N0} agents"));
        }

        foreach (var neighbour in add.Links ?? [])
        {
            Ends(place, new Link(add.Agent.Id, neighbour));
        }
    }

    /// <summary>Its deadline depends on the state that it takes over, so the market judges that when the time comes.</summary>
    private void Replace(string place, ReplaceEvent replace, Agent replaced)
    {
        Within(place, [.. _agentCheck.Run(replace.Agent, firstRound: null), .. _lines.Check(replace.Agent)]);
        Weigh(PlanSize.Weight(replace.Agent) - PlanSize.Weight(replaced));
        _present[replaced.Id] = replace.Agent;
        foreach (var neighbour in replace.Links ?? [])
        {
            Ends(place, new Link(replaced.Id, neighbour));
        }
    }

    /// <summary>Goes on with other settings or profiles, unless they have problems of their own.</summary>
    private void Adopt(string place, MarketSettings settings, Profiles profiles, Problem[] problems)
    {
        Within(place, problems);
        if (problems.Length > 0)
        {
            return;
        }

        var check = new AgentCheck(settings, profiles);
        Line[]? lines = _scenario.Lines is null ? null : [.. _lines.Lines];
        Within(place, _present.Values.SelectMany(agent => check.ProblemsBeyond(_agentCheck, agent, firstRound: null)));
        Within(place, GridCheck.Lines(lines ?? [], settings, profiles).Except(GridCheck.Lines(lines ?? [], _settings, _profiles)));
        if (settings.Horizon > _settings.Horizon
            && PlanSize.Fault(settings.Horizon, _weight, PlanSize.BusesAndLines(_scenario)) is { } fault)
        {
            _problems.Add(new Problem(place, fault, "horizon"));
        }

        (_settings, _profiles, _agentCheck) = (settings, profiles, check);
        _lines = new LineEditor(lines, settings, profiles) { ChecksLoops = _lines.ChecksLoops };
    }

    private void Update(string place, UpdateEvent update, Agent agent)
    {
        var (updated, problems) = _agentCheck.Update(agent, update.Set, Math.Max(0, update.Round));
        Within(place, problems.Except(_agentCheck.Run(agent, firstRound: null)));
        Within(place, _lines.Check(updated).Except(_lines.Check(agent)));
        Weigh(PlanSize.Weight(updated) - PlanSize.Weight(agent));
        _present[agent.Id] = updated;
    }

    private void Ends(string place, Link link)
    {
        Find(place, link.A);
        if (link.A == link.B)
        {
            _problems.Add(new Problem(place, $"'{link.A}' can't be linked to itself; name two different agents"));
            return;
        }

        Find(place, link.B);
    }

    private Agent? Find(string place, string id)
    {
        if (_present.TryGetValue(id, out var agent))
        {
            return agent;
        }

        var message = _leftAt.TryGetValue(id, out var round)
            ? $"'{id}' left the market in round {round}; add it again first, or drop this event"
            : $"there is no agent '{id}'; check the spelling, or add the agent first";
        _problems.Add(new Problem(place, message));
        return null;
    }

    private void Within(string place, IEnumerable<Problem> problems) =>
        _problems.AddRange(problems.Select(problem => problem with { Place = $"{place}, {problem.Place}" }));
}
