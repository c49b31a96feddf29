using Orleans.Runtime.Messaging;
using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Markets;

/// <summary>
/// Makes calls to grains end, in an answer or in a <see cref="MarketUnavailableException"/>, whatever happens to the cluster.
/// </summary>
internal sealed class GrainCalls(TimeProvider clock) : IClusterConnectionStatusObserver, IDisposable
{
    /// <summary>For a read whose cost does not grow with the market.</summary>
    public static readonly TimeSpan Brief = TimeSpan.FromSeconds(20);

    /// <summary>For a read of everything in a market, which may have a million agents to wake.</summary>
    public static readonly TimeSpan Lengthy = TimeSpan.FromMinutes(5);

    private const string NoAnswer = "The cluster is not answering. Try again in a few seconds.";
    private const string NoReceipt =
        "The cluster did not confirm the change, so it may or may not have been made. Look at the market, then try again.";

    private static readonly TimeSpan RetryFor = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    // Nothing tells which gateway a call went through, so calls through the others get this long to finish.
    private static readonly TimeSpan GraceAfterGatewayLoss = TimeSpan.FromSeconds(2);

    private CancellationTokenSource _gatewayLoss = new(Timeout.InfiniteTimeSpan, clock);

    /// <summary>Makes a call that changes nothing, and repeats it for a few seconds if it is lost.</summary>
    public async Task<T> Read<T>(Func<Task<T>> call, TimeSpan deadline)
    {
        long? firstLoss = null;
        while (true)
        {
            try
            {
                return await Attempt(call, deadline);
            }
            catch (Exception error) when (IsLost(error))
            {
                firstLoss ??= clock.GetTimestamp();
                if (error is TimeoutException || clock.GetElapsedTime(firstLoss.Value) >= RetryFor)
                {
                    throw new MarketUnavailableException(NoAnswer);
                }
            }

            await Task.Delay(RetryPause, clock);
        }
    }

    /// <summary>
    /// Makes a call once: one that was lost may have been carried out.
    /// It has no deadline, since a step takes as long as its rounds.
    /// </summary>
    public async Task<T> Change<T>(Func<Task<T>> call)
    {
        try
        {
            return await Attempt(call, Timeout.InfiniteTimeSpan);
        }
        catch (Exception error) when (IsLost(error))
        {
            throw new MarketUnavailableException(NoReceipt);
        }
    }

    public Task Change(Func<Task> call) => Change(async () =>
    {
        await call();
        return true;
    });

    /// <summary>An Orleans client would otherwise wait out its whole response timeout for calls that died with a gateway.</summary>
    public void NotifyGatewayCountChanged(int currentNumberOfGateways, int previousNumberOfGateways, bool connectionRecovered)
    {
        if (currentNumberOfGateways < previousNumberOfGateways)
        {
            var pending = Interlocked.Exchange(ref _gatewayLoss, new CancellationTokenSource(Timeout.InfiniteTimeSpan, clock));
            pending.CancelAfter(GraceAfterGatewayLoss);
        }
    }

    public void NotifyClusterConnectionLost()
    {
        // The count of gateways has fallen too, and that is reported.
    }

    public void Dispose() => _gatewayLoss.Dispose();

    private static bool IsLost(Exception error) =>
        error is TimeoutException or OperationCanceledException or OrleansException or ConnectionFailedException or ObjectDisposedException;

    private Task<T> Attempt<T>(Func<Task<T>> call, TimeSpan deadline)
    {
        var gatewayLoss = Volatile.Read(ref _gatewayLoss).Token;
        var answer = call();
        answer.Ignore();
        return answer.WaitAsync(deadline, clock, gatewayLoss);
    }
}
