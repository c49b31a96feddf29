using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Recovery;

namespace TransactiveOrleans.Grains.Silos;

/// <summary>The rounds of the markets whose network grain is on this silo, as metrics.</summary>
/// <remarks>
/// Whatever names a market is observed, not recorded. OpenTelemetry keeps a recorded series for good and has room for 2,000
/// an instrument, which deleted markets would use up. A histogram can't be observed, so all markets share one.
/// </remarks>
internal sealed class RoundMetrics
{
    private readonly ConcurrentDictionary<(string Market, RoundStatus Status), Effort> _efforts = [];
    private readonly Histogram<double> _duration;
    private readonly SiloMarkets _markets;

    public RoundMetrics(IMeterFactory meters, SiloMarkets markets, SeenMarkets seen, Stalls stalls)
    {
        _markets = markets;
        var meter = meters.Create(Telemetry.MeterName);
        var buckets = new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] };
        _duration = meter.CreateHistogram(
            Telemetry.RoundDuration, "s", "Wall time of a round of any market, commit included.", tags: null, buckets);

        meter.CreateObservableCounter(
            "transactive.rounds",
            () =>
                _efforts.Select(pair =>
                    new Measurement<long>(pair.Value.Rounds, Tag(pair.Key.Market), new("status", pair.Key.Status.Spelt()))),
            "{round}",
            "Rounds committed.");
        Total("transactive.sweeps", "{sweep}", "Sums and broadcasts started.", effort => effort.Sweeps);
        Total("transactive.messages", "{message}", "Agent-to-agent messages of the clearing.", effort => effort.Messages);
        Total("transactive.clearing", "s", "Wall time of the rounds, commits included.", effort => effort.Seconds);

        Gauge("transactive.agents", "Agents in the market.", state => state.AgentCount);
        Gauge("transactive.running", "1 while the market's clock runs.", state => state.Running ? 1 : 0);
        Gauge("transactive.price", "The last round's price, per unit-hour.", state => state.LastRound?.Price);
        Gauge("transactive.demand", "The last round's demand, in the market's unit.", state => state.LastRound?.Demand);
        Gauge(
            "transactive.imbalance",
            "The last round's generation less demand, in the market's unit.",
            state => state.LastRound?.Imbalance);

        // Every silo reports this one for every running market, since the silo that hosts a market may be what is wrong.
        meter.CreateObservableGauge(
            "transactive.stalled",
            () => seen.All.Values
                .Where(market => market.State.Running && !market.IsDeleted)
                .Select(market => new Measurement<double>(stalls.Since(market.Record) is null ? 0 : 1, Tag(market.State.Name))),
            description: "1 while a running market makes no progress.");

        void Total(string name, string unit, string description, Func<Effort, double> read) => meter.CreateObservableCounter(
            name,
            () =>
                _efforts.GroupBy(pair => pair.Key.Market, pair => read(pair.Value))
                    .Select(market => new Measurement<double>(market.Sum(), Tag(market.Key))),
            unit,
            description);

        void Gauge(string name, string description, Func<MarketState, double?> read) => meter.CreateObservableGauge(
            name,
            () =>
                markets.Hosted.Values
                    .Where(state => read(state) is not null)
                    .Select(state => new Measurement<double>(read(state)!.Value, Tag(state.Name))),
            description: description);
    }

    public void Record(string market, RoundSummary round)
    {
        var seconds = round.Milliseconds / 1000;
        _duration.Record(seconds);

        // A round may end after its market has left this silo, and must not begin its series again.
        if (!_markets.Hosted.ContainsKey(market))
        {
            return;
        }

        var before = _efforts.GetValueOrDefault((market, round.Status));
        _efforts[(market, round.Status)] = new Effort(
            before.Rounds + 1, before.Sweeps + round.Sweeps, before.Messages + round.Messages, before.Seconds + seconds);
    }

    /// <summary>Ends the series of a market that has been deleted, or has left this silo.</summary>
    public void Forget(string market)
    {
        foreach (var status in Enum.GetValues<RoundStatus>())
        {
            _efforts.TryRemove((market, status), out _);
        }
    }

    private static KeyValuePair<string, object?> Tag(string market) => new("market", market);

    private readonly record struct Effort(long Rounds, long Sweeps, long Messages, double Seconds);
}
