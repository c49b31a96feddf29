using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Savings;

/// <summary>The key is the market's name.</summary>
[Alias("transactive.savings-grain")]
internal interface ISavingsGrain : IGrainWithStringKey
{
    /// <inheritdoc cref="IMarketGrain.GetSavings"/>
    [Alias("advance"), ResponseTimeout("1.00:00:00")]
    Task<SavingsReport> Advance();
}

/// <summary>Works out one market's savings from its stored rounds, on one thread, and only while someone asks. It stores nothing.</summary>
[GrainType("savings")]
internal sealed class SavingsGrain(Archive archive, TimeProvider time) : Grain, ISavingsGrain
{
    private static readonly TimeSpan WorkPerCall = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan KeptUnused = TimeSpan.FromHours(2);

    private SavingsReader? _reader;
    private (long, DataLoss?) _readerIsOf;

    public async Task<SavingsReport> Advance()
    {
        var market = await GrainFactory.GetGrain<INetworkGrain>(this.GetPrimaryKeyString()).GetRecord();
        var reader = _reader = _reader is not null && _readerIsOf == market.Timeline ? _reader : new SavingsReader(archive, market.State.Instance);
        _readerIsOf = market.Timeline;
        DelayDeactivation(KeptUnused);
        var started = time.GetTimestamp();
        return await Task.Run(() => reader.Advance(market, hasTime: () => time.GetElapsedTime(started) < WorkPerCall));
    }
}
