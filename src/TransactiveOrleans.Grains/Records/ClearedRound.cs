using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Grains.Records;

/// <summary>A round that is ready to be stored, or one round of a plan.</summary>
/// <param name="Flows">Null in a market without lines.</param>
internal sealed record ClearedRound(RoundSummary Summary, Readings Readings, GridReadings? Flows = null)
{
    /// <summary>
    /// The rounds of the plan that it made, itself first. Null if it made none, and empty if the plan is this round alone.
    /// </summary>
    public ClearedRound[]? Plan { get; init; }
}
