using TransactiveOrleans.Contracts;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests.Rig;

internal static class Persistence
{
    /// <summary>
    /// Calls again when told to, or when the call was lost with its gateway, as a client must. Any other failure is the test's.
    /// </summary>
    public static async Task<T> Retry<T>(Func<Task<T>> call)
    {
        T result = default!;
        await Wait.Until(
            async () =>
            {
                try
                {
                    result = await call().WaitAsync(TimeSpan.FromSeconds(20));
                    return true;
                }
                catch (Exception error) when (error is MarketUnavailableException or StorageUnavailableException or OrleansException or TimeoutException)
                {
                    return false;
                }
            },
            "a call is served");
        return result;
    }
}
