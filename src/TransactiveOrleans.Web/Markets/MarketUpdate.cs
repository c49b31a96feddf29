using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Markets;

/// <summary>The latest that is known of a watched market.</summary>
/// <param name="State">Its last known state; null if it has not been reached yet, or is gone.</param>
/// <param name="Trouble">In plain words, why it waits or can't be reached; null while all is well.</param>
internal sealed record MarketUpdate(MarketState? State, string? Trouble)
{
    public static MarketUpdate Gone { get; } = new(null, null);

    /// <summary>It was deleted, or never was there. No update follows.</summary>
    public bool IsGone => State is null && Trouble is null;

    /// <summary>What may change while the revision stays.</summary>
    private (string?, PlanProgress?, MarketFault?) Unstored => (Trouble, State?.Planning, State?.Fault);

    /// <summary>Asks for a market's state, and words each way that this can end as an update.</summary>
    public static async Task<MarketUpdate> From(Task<MarketState> answer, MarketState? known)
    {
        try
        {
            var state = await answer;
            return known is null || known.Instance == state.Instance ? new MarketUpdate(state, state.Trouble) : Gone;
        }
        catch (NotFoundException)
        {
            return Gone;
        }
        catch (MarketUnavailableException error)
        {
            return new MarketUpdate(known, error.Message);
        }
    }

    public bool IsNewsAfter(MarketUpdate seen) =>
        State is null || seen.State is null || State.Revision > seen.State.Revision
            || (State.Revision == seen.State.Revision && Unstored != seen.Unstored);
}
