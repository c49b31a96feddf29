using Microsoft.AspNetCore.Components;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Grids;

namespace TransactiveOrleans.Web.Live;

/// <summary>A view of the open market. It loads again whenever the tab learns of a change.</summary>
public abstract class MarketView : LiveView
{
    /// <summary>The market's name, where the view is a page.</summary>
    [Parameter]
    public string? Name { get; set; }

    [CascadingParameter]
    private protected OpenMarket Market { get; set; } = null!;

    private protected MarketState State => Market.State;

    private protected MarketSettings Settings => State.Settings;

    [Inject]
    private Audience Audience { get; set; } = null!;

    [Inject]
    private SharedReads Reads { get; set; } = null!;

    /// <summary>Reads through the node's shared answers, at the pace that the market's size allows.</summary>
    /// <param name="question">With the type of the answer, tells this read from the market's others.</param>
    /// <param name="read">Is given the state to read for, and the last answer.</param>
    private protected Task<T> Read<T>(object question, Func<MarketState, T?, Task<T>> read)
        where T : class => Ask(question, Pace.OfReads(State.Size(), Audience.Of(State.Name)), read);

    private protected Task<T> Read<T>(object question, Func<Task<T>> read)
        where T : class => Read<T>(question, (_, _) => read());

    /// <summary>For a read whose cost does not grow with the market, and which can so keep up with its state.</summary>
    private protected Task<T> ReadBrief<T>(object question, Func<Task<T>> read)
        where T : class => Ask<T>(question, Pace.OfState(State.AgentCount) / 2, (_, _) => read());

    /// <summary>The market's profiles. They may be large, and change only with an entry in the log.</summary>
    private protected async Task<Profiles> ReadProfiles()
    {
        var known = await Ask<KnownProfiles>("profiles", TimeSpan.Zero, async (state, last) =>
        {
            var isCurrent = last is not null && !await ProfilesChanged(last.LogLength, state.LogLength);
            return new KnownProfiles(isCurrent ? last!.Profiles : await Market.Handle.GetProfiles(), state.LogLength);
        });
        return known.Profiles;
    }

    /// <summary>The buses and lines of a market that has them.</summary>
    private protected Task<GridShape> ReadShape() =>
        Ask<GridShape>("grid", TimeSpan.Zero, (state, last) => GridShape.Read(Market.Handle, state, last));

    private Task<T> Ask<T>(object question, TimeSpan rest, Func<MarketState, T?, Task<T>> read)
        where T : class
    {
        var state = State;
        var freshness = new Freshness(state.Revision, rest, Market.OwnRevision);
        var answer = Reads.Ask<T>(
            (state.Name, state.Instance, state.LastLoss, typeof(T), question), freshness, last => read(state, last));
        if (answer.IsBehind)
        {
            ReloadSoon();
        }

        return answer.Value;
    }

    private async Task<bool> ProfilesChanged(long from, long until)
    {
        const int MostEntries = 200;
        return until - from > MostEntries
            || (until > from && (await Market.Handle.GetLog(until, (int)(until - from))).Any(entry => entry.Action == LogAction.ProfilesChanged));
    }

    private sealed record KnownProfiles(Profiles Profiles, long LogLength);
}
