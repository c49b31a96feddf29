using System.Runtime.CompilerServices;
using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Markets;

/// <summary>Live states of markets. However many watch a market on this node, its grain sees one long poll.</summary>
internal sealed class MarketFeed(MarketDirectory markets, TimeProvider clock)
{
    // A small market can clear thousands of rounds a second. Watchers that want each of them read its history.
    private static readonly TimeSpan PollSpacing = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan TroublePause = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<(string Name, long Instance), Poll> _polls = [];

    /// <summary>
    /// Yields the market's state at once and again after each change, until it <see cref="MarketUpdate.IsGone"/>.
    /// Nothing is queued: a watcher that comes back late gets only the latest, so pausing between updates thins them.
    /// </summary>
    public async IAsyncEnumerable<MarketUpdate> Watch(string name, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var market = markets.Open(name);
        var seen = await MarketUpdate.From(market.GetState(), known: null).WaitAsync(cancellation);
        while (seen is { State: null, IsGone: false })
        {
            yield return seen;
            await Task.Delay(TroublePause, clock, cancellation);
            seen = await MarketUpdate.From(market.GetState(), known: null).WaitAsync(cancellation);
        }

        yield return seen;
        if (seen.State is null)
        {
            yield break;
        }

        var poll = Join(market, seen.State);
        try
        {
            while (!seen.IsGone)
            {
                var latest = poll.Latest;
                if (latest.Update.IsNewsAfter(seen))
                {
                    seen = latest.Update;
                    yield return seen;
                }
                else
                {
                    await latest.Outdated.Task.WaitAsync(cancellation);
                }
            }
        }
        finally
        {
            lock (_polls)
            {
                poll.Watchers--;
            }
        }
    }

    private Poll Join(MarketHandle market, MarketState state)
    {
        lock (_polls)
        {
            if (!_polls.TryGetValue((market.Name, state.Instance), out var poll))
            {
                poll = new Poll { Latest = new Edition(new MarketUpdate(state, state.Trouble)) };
                _polls.Add((market.Name, state.Instance), poll);

                // The poll outlives its first watcher, and must not run on that watcher's Blazor circuit.
                using (ExecutionContext.SuppressFlow())
                {
                    _ = Task.Run(() => Run(poll, market, state));
                }
            }

            poll.Watchers++;
            return poll;
        }
    }

    private async Task Run(Poll poll, MarketHandle market, MarketState state)
    {
        var reachable = true;
        do
        {
            var outdated = poll.Latest.Outdated;
            try
            {
                var answer = reachable ? market.WaitForChange(state.Mark) : market.GetState();
                var update = await MarketUpdate.From(answer, state);
                reachable = answer.IsCompletedSuccessfully;
                state = update.State ?? state;
                poll.Latest = new Edition(update);
                outdated.SetResult();
            }
            catch (Exception unforeseen)
            {
                // The watchers fail with it, as they would have had each made the call.
                outdated.SetException(unforeseen);
                poll.Latest = new Edition(poll.Latest.Update);
                reachable = false;
            }

            await Task.Delay(reachable ? PollSpacing : TroublePause, clock);
        }
        while (IsWanted(poll, state));
    }

    private bool IsWanted(Poll poll, MarketState state)
    {
        lock (_polls)
        {
            var wanted = poll.Watchers > 0 && !poll.Latest.Update.IsGone;
            if (!wanted)
            {
                _polls.Remove((state.Name, state.Instance));
            }

            return wanted;
        }
    }

    private sealed record Edition(MarketUpdate Update)
    {
        public TaskCompletionSource Outdated { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private sealed class Poll
    {
        public required Edition Latest { get; set; }

        public int Watchers { get; set; }
    }
}
