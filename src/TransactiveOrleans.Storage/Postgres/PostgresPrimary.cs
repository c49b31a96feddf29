using Npgsql;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>Finds which of several servers takes writes.</summary>
/// <remarks>
/// Npgsql would try them one after another, and so wait out a whole time-out for a machine that is lost.
/// Here all are asked at once.
/// </remarks>
internal static class PostgresPrimary
{
    /// <summary>The first in the list wins, as with libpq, unless it takes this much longer to answer.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(1);

    /// <exception cref="NpgsqlException">None does.</exception>
    /// <exception cref="TimeoutException">None that answers does.</exception>
    public static async Task<NpgsqlConnectionStringBuilder> Find(NpgsqlConnectionStringBuilder[] servers, TimeSpan patience)
    {
        var answers = Array.ConvertAll(servers, TakesWrites);
        Array.ForEach(answers, answer => answer.Ignore());
        using var deadline = new CancellationTokenSource(patience);
        await foreach (var answer in Task.WhenEach(answers.Append(Task.Delay(Timeout.Infinite, deadline.Token))))
        {
            if (Array.FindIndex(answers, IsYes) is >= 0 and var first)
            {
                var earlier = Task.WhenAll(answers.Take<Task>(first));
                await earlier.WaitAsync(HeadStart).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                return servers[Array.FindIndex(answers, IsYes)];
            }

            if (deadline.IsCancellationRequested || answers.All(other => other.IsCompleted))
            {
                break;
            }
        }

        // A refusal, such as of the password, says more than a server that is away.
        var faults = answers.Select(answer => answer.Exception?.InnerException).OfType<Exception>().ToArray();
        throw Array.Find(faults, fault => fault is PostgresException)
            ?? (answers.Any(answer => answer.IsCompletedSuccessfully) ? new NpgsqlException("none of its servers that answer takes writes.") : null)
            ?? faults.FirstOrDefault()
            ?? new TimeoutException();
    }

    private static bool IsYes(Task<bool> answer) => answer is { IsCompletedSuccessfully: true, Result: true };

    private static async Task<bool> TakesWrites(NpgsqlConnectionStringBuilder server)
    {
        await using var pool = PostgresPools.Pool(server, size: 1);
        await using var question = pool.CreateCommand("SHOW transaction_read_only");
        return await question.ExecuteScalarAsync() is "off";
    }
}
