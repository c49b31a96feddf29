using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Grains.Sessions;

/// <summary>Tells an outage, after which a round is run again, from a fault, which stops the market.</summary>
/// <remarks>
/// An agent marks the exceptions of its own mathematics as <see cref="ClearingException"/>. Whatever else a call throws comes from
/// the cluster or from storage, and is marked here. So any exception of a round that has no mark is the network grain's own fault.
/// </remarks>
internal static class Outages
{
    public static bool IsMarked(Exception error) => error is StaleException or MarketUnavailableException or ClearingException;

    /// <summary>Awaits a call to an agent or a silo.</summary>
    public static async ValueTask<T> Mark<T>(ValueTask<T> call)
    {
        try
        {
            return await call;
        }
        catch (Exception error) when (!IsMarked(error))
        {
            throw new StaleException(error.Message, error);
        }
    }
}
