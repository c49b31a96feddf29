using System.Diagnostics.Metrics;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The rounds of the markets whose network grain is on this silo, as metrics.</summary>
internal sealed class RoundMetrics
{
    private readonly Counter<long> _rounds;
    private readonly Counter<long> _sweeps;
    private readonly Counter<long> _messages;
    private readonly Histogram<double> _duration;

    public RoundMetrics(IMeterFactory meters, LocalMarkets markets)
    {
        var meter = meters.Create(Telemetry.MeterName);
        var buckets = new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] };
        _rounds = meter.CreateCounter<long>("transactive.rounds", "{round}", "Rounds committed.");
        _sweeps = meter.CreateCounter<long>("transactive.sweeps", "{sweep}", "Sums and broadcasts started.");
        _messages = meter.CreateCounter<long>("transactive.messages", "{message}", "Agent-to-agent messages of the clearing.");
        _duration = meter.CreateHistogram("transactive.round.duration", "s", "Wall time of a round, commit included.", tags: null, buckets);

        Gauge("transactive.agents", "Agents in the market.", state => state.AgentCount);
        Gauge("transactive.running", "1 while the market's clock runs.", state => state.Running ? 1 : 0);
        Gauge("transactive.price", "The last round's price, per unit-hour.", state => state.LastRound?.Price);
        Gauge("transactive.demand", "The last round's demand, in the market's unit.", state => state.LastRound?.Demand);
        Gauge("transactive.imbalance", "The last round's generation less demand, in the market's unit.", state => state.LastRound?.Imbalance);

        void Gauge(string name, string description, Func<MarketState, double?> read) => meter.CreateObservableGauge(
            name,
            () => markets.Hosted.Values.Where(state => read(state) is not null).Select(state => new Measurement<double>(read(state)!.Value, Tag(state.Name))),
            description: description);
    }

    public void Record(string market, RoundSummary round)
    {
        _rounds.Add(1, Tag(market), new("status", round.Status.Spelt()));
        _sweeps.Add(round.Sweeps, Tag(market));
        _messages.Add(round.Messages, Tag(market));
        _duration.Record(round.Milliseconds / 1000, Tag(market));
    }

    private static KeyValuePair<string, object?> Tag(string market) => new("market", market);
}
