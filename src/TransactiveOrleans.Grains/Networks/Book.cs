using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The stored market as its network grain holds it, and the writes that move it on. It holds no curves.</summary>
internal sealed class Book
{
    /// <summary>The accounts are stored anew once about this many readings have come since, which bounds the work of rolling them forward.</summary>
    private const int ReadingsBetweenCheckpoints = 2_000_000;

    private const int OrdersKept = 16;

    private readonly Facilities _facilities;
    private readonly Ledger _ledger;

    /// <summary>The first round of each stored roster, rising.</summary>
    private readonly List<int> _rosterStarts;
    private bool _lastRoundIsRetimed;

    private Book(Facilities facilities, MarketRecord record, Network network, Ledger ledger, int[] rosterStarts)
    {
        _facilities = facilities;
        _ledger = ledger;
        _rosterStarts = [.. rosterStarts];
        Record = record;
        Network = network;
        Roster = network.ToRoster();
        Forest = network.Sketch();
    }

    public MarketRecord Record { get; private set; }

    public MarketState State => Record.State;

    public Network Network { get; }

    /// <summary>Of the trees as they were last built.</summary>
    public Roster Roster { get; private set; }

    public Forest Forest { get; private set; }

    public required Profiles Profiles { get; set; }

    public required Readings LastReadings { get; set; }

    public static async Task<Book> Open(Facilities facilities, string name)
    {
        var archive = facilities.Archive;
        var record = await archive.Get(name);
        var instance = record.State.Instance;
        var network = new Network(await archive.Read<NetworkRecord>(instance, Shelf.Network));
        var ledger = await new History(archive, instance).Ledger(record);

        // Were these reads of different revisions, the next write would not follow the head, and would be refused.
        return new Book(facilities, record, network, ledger, await archive.Numbers(new EntryRange(instance, Shelf.Rosters)))
        {
            Profiles = await archive.Read<Profiles>(instance, Shelf.Profiles),
            LastReadings = await archive.Readings(instance, record.State.NextRound - 1),
        };
    }

    /// <summary>The price that the agent in a slot was given in the last round; NaN if it took no part.</summary>
    public double LastPriceOf(int slot) => Network.TookPart(slot, State.NextRound - 1) ? LastReadings.Rows[slot].Price : double.NaN;

    public Draft Begin() => new(_facilities.Archive, Record, _facilities.Time.GetUtcNow());

    public async Task Commit(Draft draft)
    {
        if (_lastRoundIsRetimed && State.LastRound!.Round >= draft.State.FirstRound)
        {
            draft.Put(Shelf.Rounds, State.LastRound.Round, State.LastRound);
        }

        if (draft.State.LogLength > State.LogLength)
        {
            draft.Remove(Shelf.Log, 0, draft.State.LogLength - _facilities.Options.KeepRounds);
        }

        if (!await _facilities.Archive.Use(store => store.Write(draft.ToWrite())))
        {
            throw new SupersededException($"Another copy of market '{State.Name}' has written since revision {State.Revision}.");
        }

        Record = draft.Record;
        _lastRoundIsRetimed = false;
    }

    public async Task<MarketState> SetClock(bool running, TimeSpan? interval)
    {
        var draft = Begin();
        draft.State = draft.State with { Running = running, Interval = interval ?? State.Interval };
        draft.Record = draft.Record with { LastRoundBegan = State.Running ? Record.LastRoundBegan : null };
        if (running != State.Running || draft.State.Interval != State.Interval)
        {
            var pace = draft.State.Interval > TimeSpan.Zero ? $"a round every {draft.State.Interval.TotalSeconds:0.###} s" : "as fast as it goes";
            draft.Log(running ? LogAction.Started : LogAction.Paused, !running ? "Paused." : State.Running ? $"Now running {pace}." : $"Started: {pace}.");
        }

        await Commit(draft);
        return State;
    }

    /// <summary>Stores the trees that the agents have built, with the roster of the rounds that will use them.</summary>
    public Task CommitTrees(int[] parents, IEnumerable<TreeProof> proofs)
    {
        Network.Plant(parents, proofs);
        Roster = Network.ToRoster();
        Forest = Network.Sketch();
        if (_rosterStarts is [] || _rosterStarts[^1] != State.NextRound)
        {
            _rosterStarts.Add(State.NextRound);
        }

        var draft = Begin();
        draft.Put(Network);
        draft.Put(Shelf.Rosters, State.NextRound, Roster);
        draft.Record = draft.Record with { RosterFrom = State.NextRound };
        return Commit(draft);
    }

    /// <summary>Stores a round as one record, and lets go of what is now too old.</summary>
    /// <param name="started">When the round began, as a timestamp.</param>
    public async Task CommitRound(RoundSummary summary, Readings readings, long started, StepOrder? order)
    {
        var draft = Begin();
        summary = summary with { Milliseconds = _facilities.Time.GetElapsedTime(started).TotalMilliseconds };
        draft.State = draft.State with { NextRound = summary.Round + 1, LastRound = summary };
        draft.Record = draft.Record with
        {
            LastRoundBegan = _facilities.Time.GetUtcNow() - _facilities.Time.GetElapsedTime(started),
            Orders = order is null ? Record.Orders : [order, .. (Record.Orders ?? []).Where(other => other.Id != order.Id).Take(OrdersKept - 1)],
        };
        draft.Put(Shelf.Rounds, summary.Round, summary);
        draft.PutBytes(Shelf.Readings, summary.Round, readings.Bytes);

        _ledger.Enter(Roster, readings);
        if (_ledger.Until - Record.LedgerUntil >= Math.Clamp(ReadingsBetweenCheckpoints / (1 + Network.SlotCount), 16, 256))
        {
            draft.Put(Shelf.Ledger, 0, _ledger.ToRecord());
            draft.Record = draft.Record with { LedgerUntil = _ledger.Until };
        }

        Prune(draft);
        await Commit(draft);
        LastReadings = readings;

        // A record can't hold the time of its own commit, so the next write stores the whole time.
        summary = summary with { Milliseconds = _facilities.Time.GetElapsedTime(started).TotalMilliseconds };
        Record = Record with { State = State with { LastRound = summary } };
        _lastRoundIsRetimed = true;
    }

    private void Prune(Draft draft)
    {
        var options = _facilities.Options;
        var keep = Math.Max(1, options.KeepRounds);
        var keepInFull = (int)Math.Clamp((long)keep * options.KeepAgents / Math.Max(1, Network.AgentCount), 1, keep);
        var next = draft.State.NextRound;
        draft.State = draft.State with
        {
            FirstRound = Math.Max(State.FirstRound, next - keep),
            FirstFullRound = Math.Max(State.FirstFullRound, next - keepInFull),
        };
        draft.Remove(Shelf.Rounds, State.FirstRound, draft.State.FirstRound);

        // Readings stay until the stored accounts include them.
        var firstReadings = Math.Min(draft.State.FirstFullRound, draft.Record.LedgerUntil);
        draft.Remove(Shelf.Readings, Math.Min(State.FirstFullRound, Record.LedgerUntil), firstReadings);
        var unused = 0;
        while (unused + 1 < _rosterStarts.Count && _rosterStarts[unused + 1] <= firstReadings)
        {
            unused++;
        }

        draft.Remove(Shelf.Rosters, _rosterStarts[0], _rosterStarts[unused]);
        _rosterStarts.RemoveRange(0, unused);
    }
}

/// <summary>A write did not follow the stored revision, so this copy of the network grain is not the only one.</summary>
[GenerateSerializer, Alias("transactive.error.superseded")]
internal sealed class SupersededException(string message) : Exception(message);
