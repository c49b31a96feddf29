using Microsoft.Extensions.Time.Testing;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Tests.Markets;

public sealed class GrainCallsTests : IDisposable
{
    private readonly FakeTimeProvider _clock = new();
    private readonly GrainCalls _calls;
    private int _attempts;

    public GrainCallsTests() => _calls = new GrainCalls(_clock);

    private static Task<int> Lost => Task.FromException<int>(new SiloUnavailableException());

    private static Task<int> Silent => new TaskCompletionSource<int>().Task;

    [Fact]
    public async Task A_lost_read_is_repeated() =>
        Assert.Equal(3, await AsTimePasses(_calls.Read(() => ++_attempts < 3 ? Lost : Task.FromResult(_attempts), GrainCalls.Brief)));

    [Fact]
    public async Task A_read_gives_up_on_a_cluster_that_fails_or_is_silent()
    {
        await Assert.ThrowsAsync<MarketUnavailableException>(() => AsTimePasses(_calls.Read(() => Lost, GrainCalls.Brief)));
        await Assert.ThrowsAsync<MarketUnavailableException>(() => AsTimePasses(_calls.Read(() => Silent, GrainCalls.Brief)));
    }

    [Fact]
    public async Task A_lost_change_is_not_repeated_and_its_outcome_is_called_unknown()
    {
        var error = await Assert.ThrowsAsync<MarketUnavailableException>(() =>
            _calls.Change(() => ++_attempts == 1 ? Lost : Task.FromResult(0)));

        Assert.Contains("may or may not", error.Message);
        Assert.Equal(1, _attempts);
    }

    [Fact]
    public async Task Calls_that_died_with_a_gateway_end_and_later_ones_do_not()
    {
        var change = _calls.Change(() => Silent);
        var read = _calls.Read(() => ++_attempts == 1 ? Silent : Task.FromResult(7), Timeout.InfiniteTimeSpan);

        _calls.NotifyGatewayCountChanged(currentNumberOfGateways: 1, previousNumberOfGateways: 2, connectionRecovered: false);
        var later = _calls.Change(() => Silent);

        await Assert.ThrowsAsync<MarketUnavailableException>(() => AsTimePasses(change));
        Assert.Equal(7, await AsTimePasses(read));
        Assert.False(later.IsCompleted);
    }

    public void Dispose() => _calls.Dispose();

    private async Task<int> AsTimePasses(Task<int> call)
    {
        await Eventually(() =>
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            return Task.FromResult(call.IsCompleted);
        });
        return await call;
    }
}
