using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Recovery;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>The clock: it clears the rounds of a running market, and after a failure keeps trying until the market is well.</summary>
internal sealed partial class NetworkGrain
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(250);

    private bool _ticking;
    private bool _leaving;

    private bool HasWork => !_leaving && (_record?.State.Running == true || _failure is not null);

    public async Task<PlanProgress?> KeepRunning(long storedRevision)
    {
        // Only another copy of this grain can have written a revision that this one, between turns, does not know.
        if (_record?.State.Revision < storedRevision && _turn.CurrentCount > 0)
        {
            Forget();
        }

        return (await GetRecord()).State.Planning;
    }

    public async Task Reopen(SeenMarket? seen)
    {
        if (seen is not null)
        {
            services.Seen.Note(seen);

            // Every silo asks, and the loss has been dealt with for the first.
            if (_record?.State.Instance == seen.State.Instance && _record.State.Revision > seen.State.Revision)
            {
                return;
            }
        }

        await TakeTurn(StopsWait);
        _market = null;
        _turn.Release();
        await InTurn(StopsWait, _ => Task.FromResult(true));
    }

    private void WindClock()
    {
        if (HasWork && !_ticking)
        {
            _ticking = true;
            Tick().Ignore();
        }
    }

    private async Task Tick()
    {
        do
        {
            await Task.Yield();
            if (_failure is null && _record is not null && Rest(_record) is { Ticks: > 0 } rest)
            {
                // A timer rounds down to whole milliseconds, and would spin through the last one.
                await ChangeOr(TimeSpan.FromMilliseconds(Math.Ceiling(rest.TotalMilliseconds)));
            }
            else if (!await TryRound())
            {
                await Task.Delay(RetryAfter, services.Time);
            }
        }
        while (HasWork);
        _ticking = false;
    }

    /// <summary>The time until the next round. It is counted from what is stored, so that a restart brings no round forward.</summary>
    private TimeSpan Rest(MarketRecord record) =>
        services.Time.GetUtcNow() - record.LastRoundBegan is { Ticks: >= 0 } since ? record.State.Interval - since : TimeSpan.Zero;

    private async Task<bool> TryRound()
    {
        try
        {
            return await InTurn(Timeout.InfiniteTimeSpan, async market =>
            {
                try
                {
                    var isDue = market.Record.State.Running && !_leaving && Rest(market.Record) <= TimeSpan.Zero;
                    await (isDue ? ClearRound(market, order: null) : Task.CompletedTask);
                }
                catch (InvalidInputException)
                {
                    // The market has cleared the last round that can be numbered.
                    await market.Stored.SetClock(running: false, interval: null);
                }

                return true;
            });
        }
        catch (Exception)
        {
            // The turn has recorded the failure, and watchers see it as the market's trouble or fault.
            return false;
        }
    }
}
