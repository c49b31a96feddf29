using System.Diagnostics;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Keeps two releases out of one cluster.</summary>
internal static class RunningSilos
{
    /// <summary>Several heartbeats. A silo that has just been killed counts as running for this long.</summary>
    private static readonly TimeSpan Lately = TimeSpan.FromSeconds(4);

    public static string ThisRelease { get; } = typeof(RunningSilos).Assembly.GetName().Version!.ToString(3);

    /// <summary>Returns once no such silo is running, which may take as long as one that was killed takes to fall silent.</summary>
    /// <param name="release">An SQL expression for a silo's release.</param>
    /// <param name="condition">An SQL condition that picks the silos.</param>
    /// <exception cref="StorageUnavailableException">One is running.</exception>
    public static async Task RefuseAny(PostgresDatabase database, string release, string condition)
    {
        var sql = $"""
            SELECT split_part(address, '@', 1), {release} FROM transactive.silos
            WHERE status <> 'Dead' AND written_in = tableoid AND heard_at > now() - $1 AND {condition}
            """;
        var clock = Stopwatch.StartNew();
        while (await database.Query(database.Pools.Control, sql, [Lately], row => $"{row.GetString(1)} at {row.GetString(0)}") is [var silo, ..])
        {
            if (clock.Elapsed > Lately * 1.25)
            {
                throw new StorageUnavailableException(
                    $"{database.Name} is in use by a silo of {silo}, and this is release {ThisRelease}. "
                    + "Releases can't share a cluster: stop every node, then start them with one release. Nothing was changed.");
            }

            await Task.Delay(Lately / 16);
        }
    }
}
