using System.Text;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Testing;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Tests.Markets;

public sealed class MarketFeedTests : IAsyncLifetime, IOutgoingGrainCallFilter
{
    private readonly GrainCalls _calls = new(TimeProvider.System);
    private readonly CancellationTokenSource _patience = new(TransactiveProgram.Patience);
    private PrivateSilo _silo;
    private MarketHandle _market;
    private MarketFeed _feed;
    private int _polls;
    private int _mostPolls;
    private volatile bool _cutOff;
    private volatile PlanProgress _progress;

    public async ValueTask InitializeAsync()
    {
        _silo = await PrivateSilo.Start(new MemoryMarketStore(), configure: silo => silo.AddOutgoingGrainCallFilter(this));
        var markets = new MarketDirectory(_silo.Grains, _calls);
        await markets.Create("town", ScenarioInput.Read(new InputFile("town.json", Encoding.UTF8.GetBytes(Samples.Town))).Scenario);
        _market = markets.Open("town");
        _feed = new MarketFeed(markets, TimeProvider.System);
    }

    [Fact]
    public async Task Many_watchers_share_one_poll_and_one_that_stalls_gets_only_the_latest()
    {
        await using var stalled = await Watch();
        var watchers = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => Watch()));
        var following = watchers.Select(watcher => Until(watcher, update => update.State.NextRound == 50)).ToArray();

        await _market.Step(50);
        await Task.WhenAll(following);
        await stalled.MoveNextAsync();

        Assert.Equal(50, stalled.Current.State.NextRound);
        Assert.Equal(1, _mostPolls);
    }

    [Fact]
    public async Task A_watch_ends_with_word_that_the_market_is_gone()
    {
        await using var watcher = await Watch();

        await _market.Delete();

        await Until(watcher, update => update.IsGone);
        Assert.False(await watcher.MoveNextAsync());
        Assert.True(Assert.Single(await _feed.Watch("town", _patience.Token).ToArrayAsync()).IsGone);
    }

    [Long]
    [Fact]
    public async Task A_watcher_keeps_the_last_state_while_the_cluster_is_away_and_hears_when_it_is_back()
    {
        await using var watcher = await Watch();

        _cutOff = true;
        await Until(watcher, update => update.Trouble is not null);
        Assert.Equal(3, watcher.Current.State.AgentCount);

        _cutOff = false;
        await Until(watcher, update => update.Trouble is null);
        Assert.False(watcher.Current.IsGone);
    }

    [Fact]
    public async Task A_watcher_hears_of_a_plans_progress_although_nothing_was_stored()
    {
        await using var watcher = await Watch();
        var revision = watcher.Current.State.Revision;

        _progress = new PlanProgress(Round: 0, Iteration: 7, Share: 0.4);

        await Until(watcher, update => update.State.Planning == _progress);
        Assert.Equal(revision, watcher.Current.State.Revision);
    }

    async Task IOutgoingGrainCallFilter.Invoke(IOutgoingGrainCallContext context)
    {
        var toMarket = context.InterfaceMethod.DeclaringType == typeof(IMarketGrain);
        if (toMarket && _cutOff)
        {
            throw new SiloUnavailableException();
        }

        var polls = toMarket && context.MethodName == nameof(IMarketGrain.WaitForChange) ? 1 : 0;
        if (polls > 0 && _progress is not null)
        {
            context.Result = await _market.GetState() with { Planning = _progress };
            return;
        }

        _mostPolls = Math.Max(_mostPolls, Interlocked.Add(ref _polls, polls));
        await context.Invoke();
        Interlocked.Add(ref _polls, -polls);
    }

    public async ValueTask DisposeAsync()
    {
        await _silo.DisposeAsync();
        _calls.Dispose();
        _patience.Dispose();
    }

    private static async Task Until(IAsyncEnumerator<MarketUpdate> watcher, Func<MarketUpdate, bool> condition)
    {
        while (!condition(watcher.Current))
        {
            Assert.True(await watcher.MoveNextAsync());
        }
    }

    private async Task<IAsyncEnumerator<MarketUpdate>> Watch()
    {
        var watcher = _feed.Watch("town", _patience.Token).GetAsyncEnumerator();
        Assert.True(await watcher.MoveNextAsync());
        return watcher;
    }
}
