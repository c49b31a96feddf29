using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Recovery;

/// <summary>
/// Opens a stored market. If the silos have seen more of it than the database holds, its first write says what was lost.
/// </summary>
internal static class LossCheck
{
    /// <summary>A silo that has just died must not hold the market up.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    public static async Task<StoredMarket> Open(EngineServices services, string name)
    {
        // The silos are asked before the market is read, so that whatever they have seen was stored before that read.
        var instance = (await services.Archive.Get(name)).State.Instance;
        var seen = await AskSilos(services, instance);
        var stored = await StoredMarket.Open(services, name);
        if (stored.State.Instance == instance && stored.State.Revision < seen?.State.Revision)
        {
            await stored.Commit(Report(stored.Begin(), seen));
        }

        return stored;
    }

    private static async Task<SeenMarket?> AskSilos(EngineServices services, long instance)
    {
        var answers = Array.ConvertAll(services.Watch.Active, silo => services.Silos.On(silo).Seen(instance));
        var all = Task.WhenAll(answers);
        all.Ignore();
        await ((Task)all).WaitAsync(Patience, services.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var given = await Task.WhenAll(answers.Where(answer => answer.IsCompletedSuccessfully));
        return given.OfType<SeenMarket>().Aggregate(services.Seen.Find(instance), (known, other) => known?.With(other) ?? other);
    }

    private static PendingWrite Report(PendingWrite write, SeenMarket seen)
    {
        var (kept, lost) = (write.State, seen.State);
        write.State = kept with { Revision = Math.Max(kept.Revision, lost.Revision + 1) };
        if (lost.NextRound <= kept.NextRound && lost.LogLength <= kept.LogLength && !seen.IsDeleted)
        {
            return write;
        }

        // A scenario's events are played again, and the market's own entries come again if their cause does.
        var entries = Array.FindAll(seen.Log, entry => entry.Number >= kept.LogLength);
        var changes = Array.FindAll(entries, entry => !entry.Scripted && entry.Action is not (LogAction.Failed or LogAction.Lost));
        foreach (var change in changes)
        {
            write.Log(LogAction.Lost, $"A change made before round {change.Round:N0} was lost: {change.Text}", changes: change.Changes);
        }

        if (seen.IsDeleted)
        {
            write.Log(LogAction.Lost, "The market's deletion was lost.");
        }

        var loss = new DataLoss(
            write.Time,
            From: kept.NextRound,
            Until: Math.Max(kept.NextRound, lost.NextRound),
            Changes: changes.Length + (seen.IsDeleted ? 1 : 0),
            UnknownEntries: Math.Max(0, lost.LogLength - kept.LogLength - entries.Length));
        write.Log(LogAction.Lost, $"The database went back in time. {loss}");
        write.State = write.State with { LastLoss = loss };
        return write;
    }
}
