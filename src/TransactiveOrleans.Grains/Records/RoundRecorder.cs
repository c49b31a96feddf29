using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>
/// Puts all that a round leaves behind into its one write: its results, a new plan, the accounts, and what is now too old.
/// </summary>
internal sealed class RoundRecorder(Ledger ledger, Retention retention)
{
    /// <summary>
    /// The accounts are stored anew once about this many readings have come since, which bounds the work of rolling them forward.
    /// </summary>
    private const int ReadingsBetweenCheckpoints = 2_000_000;

    public void Record(PendingWrite write, ClearedRound round, Roster roster)
    {
        var before = write.Record;
        write.State = write.State with { NextRound = round.Summary.Round + 1, LastRound = round.Summary, Fault = null };
        write.Put(RecordKind.Rounds, round.Summary.Round, round.Summary);
        PutReadings(write, round, RecordKind.Readings, RecordKind.Flows);
        if (round.Plan is { } plan)
        {
            ReplacePlan(write, plan);
        }

        ledger.Enter(roster, round.Readings, round.Flows);
        if (ledger.Until - before.LedgerUntil >= Math.Clamp(ReadingsBetweenCheckpoints / (1 + roster.Ids.Length), 16, 256))
        {
            write.Put(RecordKind.Ledger, 0, ledger.ToRecord());
            write.Record = write.Record with { LedgerUntil = ledger.Until };
        }

        retention.Prune(before, write);
    }

    private static void PutReadings(PendingWrite write, ClearedRound round, RecordKind ofAgents, RecordKind ofGrid)
    {
        write.PutBytes(ofAgents, round.Summary.Round, round.Readings.Bytes);
        if (round.Flows is { } flows)
        {
            write.PutBytes(ofGrid, round.Summary.Round, flows.Bytes);
        }
    }

    private static void ReplacePlan(PendingWrite write, ClearedRound[] rounds)
    {
        if (write.Record.Plan is { } old)
        {
            write.Remove(RecordKind.Plans, old.From, old.From + 1);
            write.Remove(RecordKind.PlannedReadings, old.From, old.Until);
            write.Remove(RecordKind.PlannedFlows, old.From, old.Until);
            write.Record = write.Record with { Plan = null };
        }

        if (rounds is [{ Summary.Round: var from }, ..])
        {
            write.Put(RecordKind.Plans, from, Array.ConvertAll(rounds, round => round.Summary));
            Array.ForEach(rounds, round => PutReadings(write, round, RecordKind.PlannedReadings, RecordKind.PlannedFlows));
            write.Record = write.Record with { Plan = new PlanInForce(from, rounds.Length, write.State.NetworkRevision) };
        }
    }
}
