using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Sessions;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>What a round is cleared with.</summary>
/// <param name="Progress">Is told how far a plan has got, on any thread.</param>
/// <param name="Interruption">Gives up a plan that is under way. A round that makes none is always finished.</param>
internal sealed record RoundContext(
    EngineServices Services,
    Session Session,
    StoredMarket Stored,
    Action<PlanProgress> Progress,
    CancellationToken Interruption)
{
    /// <summary>Null unless the round is traced.</summary>
    public RoundTracer? Tracer { get; init; }
}
