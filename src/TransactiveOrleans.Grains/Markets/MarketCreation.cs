using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>Turns a scenario into a stored market, in one write. No grain needs to be awake for it.</summary>
internal static class MarketCreation
{
    private static readonly TimeSpan FirstInterval = TimeSpan.FromSeconds(1);

    /// <param name="source">The market that it is a copy of. Its events were checked there, against the state that they met.</param>
    public static async Task<MarketState> Create(
        Archive archive, string name, Scenario scenario, DateTimeOffset now, (string Name, bool FromNow)? source = null)
    {
        InvalidInputException.ThrowIfAny(
            MarketName.Fault(name) is { } fault ? [new Problem($"Market name '{name}'", fault, "name")] : []);
        InvalidInputException.ThrowIfAny(source is null ? ScenarioCheck.Run(scenario) : []);
        var state = new MarketState
        {
            Name = name,
            Settings = scenario.Settings,

            // Within 53 bits, so that it survives a trip through JSON and JavaScript.
            Instance = Random.Shared.NextInt64(1, 1L << 53),
            Interval = FirstInterval,
            Created = now,
            CanReplay = true,
            CopiedFrom = source is (var repeated, FromNow: false) ? repeated : null,
        };
        var write = new PendingWrite(
            archive, new MarketRecord(state) { NextScripted = scenario.Events.Min(change => (int?)change.Round) }, now);
        var grid = Grid.Of(scenario);
        if (grid is not null)
        {
            write.Put(grid);
        }

        write.Put(Network.Of(scenario, grid));
        write.Put(RecordKind.Profiles, 0, scenario.Profiles);
        write.Put(RecordKind.Journal, 0, scenario with { Events = [] });
        write.Put(RecordKind.Ledger, 0, LedgerRecord.Empty(from: 0, hasLines: grid is not null));
        foreach (var (slot, agent) in scenario.Agents.Index())
        {
            write.Put(RecordKind.Agents, slot, new AgentRecord(agent, Since: 0));
        }

        foreach (var round in scenario.Events.GroupBy(change => change.Round))
        {
            write.Put(RecordKind.Script, round.Key, round.ToArray());
        }

        var made = source is (var original, var fromNow) ? $"Copied from '{original}'{(fromNow ? " as it stood," : "")}" : "Created";
        write.Log(LogAction.Created, $"{made} with {scenario.Agents.Length:N0} {(scenario.Agents.Length == 1 ? "agent" : "agents")}.");
        return await archive.Use(store => store.Create(write.ToWrite()))
            ? write.State
            : throw new MarketExistsException($"There is a market '{name}' already. Delete it first, or choose another name.");
    }
}
