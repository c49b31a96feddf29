using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>The stored market as its network grain holds it, and the writes that move it on. It holds no curves.</summary>
internal sealed class StoredMarket
{
    private const int OrdersKept = 16;

    private readonly EngineServices _services;
    private readonly RoundRecorder _recorder;
    private bool _lastRoundIsRetimed;

    private StoredMarket(EngineServices services, MarketRecord record, Network network, RoundRecorder recorder)
    {
        _services = services;
        _recorder = recorder;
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

    /// <summary>Null in a market without lines.</summary>
    public required Grid? Grid { get; set; }

    public required Profiles Profiles { get; set; }

    public required Readings LastReadings { get; set; }

    public static async Task<StoredMarket> Open(EngineServices services, string name)
    {
        var archive = services.Archive;
        var record = await archive.Get(name);
        var instance = record.State.Instance;
        var network = new Network(await archive.Read<NetworkRecord>(instance, RecordKind.Network));
        var ledger = await new RoundHistory(archive, instance).Ledger(record);
        var retention = new Retention(
            services.Options,
            [.. await archive.Numbers(new EntryRange(instance, RecordKind.Rosters))],
            [.. await archive.Numbers(new EntryRange(instance, RecordKind.Grids))]);

        // Were these reads of different revisions, the next write would not follow the head, and would be refused.
        return new StoredMarket(services, record, network, new RoundRecorder(ledger, retention))
        {
            Grid = record.State.HasLines ? await archive.Read<Grid>(instance, RecordKind.Grids, record.GridFrom) : null,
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
            throw new SupersededException(
                "The stored market is not as this silo left it: another has written, or the database has gone back.");
        }

        _services.Seen.Note(write.Record, write.Logged);
        Record = write.Record;
        _lastRoundIsRetimed = false;
    }

    /// <param name="ticket">Null unless an operator asks.</param>
    public async Task<MarketState> SetClock(bool running, TimeSpan? interval, Ticket? ticket = null)
    {
        var write = Begin();
        if (ticket is not null)
        {
            if (Receipt.ResultOf(ticket, Record) is not null)
            {
                return State;
            }

            write.PutReceipt(ticket, result: true);
        }

        write.State = write.State with
        {
            Running = running,
            Interval = interval ?? State.Interval,
            Fault = running ? null : State.Fault,
        };
        write.Record = write.Record with { LastRoundBegan = State.Running ? Record.LastRoundBegan : null };
        if (running != State.Running || write.State.Interval != State.Interval)
        {
            write.Record = write.Record with { ClockSet = write.Time };
            var pace = write.State.Interval > TimeSpan.Zero
                ? $"a round every {write.State.Interval.TotalSeconds:0.###} s"
                : "as fast as it goes";
            write.Log(
                running ? LogAction.Started : LogAction.Paused,
                !running ? "Paused." : State.Running ? $"Now running {pace}." : $"Started: {pace}.");
        }

        await Commit(write);
        return State;
    }

    /// <summary>Stops the market for a round that could not be cleared.</summary>
    public Task Stop(MarketFault fault)
    {
        var write = Begin();
        write.State = write.State with { Running = false, Fault = fault };
        write.Log(LogAction.Failed, fault.ToString());
        return Commit(write);
    }

    /// <summary>Stores the trees that the agents have built, with the roster of the rounds that will use them.</summary>
    public Task CommitTrees(int[] parents, IEnumerable<TreeProof> proofs)
    {
        Network.Plant(parents, proofs);
        Roster = Network.ToRoster();
        Forest = Network.Sketch();

        var write = Begin();
        write.Put(Network);
        write.Put(RecordKind.Rosters, State.NextRound, Roster);
        write.Record = write.Record with { RosterFrom = State.NextRound };
        return Commit(write);
    }

    /// <param name="started">When the round began, as a timestamp.</param>
    public async Task CommitRound(ClearedRound round, long started, StepOrder? order)
    {
        RoundSummary Timed() => round.Summary with { Milliseconds = _services.Time.GetElapsedTime(started).TotalMilliseconds };

        var write = Begin();
        write.Record = write.Record with
        {
            LastRoundBegan = _services.Time.GetUtcNow() - _services.Time.GetElapsedTime(started),
            Orders = order is null
                ? Record.Orders
                : [order, .. (Record.Orders ?? []).Where(other => other.Id != order.Id).Take(OrdersKept - 1)],
        };
        _recorder.Record(write, round with { Summary = Timed() }, Roster);
        await Commit(write);
        LastReadings = round.Readings;

        // A record can't hold the time of its own commit, so the next write stores the whole time.
        Record = Record with { State = State with { LastRound = Timed() } };
        _lastRoundIsRetimed = true;
    }
}

/// <summary>A write did not follow the stored revision, so this copy of the network grain may not be the only one.</summary>
[GenerateSerializer, Alias("transactive.error.superseded")]
internal sealed class SupersededException(string message) : Exception(message);
