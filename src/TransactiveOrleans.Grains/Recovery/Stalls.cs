using System.Collections.Concurrent;
using System.Globalization;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Recovery;

/// <summary>
/// Finds the running markets that make no progress. It goes by what is stored, so any silo can tell, whatever the cause.
/// </summary>
internal sealed class Stalls(TimeProvider time)
{
    /// <summary>Longer than the loss of a silo takes to get over.</summary>
    private static readonly TimeSpan LeastAllowance = TimeSpan.FromSeconds(10);

    /// <summary>For waking all agents and building their tree.</summary>
    private static readonly TimeSpan AllowancePerAgent = TimeSpan.FromMicroseconds(200);

    private readonly ConcurrentDictionary<long, (PlanProgress Progress, DateTimeOffset Time)> _plans = [];

    /// <summary>A plan may take any time, so long as it gets on.</summary>
    /// <param name="progress">Null where no plan is under way.</param>
    public void NotePlan(long instance, PlanProgress? progress)
    {
        if (progress is null)
        {
            _plans.TryRemove(instance, out _);
        }
        else if (_plans.GetValueOrDefault(instance).Progress != progress)
        {
            _plans[instance] = (progress, time.GetUtcNow());
        }
    }

    /// <inheritdoc cref="MarketState.StalledSince"/>
    public DateTimeOffset? Since(MarketRecord market)
    {
        var state = market.State;
        if (!state.Running)
        {
            return null;
        }

        var lastTook = TimeSpan.FromMilliseconds(state.LastRound?.Milliseconds ?? 0);
        var due = Later(
            market.ClockSet ?? state.Created, market.LastRoundBegan + (state.Interval > lastTook ? state.Interval : lastTook));
        var lastProgress = Later(due, _plans.GetValueOrDefault(state.Instance).Time);
        var allowance = LeastAllowance + (AllowancePerAgent * state.AgentCount) + (2 * lastTook);
        return time.GetUtcNow() - lastProgress > allowance ? due : null;
    }

    /// <summary>Its state, saying so if it has stalled. A known cause of trouble is kept.</summary>
    public MarketState StateOf(MarketRecord market)
    {
        if (Since(market) is not { } since)
        {
            return market.State;
        }

        var due = since.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        var trouble = $"Round {market.State.NextRound:N0} has been due since {due} UTC, and is making no progress.";
        return market.State with { StalledSince = since, Trouble = market.State.Trouble is { } cause ? $"{cause} {trouble}" : trouble };
    }

    private static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset? other) => other > one ? other.Value : one;
}
