using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>Lets go of the records of a market that have grown too old.</summary>
/// <param name="rosters">The first round of each stored roster, rising.</param>
/// <param name="grids">The same for the stored grids.</param>
internal sealed class Retention(EngineOptions options, List<int> rosters, List<int> grids)
{
    /// <summary>Adds the removals to the write of a round.</summary>
    public void Prune(MarketRecord before, PendingWrite write)
    {
        // A bus's or a line's reading takes about as much room as an agent's.
        var state = write.State;
        var keep = Math.Max(1, options.KeepRounds);
        var keepInFull = (int)Math.Clamp(
            (long)keep * options.KeepAgents / Math.Max(1, state.AgentCount + state.BusCount + state.LineCount), 1, keep);
        write.State = state with
        {
            FirstRound = Math.Max(state.FirstRound, state.NextRound - keep),
            FirstFullRound = Math.Max(state.FirstFullRound, state.NextRound - keepInFull),
        };
        write.Remove(RecordKind.Rounds, state.FirstRound, write.State.FirstRound);

        var (from, until) = (FirstReadings(before), FirstReadings(write.Record));
        write.Remove(RecordKind.Readings, from, until);
        Prune(write, RecordKind.Rosters, rosters, write.Record.RosterFrom, until);
        if (state.HasLines)
        {
            write.Remove(RecordKind.Flows, from, until);
            Prune(write, RecordKind.Grids, grids, write.Record.GridFrom, until);
        }
    }

    /// <summary>Readings stay until the stored accounts include them.</summary>
    private static int FirstReadings(MarketRecord record) => Math.Min(record.State.FirstFullRound, record.LedgerUntil);

    /// <summary>Removes the rosters or grids that were replaced before the first round whose readings are kept.</summary>
    private static void Prune(PendingWrite write, RecordKind kind, List<int> starts, int newest, int firstKept)
    {
        if (starts is [] || starts[^1] != newest)
        {
            starts.Add(newest);
        }

        var unused = Math.Max(0, starts.TakeWhile(start => start <= firstKept).Count() - 1);
        write.Remove(kind, starts[0], starts[unused]);
        starts.RemoveRange(0, unused);
    }
}
