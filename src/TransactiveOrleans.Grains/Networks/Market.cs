using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>A market that is open for rounds and changes. After any failure but a refusal it must not be used again.</summary>
/// <param name="publish">Is told of each commit within a round, so that reads need not wait for its end.</param>
internal sealed class Market(Facilities facilities, Book book, Action<MarketRecord> publish)
{
    private const int EventsBetweenReads = 256;

    private Session? _session;

    public Book Book => book;

    public MarketRecord Record => book.Record;

    public static async Task<Market> Open(Facilities facilities, string name, Action<MarketRecord> publish) =>
        new(facilities, await Task.Run(() => Book.Open(facilities, name)), publish);

    /// <summary>One round, from its events to its commit.</summary>
    /// <param name="order">The request to step that it belongs to, with this round counted; null for a round of the clock's.</param>
    public async Task ClearRound(StepOrder? order)
    {
        if (book.State.NextRound == int.MaxValue - 1)
        {
            throw new InvalidInputException(new Problem($"Market '{book.State.Name}'", "it has run out of round numbers; download it as a scenario and create it anew"));
        }

        var started = facilities.Time.GetTimestamp();
        if (book.Record.NextScripted == book.State.NextRound)
        {
            await PlayScript();
            publish(Record);
        }

        if (_session?.IsCurrent != true)
        {
            _session = await Session.Begin(facilities, book);
        }

        await _session.CatchUp();
        var treeMessages = book.Network.IsBuilt ? 0 : await BuildTrees(_session);
        var (summary, readings) = await _session.Guard(Clearing.Run(_session, book));
        await book.CommitRound(summary with { TreeMessages = treeMessages }, readings, started, order);
        publish(Record);
        facilities.Metrics.Record(book.State.Name, book.State.LastRound!);
    }

    public async Task<T> Amend<T>(Func<Amendment, Task<T>> change, bool scripted = false)
    {
        var amendment = new Amendment(book, facilities.Archive, scripted);
        var result = await change(amendment);
        await amendment.Commit();
        _session?.Redefine(amendment.Redefined);
        return result;
    }

    public async Task<Profiles> PutProfiles(Profiles added)
    {
        var settings = book.State.Settings;
        var profiles = new Profiles([.. book.Profiles.All.Where(profile => added.Find(profile.Name) is null), .. added.All]);
        InvalidInputException.ThrowIfAny(ScenarioCheck.Run(new Scenario { Settings = settings, Profiles = profiles }));
        InvalidInputException.ThrowIfAny(await Task.Run(() => ProblemsWith(profiles)));

        var draft = book.Begin();
        draft.Put(Shelf.Profiles, 0, profiles);
        draft.State = draft.State with { NetworkRevision = draft.State.Revision };
        draft.Log(LogAction.ProfilesChanged, added.All is [var only] ? $"Profile '{only.Name}' was set." : $"{added.All.Length} profiles were set.");
        await book.Commit(draft);
        _session = null;
        return book.Profiles = profiles;
    }

    /// <summary>The problems that agents would have with other profiles, and do not have already.</summary>
    private async Task<Problem[]> ProblemsWith(Profiles profiles)
    {
        var before = new AgentCheck(book.State.Settings, book.Profiles);
        var after = new AgentCheck(book.State.Settings, profiles);
        var round = book.State.NextRound;
        var entries = await facilities.Archive.Entries(new EntryRange(book.State.Instance, Shelf.Agents));
        var agents = entries.Select(entry => facilities.Archive.Decode<AgentRecord>(entry.Data).Before(round, (int)entry.Number, book.LastReadings));
        return [.. agents.SelectMany(agent => after.Run(agent, round) is [_, ..] problems ? problems.Except(before.Run(agent, round)) : [])];
    }

    private Task<bool> PlayScript() => Amend(scripted: true, change: async amendment =>
    {
        var (instance, round) = (book.State.Instance, book.State.NextRound);
        foreach (var (index, change) in (await facilities.Archive.Read<MarketEvent[]>(instance, Shelf.Script, round)).Index())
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
                amendment.Draft.Log(LogAction.Skipped, $"An event was skipped. {refusal.Message}", scripted: true);
            }
        }

        var later = await facilities.Archive.Numbers(new EntryRange(instance, Shelf.Script, round + 1) { Limit = 1 });
        amendment.Draft.Remove(Shelf.Script, round, round + 1);
        amendment.Draft.Record = amendment.Draft.Record with { NextScripted = later is [var next] ? next : null };
        return true;
    });

    private async Task<long> BuildTrees(Session session)
    {
        int[] before = [.. book.Network.Parents];
        var builder = new TreeBuilder(session, book.Network);
        var proofs = await session.Guard(builder.Build());
        await book.CommitTrees(builder.Parents, proofs);
        publish(Record);
        await session.Replant(before);
        return builder.Messages;
    }
}
