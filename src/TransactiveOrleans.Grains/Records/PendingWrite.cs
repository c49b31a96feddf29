using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>The next revision of a market, gathered for one atomic write.</summary>
/// <remarks>
/// A revision is the time of its write, or one more than the last if that is later. So when the database goes back in time, no
/// revision is used for a second content, and agents and caches that have seen the lost ones take the next as newer.
/// </remarks>
internal sealed class PendingWrite(Archive archive, MarketRecord before, DateTimeOffset now)
{
    private readonly List<(RecordKind Kind, Entry Entry)> _puts = [];
    private readonly List<(RecordKind Kind, long From, long Until)> _removals = [];

    public MarketRecord Record { get; set; } =
        before with { State = before.State with { Revision = Math.Max(before.State.Revision + 1, now.UtcTicks) } };

    public DateTimeOffset Time => now;

    public List<LogEntry> Logged { get; } = [];

    public MarketState State
    {
        get => Record.State;
        set => Record = Record with { State = value };
    }

    public void Put<T>(RecordKind kind, long number, T record) => PutBytes(kind, number, archive.Encode(record));

    public void PutBytes(RecordKind kind, long number, byte[] data) => _puts.Add((kind, new Entry(number, data)));

    public void Remove(RecordKind kind, long from, long until)
    {
        if (from < until)
        {
            _removals.Add((kind, from, until));
        }
    }

    public void Put(Network network)
    {
        Put(RecordKind.Network, 0, network.ToRecord());
        Record = Record with { NetworkWritten = State.Revision };
        State = State with { AgentCount = network.AgentCount, LinkCount = network.Links.Count, NetworkRevision = State.Revision };
    }

    /// <summary>Stores the buses and lines that hold from the next round.</summary>
    public void Put(Grid grid)
    {
        Put(RecordKind.Grids, State.NextRound, grid);
        Record = Record with { GridFrom = State.NextRound, GridWritten = State.Revision };
        State = State with { HasLines = true, BusCount = grid.Buses.Length, LineCount = grid.Lines.Length };
    }

    /// <summary>Notes the changes that this write stores, so that a copy can repeat them. They end the plan in force.</summary>
    public void Journal(MarketEvent[] changes)
    {
        State = State with { NetworkRevision = State.Revision };
        if (!State.CanReplay)
        {
            return;
        }

        if (Record.JournalLength + changes.Length > Limits.Events)
        {
            Remove(RecordKind.Journal, 0, State.Revision);
            State = State with { CanReplay = false };
            return;
        }

        Put(RecordKind.Journal, State.Revision, changes);
        Record = Record with { JournalLength = Record.JournalLength + changes.Length };
    }

    /// <param name="result">Null for a change that was refused.</param>
    public void PutReceipt(Ticket ticket, bool? result)
    {
        var others = (Record.Receipts ?? []).Where(receipt => receipt.Id != ticket.Id).Take(Receipt.MostKept - 1);
        Record = Record with { Receipts = [new Receipt(ticket.Id, ticket.Repeats, now, result), .. others] };
    }

    public void Log(LogAction action, string text, string? agent = null, bool scripted = false, ValueChange[]? changes = null)
    {
        var entry = new LogEntry
        {
            Number = State.LogLength,
            Time = now,
            Round = State.NextRound,
            Action = action,
            Text = text,
            Agent = agent,
            Scripted = scripted,
            Changes = changes is [] ? null : changes,
        };
        Put(RecordKind.Log, entry.Number, entry);
        Logged.Add(entry);
        State = State with { LogLength = entry.Number + 1 };
    }

    public MarketWrite ToWrite()
    {
        var write = new MarketWrite(archive.HeadOf(Record)) { Follows = before.State.Revision };
        write.Removals.AddRange(_removals);
        write.Puts.AddRange(_puts);
        return write;
    }
}
