using Microsoft.Extensions.Time.Testing;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Web.Live;

namespace TransactiveOrleans.Web.Tests.Live;

public sealed class SharedReadsTests : IDisposable
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(5);

    private readonly FakeTimeProvider _clock = new();
    private readonly SharedReads _reads;
    private int _count;

    public SharedReadsTests() => _reads = new SharedReads(_clock);

    public void Dispose() => _reads.Dispose();

    [Fact]
    public async Task Ten_tabs_that_ask_at_once_make_one_read()
    {
        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => Ask(revision: 1).Value));

        Assert.All(answers, answer => Assert.Equal("1", answer));
        Assert.Equal(1, _count);
    }

    [Fact]
    public async Task An_answer_that_is_behind_serves_until_its_rest_is_over_and_then_is_built_on()
    {
        await Ask(revision: 1).Value;

        var early = Ask(revision: 2);
        _clock.Advance(Rest);
        var late = Ask(revision: 2);

        Assert.Equal(("1", true), (await early.Value, early.IsBehind));
        Assert.Equal(("12", false), (await late.Value, late.IsBehind));
    }

    [Fact]
    public async Task A_market_that_stands_still_is_not_read_again()
    {
        await Ask(revision: 1).Value;
        _clock.Advance(2 * Rest);

        Assert.Equal("1", await Ask(revision: 1).Value);
    }

    [Fact]
    public async Task A_tabs_own_change_shows_at_once()
    {
        await Ask(revision: 1).Value;

        Assert.Equal("12", await Ask(revision: 2, ownRevision: 2).Value);
    }

    [Fact]
    public async Task A_failed_read_is_not_kept()
    {
        var failed = _reads.Ask<string>("question", new Freshness(1, Rest), _ => throw new MarketUnavailableException("Away."));
        await Assert.ThrowsAsync<MarketUnavailableException>(() => failed.Value);

        Assert.Equal("1", await Ask(revision: 1).Value);
    }

    [Fact]
    public async Task An_answer_that_nobody_asks_for_is_forgotten()
    {
        await Ask(revision: 1).Value;
        _clock.Advance(TimeSpan.FromMinutes(3));

        Assert.Equal("2", await Ask(revision: 1).Value);
    }

    // Each answer is the last one and the number of its own read.
    private SharedAnswer<string> Ask(long revision, long ownRevision = 0) =>
        _reads.Ask<string>("question", new Freshness(revision, Rest, ownRevision), last =>
            Task.FromResult($"{last}{Interlocked.Increment(ref _count)}"));
}
