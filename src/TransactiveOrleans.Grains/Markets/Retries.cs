using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>Rides out a lost silo or an overtaken read. A refusal, a fault and the absence of the database go straight to the caller.</summary>
internal sealed class Retries(TimeProvider time)
{
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    public async Task<T> Run<T>(Func<Task<T>> call)
    {
        long? firstFailure = null;
        while (true)
        {
            try
            {
                return await call();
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
                    throw new MarketUnavailableException($"The cluster could not serve this for {GiveUpAfter.TotalSeconds} s: {error.Message}");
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
