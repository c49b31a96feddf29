using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>The store goes back in time under a silo that keeps running.</summary>
public sealed class DataLossTests(SharedSilo shared)
{
    private readonly FaultyStore _store = new();

    private static Scenario Ramping => Market(Seller("a", 100, 5, 0.1) with { RampUp = 3 }, Seller("b", 100, 9, 0.1), Load("c", 20));

    [Theory]
    [InlineData(1, 0)]
    [InlineData(4, 0)]
    [InlineData(1, -60)]
    public async Task Rounds_go_on_from_what_is_stored_with_no_round_refused_and_nothing_lost_is_read_again(int horizon, int minutesOff)
    {
        // As if the market moved to a silo whose clock is behind. Orleans keeps the true one.
        var clock = new ShiftedClock();
        await using var silo = await PrivateSilo.Start(
            _store,
            configure: silo =>
                silo.Services.AddSingleton(services => ActivatorUtilities.CreateInstance<EngineServices>(services, clock)));
        var scenario = Ramping.Ahead(horizon, replanEvery: horizon).Over(20);
        var market = await silo.Grains.Create(scenario);
        await market.Step(3);
        var restore = await _store.Backup();
        await market.PutAgent(Load("lost", 7), null);
        await market.Step(2);
        await ReadAll(market);

        restore();
        clock.Shift = TimeSpan.FromMinutes(minutesOff);
        await market.PutAgent(Load("kept", 2), null);
        var writes = 0;
        _store.AfterWrite = _ => Task.FromResult(writes++);
        await market.Step(2);

        // A session, a tree and two rounds, and perhaps a second session. Each refusal by an agent would cost another.
        Assert.InRange(writes, 3, 5);
        var unbroken = await shared.Create(scenario);
        await unbroken.Step(3);
        await unbroken.PutAgent(Load("kept", 2), null);
        await unbroken.Step(2);
        Assert.Equivalent(await ReadAll(unbroken), await ReadAll(market), strict: true);
    }

    [Fact]
    public async Task The_log_and_the_state_name_the_lost_rounds_and_changes_even_of_a_paused_market_with_no_visitor()
    {
        await using var silo = await PrivateSilo.Start(_store);
        var market = await silo.Grains.Create(Ramping.Over(10, Set(4, "c", "baseLoad", 25)));
        await market.Step(3);
        var restore = await _store.Backup();
        await market.PutAgent(Load("lost", 7), null);
        await market.Step(4);
        await market.UpdateAgent("b", Set(0, "b", "max", 50).Set);
        var made = Array.FindAll(await market.GetLog(null, 3), entry => !entry.Scripted);

        restore();
        var state = await market.Until(state => state.LastLoss is not null);

        Assert.Equal(
            (3, 3, 7, 2, 0),
            (state.NextRound, state.LastLoss.From, state.LastLoss.Until, state.LastLoss.Changes, state.LastLoss.UnknownEntries));
        var log = Array.FindAll(await market.GetLog(null, 10), entry => entry.Action == LogAction.Lost);
        string[] expected =
        [
            "The database went back in time. It lost rounds 3 to 6 and 2 changes.",
            $"A change made before round 7 was lost: {made[0].Text}",
            $"A change made before round 3 was lost: {made[1].Text}",
        ];
        Assert.Equal(expected, log.Select(entry => entry.Text));
        Assert.Equal(made[0].Changes, log[1].Changes);
    }

    [Fact]
    public async Task A_deleted_market_that_comes_back_says_so_and_one_that_was_created_since_is_gone()
    {
        await using var silo = await PrivateSilo.Start(_store);
        var deleted = await silo.Grains.Create(Ramping, "deleted");
        var restore = await _store.Backup();
        await deleted.Delete();
        var created = await silo.Grains.Create(Ramping, "created");
        await created.Step(1);

        restore();

        await deleted.Until(state => state.LastLoss is { Changes: 1 });
        Assert.Contains(await deleted.GetLog(null, 5), entry => entry.Text == "The market's deletion was lost.");
        await Assert.ThrowsAsync<NotFoundException>(() => created.Until(_ => false));
    }

    [Fact]
    public async Task A_write_made_from_a_lost_revision_is_refused_however_many_have_been_stored_since()
    {
        await using var one = await PrivateSilo.Start(_store);
        var market = await one.Grains.Create(Ramping);
        var restore = await _store.Backup();
        await market.PutAgent(Load("lost", 1), null);
        var (held, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        _store.BeforeWrite = _ => held.TrySetResult() ? released.Task : Task.CompletedTask;
        var late = market.PutAgent(Load("late", 1), null);
        await held.Task;

        // A silo that has seen nothing of the lost write stores as many again.
        restore();
        await using var other = await PrivateSilo.Start(_store);
        await other.Grains.GetGrain<IMarketGrain>("market").PutAgent(Load("kept", 1), null);
        released.SetResult();
        await late;

        Assert.Equal(["a", "b", "c", "kept", "late"], (await market.GetScenario()).Agents.Select(agent => agent.Id).Order());
    }

    private static async Task<object> ReadAll(IMarketGrain market) => new
    {
        Last = (await market.GetRound(4)).Agents,
        Tree = await market.GetTree(),
        (await market.GetSettlement(null, null)).Accounts,
        (await SavingsReport.CatchUp(market.GetSavings)).Owners,
    };
}
