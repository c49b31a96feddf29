using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using TransactiveOrleans.Grains.Rounds;
using TransactiveOrleans.Grains.Sessions;
using TransactiveOrleans.Grains.Traces;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>
/// A market that is open for rounds and changes.
/// After any failure but a refusal, a fault or an interruption it must not be used again.
/// </summary>
/// <param name="publish">Is told of each commit within a round, so that reads need not wait for its end.</param>
internal sealed class Market(EngineServices services, StoredMarket stored, Action<MarketRecord> publish)
{
    private const int EventsBetweenReads = 256;

    private Session? _session;

    public StoredMarket Stored => stored;

    public MarketRecord Record => stored.Record;

    public static async Task<Market> Open(EngineServices services, string name, Action<MarketRecord> publish) =>
        new(services, await Task.Run(() => LossCheck.Open(services, name)), publish);

    /// <summary>One round, from its events to its commit.</summary>
    /// <param name="order">The request to step that it belongs to, with this round counted; null for a round of the clock's.</param>
    /// <param name="tracer">Null unless the round is traced.</param>
    /// <returns>False if its plan was interrupted, which leaves the round to be cleared later.</returns>
    /// <exception cref="ClearingException">The mathematics failed, and nothing of the round was stored.</exception>
    public async Task<bool> ClearRound(
        StepOrder? order, RoundTracer? tracer, Action<PlanProgress> progress, CancellationToken interruption)
    {
        if (stored.State.NextRound == int.MaxValue - 1)
        {
            throw new InvalidInputException(new Problem(
                $"Market '{stored.State.Name}'", "it has run out of round numbers; download it as a scenario and create it anew"));
        }

        var started = services.Time.GetTimestamp();
        if (stored.Record.NextScripted == stored.State.NextRound)
        {
            await PlayScript(operatorsOnly: false);
            publish(Record);
        }

        // Agents may be left in the middle of a round that does not end, so their session lives on only if it does.
        var session = _session?.IsCurrent == true ? _session : await Session.Begin(services, stored);
        _session = null;
        await session.CatchUp();
        var treeMessages = stored.Network.IsBuilt ? 0 : await BuildTrees(session);
        if (tracer is not null)
        {
            // The opening that the last round answered in advance is asked again, so that the trace has the whole search.
            session.Openings.Clear();
            await tracer.GrowTrees(session);
        }

        ClearedRound round;
        try
        {
            round = await ClearingMethod.Run(new RoundContext(services, session, stored, progress, interruption) { Tracer = tracer });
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

    /// <summary>Makes an operator's change, unless it has been made before under the same ticket.</summary>
    public async Task<bool> Amend(Ticket ticket, Func<Amendment, Task<bool>> change)
    {
        if (Receipt.ResultOf(ticket, Record) is { } made)
        {
            return made;
        }

        var amendment = new Amendment(stored, services.Archive, scripted: false);
        bool result;
        try
        {
            result = await change(amendment);
        }
        catch (Exception refusal) when (refusal is InvalidInputException or NotFoundException && ticket.Repeats > 0)
        {
            // What was sent before may yet arrive, and must not be made once the operator has been told no.
            var write = stored.Begin();
            write.PutReceipt(ticket, result: null);
            await stored.Commit(write);
            throw;
        }

        amendment.Write.PutReceipt(ticket, result);
        await Commit(amendment);
        return result;
    }

    /// <summary>Plays the events that are due before the next round.</summary>
    /// <param name="operatorsOnly">Stops at the first event that does not repeat an operator's change.</param>
    public async Task<bool> PlayScript(bool operatorsOnly)
    {
        var round = stored.State.NextRound;
        var events = Record.NextScripted == round
            ? await services.Archive.Read<MarketEvent[]>(stored.State.Instance, RecordKind.Script, round)
            : [];
        while (Record.NextScripted == round && (!operatorsOnly || events[Record.ScriptPlayed].ByOperator))
        {
            var from = Record.ScriptPlayed;
            var count = StandsAlone(events[from]) ? 1 : events.Skip(from).TakeWhile(change => !StandsAlone(change)).Count();
            var amendment = new Amendment(stored, services.Archive, scripted: true);
            await Play(amendment, events[from..(from + count)], areLast: from + count == events.Length);
            await Commit(amendment);
        }

        return events.Length > 0;
    }

    /// <summary>An operator's change is repeated in a write of its own, because each write settles the order of the buses.</summary>
    private static bool StandsAlone(MarketEvent change) => change.ByOperator || change is SettingsEvent or ProfilesEvent;

    private async Task Commit(Amendment amendment)
    {
        await amendment.Commit();
        _session = amendment.Settings.HasChanged ? null : _session;
        _session?.Redefine(amendment.Redefined);
    }

    private async Task Play(Amendment amendment, MarketEvent[] events, bool areLast)
    {
        var write = amendment.Write;
        foreach (var (index, change) in events.Index())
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
                write.Log(LogAction.Skipped, $"An event was skipped. {refusal.Message}", scripted: true);
            }
        }

        write.Record = write.Record with { ScriptPlayed = areLast ? 0 : Record.ScriptPlayed + events.Length };
        if (areLast)
        {
            var round = stored.State.NextRound;
            var later =
                await services.Archive.Numbers(new EntryRange(stored.State.Instance, RecordKind.Script, round + 1) { Limit = 1 });
            write.Remove(RecordKind.Script, round, round + 1);
            write.Record = write.Record with { NextScripted = later is [var next] ? next : null };
        }
    }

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
