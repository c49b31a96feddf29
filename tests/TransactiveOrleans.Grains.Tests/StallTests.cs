using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class StallTests
{
    private readonly FaultyStore _store = new();
    private readonly ShiftedClock _clock = new();
    private volatile Task _networkAnswers = Task.CompletedTask;

    [Fact]
    public Task A_market_that_hangs_with_no_error_says_so_in_its_state_the_list_and_a_metric_until_it_goes_on() =>
        Hang("hangs", isMute: false);

    [Long]
    [Fact]
    public Task So_does_a_market_whose_network_grain_does_not_answer() => Hang("mute", isMute: true);

    [Fact]
    public void A_slow_clock_a_new_interval_and_a_plan_that_gets_on_are_no_stall()
    {
        var stalls = new Stalls(_clock);
        var hourly = new MarketState { Name = "m", Settings = new MarketSettings(), Running = true, Interval = TimeSpan.FromHours(1) };
        var market = new MarketRecord(hourly) { LastRoundBegan = _clock.GetUtcNow() };

        _clock.Shift = TimeSpan.FromMinutes(59);
        Assert.Null(stalls.Since(market));
        Assert.Null(stalls.Since(market with { State = hourly with { Interval = TimeSpan.Zero }, ClockSet = _clock.GetUtcNow() }));

        _clock.Shift = TimeSpan.FromMinutes(70);
        Assert.Null(stalls.Since(market with { State = hourly with { Running = false } }));
        stalls.NotePlan(hourly.Instance, new PlanProgress(0, Iteration: 9, 0.5));
        Assert.Null(stalls.Since(market));

        _clock.Shift = TimeSpan.FromMinutes(71);
        stalls.NotePlan(hourly.Instance, new PlanProgress(0, Iteration: 9, 0.5));
        Assert.Equal(market.LastRoundBegan + hourly.Interval, stalls.Since(market));
    }

    private static double? Metric(string market) => Gauges.Read("transactive.stalled", market);

    private async Task Hang(string name, bool isMute)
    {
        await using var silo = await PrivateSilo.Start(_store, configure: silo =>
        {
            silo.Services.AddSingleton<TimeProvider>(_clock);
            silo.AddIncomingGrainCallFilter(async call =>
            {
                await (call.Grain is NetworkGrain ? _networkAnswers : Task.CompletedTask);
                await call.Invoke();
            });
        });
        var market = await silo.Grains.Create(Market(Seller("a", 10, 5), Load("b", 1)), name);
        await market.Start(TimeSpan.FromMilliseconds(5));
        Assert.Equal(0, Metric(name));
        var (held, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        _store.BeforeWrite = _ => held.TrySetResult() ? released.Task : Task.CompletedTask;
        await held.Task;
        _networkAnswers = isMute ? released.Task : Task.CompletedTask;

        _clock.Shift = TimeSpan.FromMinutes(5);

        var stalled = await market.GetState();
        Assert.NotNull(stalled.StalledSince);
        Assert.Contains("is making no progress", stalled.Trouble);
        Assert.Equal(stalled.Trouble, Assert.Single(await silo.Grains.GetGrain<IClusterGrain>(0).ListMarkets()).Trouble);
        Assert.Equal(1, Metric(name));

        released.SetResult();
        var resumed = await market.Until(state => state.NextRound > stalled.NextRound + 1);
        Assert.Equal((null, null, 0), (resumed.StalledSince, resumed.Trouble, Metric(name)));
    }
}
