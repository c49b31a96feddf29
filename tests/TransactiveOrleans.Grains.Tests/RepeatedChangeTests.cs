using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Records;
using static TransactiveOrleans.Grains.Tests.Given;

namespace TransactiveOrleans.Grains.Tests;

/// <summary>A change is sent again when its answer does not come, and is made once all the same.</summary>
public sealed class RepeatedChangeTests(SharedSilo shared)
{
    private static readonly Scenario Pair = Market(Seller("plant", 10, 5), Load("town", 1));

    private readonly Ticket _first = new(Guid.NewGuid(), DateTimeOffset.UtcNow, Repeats: 0);

    private Ticket Again => _first with { Repeats = 1 };

    [Fact]
    public async Task One_that_is_stored_and_then_fails_is_stored_once_and_gets_its_own_answer()
    {
        var store = new FaultyStore();
        await using var silo = await PrivateSilo.Start(store);
        var market = await silo.Grains.Create(Pair);
        var writes = 0;
        store.AfterWrite = _ => ++writes == 1 ? throw new IOException("Cut off.") : Task.CompletedTask;

        Assert.True(await market.PutAgent(Load("farm", 2), null));
        Assert.Equal([LogAction.Added, LogAction.Created], (await market.GetLog(null, 10)).Select(entry => entry.Action));
    }

    [Fact]
    public async Task A_start_that_comes_late_does_not_undo_the_pause_after_it()
    {
        var market = await shared.Create(Pair);
        await NetworkOf(market).SetClock(Again, running: true, TimeSpan.FromHours(1));
        await market.Pause();

        Assert.False((await NetworkOf(market).SetClock(_first, running: true, TimeSpan.FromHours(1))).Running);
    }

    [Fact]
    public async Task One_that_comes_late_is_not_made_after_its_repetition_was_refused()
    {
        var market = await shared.Create(Pair);
        var removal = new RemoveEvent(0, "farm");
        await Assert.ThrowsAsync<NotFoundException>(() => NetworkOf(market).Change(Again, removal));
        await market.PutAgent(Load("farm", 2), null);

        await Assert.ThrowsAsync<InDoubtException>(() => NetworkOf(market).Change(_first, removal));
        Assert.Equal(3, (await market.GetState()).AgentCount);
    }

    [Fact]
    public async Task One_whose_receipt_may_have_been_dropped_is_not_made_again()
    {
        var market = await shared.Create(Pair);
        await NetworkOf(market).PutAgent(_first, Load("farm", 2), null);
        for (var others = 0; others < Receipt.MostKept; others++)
        {
            await market.Make(Set(0, "town", "baseLoad", others));
        }

        var before = await market.GetState();
        await Assert.ThrowsAsync<InDoubtException>(() => NetworkOf(market).PutAgent(Again, Load("farm", 2), null));
        Assert.Equal(before.Revision, (await market.GetState()).Revision);
    }

    private INetworkGrain NetworkOf(IMarketGrain market) => shared.Grains.GetGrain<INetworkGrain>(market.GetPrimaryKeyString());
}
