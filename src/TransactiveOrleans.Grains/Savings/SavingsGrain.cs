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
    [Alias("report"), ResponseTimeout("1.00:00:00")]
    Task<SavingsReport> Report();

    /// <inheritdoc cref="IMarketGrain.GetTotalSaving"/>
    [Alias("total"), ResponseTimeout("1.00:00:00")]
    Task<TotalSaving> Total(int until);
}

/// <summary>
/// Works out one market's savings from its stored rounds, on one thread, and only while someone asks. It stores nothing.
/// </summary>
[GrainType("savings")]
internal sealed class SavingsGrain(Archive archive, TimeProvider time) : Grain, ISavingsGrain
{
    private static readonly TimeSpan WorkPerCall = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan KeptUnused = TimeSpan.FromHours(2);

    private SavingsReader? _reader;
    private (long, DataLoss?) _readerIsOf;

    public Task<SavingsReport> Report() => Work((reader, market, hasTime) => reader.Report(market, hasTime));

    public Task<TotalSaving> Total(int until) => Work((reader, market, hasTime) => reader.Total(market, until, hasTime));

    private async Task<T> Work<T>(Func<SavingsReader, MarketRecord, Func<bool>, Task<T>> work)
    {
        var market = await GrainFactory.GetGrain<INetworkGrain>(this.GetPrimaryKeyString()).GetRecord();
        var reader = _reader = _reader is not null && _readerIsOf == market.Timeline
            ? _reader
            : new SavingsReader(archive, market.State.Instance);
        _readerIsOf = market.Timeline;
        DelayDeactivation(KeptUnused);
        var started = time.GetTimestamp();
        return await Task.Run(() => work(reader, market, () => time.GetElapsedTime(started) < WorkPerCall));
    }
}
