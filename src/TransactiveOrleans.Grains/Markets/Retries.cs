using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>
/// Rides out a lost silo, a lost message or an overtaken read.
/// A refusal, a fault and the absence of the database go straight to the caller.
/// </summary>
internal sealed class Retries(TimeProvider time)
{
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan SendAgainAfter = TimeSpan.FromSeconds(20);

    public async Task<T> Run<T>(Func<Task<T>> call)
    {
        long? firstFailure = null;
        while (true)
        {
            try
            {
                return await call();
            }
            catch (InDoubtException doubt)
            {
                throw new MarketUnavailableException(doubt.Message);
            }
            catch (Exception error) when (error is not (InvalidInputException or NotFoundException or MarketFaultException or MarketUnavailableException))
            {
                if (firstFailure is not { } since)
                {
                    firstFailure = time.GetTimestamp();
                    continue;
                }

                if (time.GetElapsedTime(since) > GiveUpAfter)
                {
                    throw new MarketUnavailableException(
                        $"The cluster could not serve this for {GiveUpAfter.TotalSeconds} s: {error.Message}");
                }
            }

            await Task.Delay(Pause, time);
        }
    }

    public Task Run(Func<Task> call) => Run(async () =>
    {
        await call();
        return true;
    });

    /// <summary>Runs a call to the network grain that is safe to send twice.</summary>
    public Task<T> Send<T>(Func<Task<T>> call) => Run(() => UntilAnswered(call));

    /// <summary>Runs a change under one ticket, however often it has to be sent.</summary>
    public Task<T> SendOnce<T>(Func<Ticket, Task<T>> change)
    {
        var (id, sent, repeats) = (Guid.NewGuid(), time.GetUtcNow(), 0);
        return Send(() => change(new Ticket(id, sent, repeats++)));
    }

    /// <summary>A round may take any time, and a message may get lost, so an unanswered call is simply sent again.</summary>
    /// <remarks>Each wait is longer than the last, or a call that always takes longer to be refused would be sent for ever.</remarks>
    public async Task<T> UntilAnswered<T>(Func<Task<T>> call)
    {
        const ConfigureAwaitOptions Quietly = ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext;
        List<Task<T>> sent = [];
        do
        {
            sent.Add(call());
            sent[^1].Ignore();
            await ((Task)sent[^1]).WaitAsync(SendAgainAfter * sent.Count, time).ConfigureAwait(Quietly);
        }
        while (!sent[^1].IsCompleted);
        return await (sent.FindLast(answer => answer.IsCompletedSuccessfully) ?? sent[^1]);
    }

    /// <summary>A removal that finds nothing to remove at a later try was done by an earlier one, whose reply got lost.</summary>
    public async Task Removing(Func<Task> call)
    {
        var tries = 0;
        try
        {
            await Run(() =>
            {
                tries++;
                return call();
            });
        }
        catch (NotFoundException) when (tries > 1)
        {
        }
    }
}
