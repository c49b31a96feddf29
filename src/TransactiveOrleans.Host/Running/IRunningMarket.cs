using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Host.Running;

/// <summary>One market that exists for the length of a run, in this process or on a server. Disposing of it leaves nothing behind.</summary>
/// <remarks>
/// Calls come one at a time, and end promptly when cancelled. They throw <see cref="InvalidInputException"/> for refused input,
/// and <see cref="HttpRequestException"/> or <see cref="IOException"/>, with a message for the user, when a server fails.
/// </remarks>
internal interface IRunningMarket : IAsyncDisposable
{
    Task Create(Scenario scenario, CancellationToken cancellation);

    /// <summary>Clears the next round.</summary>
    Task<RoundSummary> Step(CancellationToken cancellation);

    /// <summary>The set points of the round just cleared.</summary>
    Task<SetPoint[]> GetSetPoints(int round, CancellationToken cancellation);

    Task<Link[]> GetTree(CancellationToken cancellation);

    Task<Settlement> GetSettlement(CancellationToken cancellation);
}
