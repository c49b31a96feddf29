using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Storage;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

public sealed class RecoveryTests(SharedSilo shared)
{
    private readonly FaultyStore _store = new();

    [Long]
    [Theory]
    [InlineData(Method.Exact, Consensus.Sweep, 40)]
    [InlineData(Method.Exact, Consensus.Sweep, 2_100)]
    [InlineData(Method.Projected, Consensus.FiniteTime, 25)]
    public async Task Whichever_writes_fail_before_or_after_they_are_stored_every_bit_equals_the_unbroken_run(
        Method method, Consensus consensus, int agents)
    {
        var scenario = Churning(agents, rounds: agents > 100 ? 12 : 40).By(method, consensus);
        var unbroken = await shared.Create(scenario);
        var expected = await unbroken.Clear(scenario.Settings.Rounds);

        await using var silo = await PrivateSilo.Start(_store);
        var market = await silo.Grains.Create(scenario);
        var random = new Random(5);
        var failures = 0;
        _store.BeforeWrite = _store.AfterWrite = _ =>
            random.Next(12) == 0 && ++failures > 0 ? throw new IOException("Cut off.") : Task.CompletedTask;
        await market.Step(scenario.Settings.Rounds);

        Assert.True(failures > 2);
        Assert.Equal(expected.SetPoints(), await Stored(market));
        Assert.Equal((await unbroken.GetSettlement(null, null)).Accounts, (await market.GetSettlement(null, null)).Accounts);
        await unbroken.Delete();
    }

    [Fact]
    public async Task Agents_that_fall_asleep_between_rounds_wake_where_they_were()
    {
        var scenario = Churning(agents: 30, rounds: 12);
        await using var silo = await PrivateSilo.Start(_store);
        var market = await silo.Grains.Create(scenario);
        var management = silo.Grains.GetGrain<IManagementGrain>(0);
        for (var round = 0; round < 12; round += 2)
        {
            await market.Step(2);
            var agents = await management.GetActiveGrains(GrainType.Create("agent"));
            await Task.WhenAll(agents.Where((_, index) => index % 3 == round % 3).Select(
                id => silo.Grains.GetGrain<Orleans.Core.Internal.IGrainManagementExtension>(id).DeactivateOnIdle().AsTask()));
        }

        Assert.Equal((await shared.Run(scenario)).SetPoints(), await Stored(market));
    }

    [Fact]
    public async Task A_running_market_resumes_on_a_new_silo_with_no_visitor()
    {
        var scenario = Churning(agents: 20, rounds: 30);
        await using (var first = await PrivateSilo.Start(_store))
        {
            var market = await first.Grains.Create(scenario);
            await market.Step(10);
            _store.BeforeWrite = write => IsRound(write) ? FaultyStore.Away(write) : Task.CompletedTask;
            await market.Start(TimeSpan.Zero);
        }

        var reached = new TaskCompletionSource();
        _store.BeforeWrite = write =>
            IsRound(write, 30) && reached.TrySetResult() || reached.Task.IsCompleted ? FaultyStore.Away(write) : Task.CompletedTask;
        await using var second = await PrivateSilo.Start(_store);
        await reached.Task.WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal((await shared.Run(scenario)).SetPoints(), await Stored(second.Grains.GetGrain<IMarketGrain>("market")));
    }

    [Fact]
    public async Task While_storage_is_away_nothing_is_acknowledged_and_the_market_says_so_and_then_resumes()
    {
        await using var silo = await PrivateSilo.Start(_store);
        var market = await silo.Grains.Create(Market(Seller("a", 10, 5), Load("b", 1)));
        await market.Start(TimeSpan.FromMilliseconds(5));
        _store.BeforeWrite = FaultyStore.Away;

        var waiting = await market.Until(state => state.Trouble is not null);
        Assert.Equal("The database is away.", waiting.Trouble);
        await Assert.ThrowsAsync<MarketUnavailableException>(() => market.PutAgent(Load("c", 1), null));

        _store.BeforeWrite = _ => Task.CompletedTask;
        var resumed = await market.Until(state => state.NextRound > waiting.NextRound + 2);
        Assert.Equal((null, 2), (resumed.Trouble, resumed.AgentCount));
    }

