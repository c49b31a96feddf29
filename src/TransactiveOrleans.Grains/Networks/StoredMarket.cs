using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The stored market as its network grain holds it, and the writes that move it on. It holds no curves.</summary>
internal sealed class StoredMarket
{
    /// <summary>The accounts are stored anew once about this many readings have come since, which bounds the work of rolling them forward.</summary>
    private const int ReadingsBetweenCheckpoints = 2_000_000;

    private const int OrdersKept = 16;

    private readonly EngineServices _services;
    private readonly Ledger _ledger;

    /// <summary>The first round of each stored roster, rising.</summary>
    private readonly List<int> _rosterStarts;
    private bool _lastRoundIsRetimed;

    private StoredMarket(EngineServices services, MarketRecord record, Network network, Ledger ledger, int[] rosterStarts)
    {
        _services = services;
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

    public static async Task<StoredMarket> Open(EngineServices services, string name)
    {
        var archive = services.Archive;
        var record = await archive.Get(name);
        var instance = record.State.Instance;
        var network = new Network(await archive.Read<NetworkRecord>(instance, RecordKind.Network));
        var ledger = await new RoundHistory(archive, instance).Ledger(record);

        // Were these reads of different revisions, the next write would not follow the head, and would be refused.
        return new StoredMarket(services, record, network, ledger, await archive.Numbers(new EntryRange(instance, RecordKind.Rosters)))
        {
            Profiles = await archive.Read<Profiles>(instance, RecordKind.Profiles),
            LastReadings = await archive.Readings(instance, record.State.NextRound - 1),
        };
    }

    /// <summary>The price that the agent in a slot was given in the last round; NaN if it took no part.</summary>
    public double LastPriceOf(int slot) => Network.TookPart(slot, State.NextRound - 1) ? LastReadings.Rows[slot].Price : double.NaN;

    public PendingWrite Begin() => new(_services.Archive, Record, _services.Time.GetUtcNow());

    public async Task Commit(PendingWrite write)
    {
        if (_lastRoundIsRetimed && State.LastRound!.Round >= write.State.FirstRound)
        {
            write.Put(RecordKind.Rounds, State.LastRound.Round, State.LastRound);
        }

        if (write.State.LogLength > State.LogLength)
        {
            write.Remove(RecordKind.Log, 0, write.State.LogLength - _services.Options.KeepRounds);
        }

        if (!await _services.Archive.Use(store => store.Write(write.ToWrite())))
        {
            throw new SupersededException($"Another copy of market '{State.Name}' has written since revision {State.Revision}.");
        }

        Record = write.Record;
        _lastRoundIsRetimed = false;
    }

    public async Task<MarketState> SetClock(bool running, TimeSpan? interval)
    {
        var write = Begin();
        write.State = write.State with { Running = running, Interval = interval ?? State.Interval };
        write.Record = write.Record with { LastRoundBegan = State.Running ? Record.LastRoundBegan : null };
        if (running != State.Running || write.State.Interval != State.Interval)
        {
            var pace = write.State.Interval > TimeSpan.Zero ? $"a round every {write.State.Interval.TotalSeconds:0.###} s" : "as fast as it goes";
            write.Log(running ? LogAction.Started : LogAction.Paused, !running ? "Paused." : State.Running ? $"Now running {pace}." : $"Started: {pace}.");
        }

        await Commit(write);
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

        var write = Begin();
        write.Put(Network);
        write.Put(RecordKind.Rosters, State.NextRound, Roster);
        write.Record = write.Record with { RosterFrom = State.NextRound };
        return Commit(write);
    }

    /// <summary>Stores a round as one record, and lets go of what is now too old.</summary>
    /// <param name="started">When the round began, as a timestamp.</param>
    public async Task CommitRound(RoundSummary summary, Readings readings, long started, StepOrder? order)
    {
        var write = Begin();
        summary = summary with { Milliseconds = _services.Time.GetElapsedTime(started).TotalMilliseconds };
        write.State = write.State with { NextRound = summary.Round + 1, LastRound = summary };
        write.Record = write.Record with
        {
            LastRoundBegan = _services.Time.GetUtcNow() - _services.Time.GetElapsedTime(started),
            Orders = order is null ? Record.Orders : [order, .. (Record.Orders ?? []).Where(other => other.Id != order.Id).Take(OrdersKept - 1)],
        };
        write.Put(RecordKind.Rounds, summary.Round, summary);
        write.PutBytes(RecordKind.Readings, summary.Round, readings.Bytes);

        _ledger.Enter(Roster, readings);
        if (_ledger.Until - Record.LedgerUntil >= Math.Clamp(ReadingsBetweenCheckpoints / (1 + Network.SlotCount), 16, 256))
        {
            write.Put(RecordKind.Ledger, 0, _ledger.ToRecord());
            write.Record = write.Record with { LedgerUntil = _ledger.Until };
        }

        Prune(write);
        await Commit(write);
        LastReadings = readings;

        // A record can't hold the time of its own commit, so the next write stores the whole time.
        summary = summary with { Milliseconds = _services.Time.GetElapsedTime(started).TotalMilliseconds };
        Record = Record with { State = State with { LastRound = summary } };
        _lastRoundIsRetimed = true;
    }

    private void Prune(PendingWrite write)
    {
        var options = _services.Options;
        var keep = Math.Max(1, options.KeepRounds);
        var keepInFull = (int)Math.Clamp((long)keep * options.KeepAgents / Math.Max(1, Network.AgentCount), 1, keep);
        var next = write.State.NextRound;
        write.State = write.State with
        {
            FirstRound = Math.Max(State.FirstRound, next - keep),
            FirstFullRound = Math.Max(State.FirstFullRound, next - keepInFull),
        };
        write.Remove(RecordKind.Rounds, State.FirstRound, write.State.FirstRound);

        // Readings stay until the stored accounts include them.
        var firstReadings = Math.Min(write.State.FirstFullRound, write.Record.LedgerUntil);
        write.Remove(RecordKind.Readings, Math.Min(State.FirstFullRound, Record.LedgerUntil), firstReadings);
        var unused = 0;
        while (unused + 1 < _rosterStarts.Count && _rosterStarts[unused + 1] <= firstReadings)
        {
            unused++;
        }

        write.Remove(RecordKind.Rosters, _rosterStarts[0], _rosterStarts[unused]);
        _rosterStarts.RemoveRange(0, unused);
    }
}

/// <summary>A write did not follow the stored revision, so this copy of the network grain is not the only one.</summary>
[GenerateSerializer, Alias("transactive.error.superseded")]
internal sealed class SupersededException(string message) : Exception(message);
