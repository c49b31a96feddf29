namespace TransactiveOrleans.Storage.Tests;

public sealed class MemoryMarketStoreTests : MarketStoreTests
{
    protected override Task<IMarketStore> NewStore() => Task.FromResult<IMarketStore>(new MemoryMarketStore());
}
