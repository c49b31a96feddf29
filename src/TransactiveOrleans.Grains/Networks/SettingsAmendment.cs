using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The part of an <see cref="Amendment"/> that changes what every agent knows: the settings and the profiles.</summary>
internal sealed class SettingsAmendment(StoredMarket stored, Archive archive, PendingWrite write, bool scripted)
{
    /// <summary>As they are after the change.</summary>
    public Profiles Profiles { get; private set; } = stored.Profiles;

    public bool HasChanged { get; private set; }

    public async Task<bool> Update(FieldChange[] set)
    {
        var before = stored.State.Settings;
        var (settings, problems) = SettingField.Update(before, set, stored.State.HasLines);
        InvalidInputException.ThrowIfAny(problems);
        InvalidInputException.ThrowIfAny(await Task.Run(() => ProblemsWith(settings, Profiles)));

        var changes = ValueChange.Between(before, settings);
        var text = changes.Length == 0
            ? "were saved unchanged"
            : $"changed: {string.Join(", ", changes.Select(change => change.Field))}";
        write.State = write.State with { Settings = settings };
        write.Log(LogAction.SettingsChanged, $"Settings {text}.", scripted: scripted, changes: changes);
        return HasChanged = true;
    }

    public async Task<bool> Put(Profiles added)
    {
        const int MostListed = 20;

        var settings = stored.State.Settings;
        var profiles = Profiles.With(added);
        InvalidInputException.ThrowIfAny(ScenarioCheck.Run(new Scenario { Settings = settings, Profiles = profiles }));
        InvalidInputException.ThrowIfAny(GridCheck.Lines(stored.Grid?.Lines ?? [], settings, profiles));
        InvalidInputException.ThrowIfAny(await Task.Run(() => ProblemsWith(settings, profiles)));

        var text = added.All is [var only] ? $"Profile '{only.Name}' was set." : $"{added.All.Length} profiles were set.";
        ValueChange[] changes =
        [
            .. added.All.Take(MostListed).Select(profile => ValueChange.Between(Profiles.Find(profile.Name), profile)),
        ];
        write.Put(RecordKind.Profiles, 0, profiles);
        write.Log(LogAction.ProfilesChanged, text, scripted: scripted, changes: changes);
        Profiles = profiles;
        return HasChanged = true;
    }

    /// <summary>The problems that the agents would have with other settings or profiles, and do not have already.</summary>
    private async Task<List<Problem>> ProblemsWith(MarketSettings settings, Profiles profiles)
    {
        var state = stored.State;
        var before = new AgentCheck(state.Settings, stored.Profiles);
        var after = new AgentCheck(settings, profiles);
        var problems = new List<Problem>();
        var weight = 0L;
        foreach (var entry in await archive.Entries(new EntryRange(state.Instance, RecordKind.Agents)))
        {
            var agent = archive.Decode<AgentRecord>(entry.Data)
                .Before(state.NextRound, (int)entry.Number, stored.LastReadings, stored.State.Settings);
            problems.AddRange(after.ProblemsBeyond(before, agent, state.NextRound));
            weight += PlanSize.Weight(agent);
        }

        if (settings.Horizon > state.Settings.Horizon
            && PlanSize.Fault(settings.Horizon, weight, state.BusCount + state.LineCount) is { } fault)
        {
            problems.Add(new Problem("Settings", fault, "horizon"));
        }

        return problems;
    }
}
