using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Rounds;
using TransactiveOrleans.Grains.Sessions;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>A market that is open for rounds and changes. After any failure but a refusal, a fault or an interruption it must not be used again.</summary>
/// <param name="publish">Is told of each commit within a round, so that reads need not wait for its end.</param>
internal sealed class Market(EngineServices services, StoredMarket stored, Action<MarketRecord> publish)
{
    private const int EventsBetweenReads = 256;

    private Session? _session;

    public StoredMarket Stored => stored;

    public MarketRecord Record => stored.Record;

    public static async Task<Market> Open(EngineServices services, string name, Action<MarketRecord> publish) =>
        new(services, await Task.Run(() => StoredMarket.Open(services, name)), publish);

    /// <summary>One round, from its events to its commit.</summary>
    /// <param name="order">The request to step that it belongs to, with this round counted; null for a round of the clock's.</param>
    /// <returns>False if its plan was interrupted, which leaves the round to be cleared later.</returns>
    /// <exception cref="ClearingException">The mathematics failed, and nothing of the round was stored.</exception>
    public async Task<bool> ClearRound(StepOrder? order, Action<PlanProgress> progress, CancellationToken interruption)
    {
        if (stored.State.NextRound == int.MaxValue - 1)
        {
            throw new InvalidInputException(new Problem($"Market '{stored.State.Name}'", "it has run out of round numbers; download it as a scenario and create it anew"));
        }

        var started = services.Time.GetTimestamp();
        if (stored.Record.NextScripted == stored.State.NextRound)
        {
            await PlayScript();
            publish(Record);
        }

        // Agents may be left in the middle of a round that does not end, so their session lives on only if it does.
        var session = _session?.IsCurrent == true ? _session : await Session.Begin(services, stored);
        _session = null;
        await session.CatchUp();
        var treeMessages = stored.Network.IsBuilt ? 0 : await BuildTrees(session);
        ClearedRound round;
        try
        {
            round = await ClearingMethod.Run(new RoundContext(services, session, stored, progress, interruption));
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            return false;
        }

        await stored.CommitRound(round with { Summary = round.Summary with { TreeMessages = treeMessages } }, started, order);
        _session = session;
        publish(Record);
        services.Metrics.Record(stored.State.Name, stored.State.LastRound!);
        return true;
    }

    public async Task<T> Amend<T>(Func<Amendment, Task<T>> change, bool scripted = false)
    {
        var amendment = new Amendment(stored, services.Archive, scripted);
        var result = await change(amendment);
        await amendment.Commit();
        _session?.Redefine(amendment.Redefined);
        return result;
    }

    public async Task<Profiles> PutProfiles(Profiles added)
    {
        var settings = stored.State.Settings;
        var profiles = new Profiles([.. stored.Profiles.All.Where(profile => added.Find(profile.Name) is null), .. added.All]);
        InvalidInputException.ThrowIfAny(ScenarioCheck.Run(new Scenario { Settings = settings, Profiles = profiles }));
        InvalidInputException.ThrowIfAny(GridCheck.Lines(stored.Grid?.Lines ?? [], settings, profiles));
        InvalidInputException.ThrowIfAny(await Task.Run(() => ProblemsWith(profiles)));

        var write = stored.Begin();
        write.Put(RecordKind.Profiles, 0, profiles);
        write.State = write.State with { NetworkRevision = write.State.Revision };
        write.Log(LogAction.ProfilesChanged, added.All is [var only] ? $"Profile '{only.Name}' was set." : $"{added.All.Length} profiles were set.");
        await stored.Commit(write);
        _session = null;
        return stored.Profiles = profiles;
    }

    /// <summary>The problems that agents would have with other profiles, and do not have already.</summary>
    private async Task<Problem[]> ProblemsWith(Profiles profiles)
    {
        var before = new AgentCheck(stored.State.Settings, stored.Profiles);
        var after = new AgentCheck(stored.State.Settings, profiles);
        var round = stored.State.NextRound;
        var entries = await services.Archive.Entries(new EntryRange(stored.State.Instance, RecordKind.Agents));
        var agents = entries.Select(entry => services.Archive.Decode<AgentRecord>(entry.Data)
            .Before(round, (int)entry.Number, stored.LastReadings, stored.State.Settings));
        return [.. agents.SelectMany(agent => after.Run(agent, round) is [_, ..] problems ? problems.Except(before.Run(agent, round)) : [])];
    }

    private Task<bool> PlayScript() => Amend(scripted: true, change: async amendment =>
    {
        var (instance, round) = (stored.State.Instance, stored.State.NextRound);
        foreach (var (index, change) in (await services.Archive.Read<MarketEvent[]>(instance, RecordKind.Script, round)).Index())
        {
            if ((index + 1) % EventsBetweenReads == 0)
            {
                await Task.Yield();
            }

            try
            {
                await amendment.Apply(change);
            }
            catch (Exception refusal) when (refusal is InvalidInputException or NotFoundException)
            {
                amendment.Write.Log(LogAction.Skipped, $"An event was skipped. {refusal.Message}", scripted: true);
            }
        }

        var later = await services.Archive.Numbers(new EntryRange(instance, RecordKind.Script, round + 1) { Limit = 1 });
        amendment.Write.Remove(RecordKind.Script, round, round + 1);
        amendment.Write.Record = amendment.Write.Record with { NextScripted = later is [var next] ? next : null };
        return true;
    });

    private async Task<long> BuildTrees(Session session)
    {
        int[] before = [.. stored.Network.Parents];
        var builder = new TreeBuilder(session, stored.Network);
        var proofs = await session.Homes.Guard(builder.Build());
        await stored.CommitTrees(builder.Parents, proofs);
        publish(Record);
        await session.Replant(before);
        return builder.Messages;
    }
}