    [Fact]
    public async Task Of_two_live_copies_of_a_market_only_one_commits_each_round()
    {
        var scenario = Churning(agents: 15, rounds: 20);
        await using var one = await PrivateSilo.Start(_store);
        await using var other = await PrivateSilo.Start(_store);
        var market = await one.Grains.Create(scenario);
        var copy = other.Grains.GetGrain<IMarketGrain>("market");
        await market.Step(5);

        // The first copy freezes with round 5 ready to write, and wakes after the other has gone on.
        var frozen = new TaskCompletionSource();
        var thawed = new TaskCompletionSource();
        _store.BeforeWrite = write => IsRound(write, 5) && frozen.TrySetResult() ? thawed.Task : Task.CompletedTask;
        var late = market.Step(1);
        await frozen.Task;
        await copy.Step(15);
        thawed.SetResult();
        await late;

        Assert.Equal((await shared.Run(scenario)).SetPoints(), await Stored(copy));
    }

    [Fact]
    public async Task A_step_that_is_tried_again_does_not_take_another_callers_round_for_its_own()
    {
        await using var silo = await PrivateSilo.Start(_store);
        var market = await silo.Grains.Create(Market(Seller("a", 10, 5), Load("b", 1)));
        var random = new Random(1);
        _store.BeforeWrite = _store.AfterWrite = write =>
            IsRound(write) && random.Next(8) == 0 ? throw new IOException("Cut off.") : Task.CompletedTask;

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => market.Step(5)));
        Assert.Equal(40, (await market.GetState()).NextRound);
    }

    [Fact]
    public async Task A_restart_brings_no_round_of_a_slow_clock_forward()
    {
        await using (var first = await PrivateSilo.Start(_store))
        {
            var market = await first.Grains.Create(Market(Seller("a", 10, 5), Load("b", 1)));
            await market.Start(TimeSpan.FromHours(1));
            await market.Until(state => state.NextRound == 1);
        }

        await using var second = await PrivateSilo.Start(_store);
        var resumed = second.Grains.GetGrain<IMarketGrain>("market");
        await resumed.WaitForChange((await resumed.GetState()).Mark);
        Assert.Equal(1, (await resumed.Pause()).NextRound);
    }

    [Fact]
    public async Task Reads_do_not_wait_for_a_round_and_do_not_show_it_before_it_is_stored()
    {
        await using var silo = await PrivateSilo.Start(_store);
        var market = await silo.Grains.Create(Market(Seller("a", 10, 5), Load("b", 1)));
        await market.Step(1);
        var held = new TaskCompletionSource();
        var released = new TaskCompletionSource();
        _store.BeforeWrite = _ => held.TrySetResult() ? released.Task : Task.CompletedTask;
        var step = market.Step(1);
        await held.Task;

        Assert.Equal(1, (await market.GetState()).NextRound);
        Assert.Single(await market.GetRounds(new()));
        Assert.Equal(0, (await market.GetAgent("a")).SetPoint.Round);
        Assert.Equal(1, (await market.GetSettlement(null, null)).Until);
        released.SetResult();
        Assert.Equal(1, (await step).Round);
    }

    private static Scenario Churning(int agents, int rounds) =>
        new RandomMarket(2).WithChurn(new RandomMarket(3).Scenario(agents, rounds));

    private static bool IsRound(MarketWrite write, int? round = null) =>
        write.Puts.Any(put => put.Kind == RecordKind.Readings && put.Entry.Number == (round ?? put.Entry.Number));

    private static async Task<SetPoint[]> Stored(IMarketGrain market) =>
        (await Task.WhenAll(Enumerable.Range(0, (await market.GetState()).NextRound).Select(market.GetRound))).SetPoints();
}
