using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Host.Running;

/// <summary>
/// One market that exists for the length of a run, in this process or on a server. Disposing of it leaves nothing behind.
/// </summary>
/// <remarks>
/// Calls come one at a time, and end promptly when cancelled. They throw <see cref="InvalidInputException"/> for refused input,
/// <see cref="MarketFaultException"/> for a round that can't be cleared, and <see cref="HttpRequestException"/> or
/// <see cref="IOException"/>, with a message for the user, when a server fails.
/// </remarks>
internal interface IRunningMarket : IAsyncDisposable
{
    Task Create(Scenario scenario, CancellationToken cancellation);

    /// <summary>Clears the next round.</summary>
    /// <param name="keepPlan">Whether its plan must stay in force, which rules out clearing later rounds in one batch with it.</param>
    Task<RoundSummary> Step(bool keepPlan, CancellationToken cancellation);

    /// <summary>The set points, buses and lines of the round just cleared.</summary>
    Task<RoundResult> GetRound(int round, CancellationToken cancellation);

    /// <summary>Writes the plan in force as JSON.</summary>
    Task WritePlan(Stream output, CancellationToken cancellation);

    /// <summary>One agent's part of the plan in force; null if it has none.</summary>
    Task<AgentPlan?> GetPlan(Agent agent, CancellationToken cancellation);

    /// <summary>How far a long plan has got. It may be called while another call is under way, once the market exists.</summary>
    Task<PlanProgress?> GetPlanning(CancellationToken cancellation);

    Task<Link[]> GetTree(CancellationToken cancellation);

    Task<Settlement> GetSettlement(CancellationToken cancellation);

    /// <summary>Of all rounds so far. Asked after every round, it covers a run that is longer than the market's history.</summary>
    Task<SavingsReport> GetSavings(CancellationToken cancellation);
}
