using TransactiveOrleans.Contracts;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Plots;

namespace TransactiveOrleans.Web.Live;

/// <summary>The market that one tab has open.</summary>
/// <param name="changed">Redraws the tab.</param>
internal sealed class OpenMarket(MarketHandle handle, MarketState state, Action changed)
{
    public MarketHandle Handle => handle;

    public MarketState State { get; private set; } = state;

    /// <summary>The revision after this tab's own last change.</summary>
    public long OwnRevision { get; private set; }

    /// <summary>The rounds that this tab's plots show. It is kept from page to page.</summary>
    public RoundWindow Window { get; set; } = RoundWindow.Usual(state.Settings);

    public void Learn(MarketState latest)
    {
        if (latest.Revision >= State.Revision)
        {
            State = latest;
        }
    }

    /// <summary>Changes the market, and shows the result at once, however thinned other updates are.</summary>
    public async Task Change(Func<MarketHandle, Task> change)
    {
        await change(handle);
        try
        {
            Learn(await handle.GetState());
            OwnRevision = State.Revision;
            changed();
        }
        catch (MarketUnavailableException)
        {
            // The change was stored, so this is no failure of it. The feed brings the state, or the trouble.
        }
    }
}
