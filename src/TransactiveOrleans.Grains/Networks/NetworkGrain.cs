using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Markets;
using TransactiveOrleans.Grains.Records;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>Puts a market's rounds and changes in order, one turn each, and tells watchers. Reads take no turn.</summary>
/// <remarks>After any failure it throws away all that it holds and reads the market again, so there is nothing to undo.</remarks>
[Reentrant, GrainType("network")]
internal sealed partial class NetworkGrain(EngineServices services, ILogger<NetworkGrain> logger) : Grain, INetworkGrain, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>
    /// How long a change waits for a plan under way before it interrupts it. The plan is then made again, with the change.
    /// </summary>
    private static readonly TimeSpan ChangesWait = TimeSpan.FromSeconds(10);

    /// <summary>The same for a pause, a deletion and a hand-over to another silo.</summary>
    private static readonly TimeSpan StopsWait = TimeSpan.FromMilliseconds(250);

    private readonly SemaphoreSlim _turn = new(1);
    private Market? _market;
    private MarketRecord? _record;
    private Exception? _failure;
    private TaskCompletionSource _changed = new();

    private string Name => this.GetPrimaryKeyString();

    public async Task<MarketRecord> GetRecord()
    {
        while (_record is null)
        {
            // What was read counts only if nothing, a deletion above all, has happened meanwhile.
            var changed = _changed.Task;
            var stored = await services.Archive.Get(Name);
            if (!changed.IsCompleted)
            {
                Publish(stored);
            }
        }

        var shown = _record with
        {
            State = _record.State with { Trouble = _failure is null ? null : Trouble(_failure), Planning = _planning },
        };
        services.Stalls.NotePlan(shown.State.Instance, _planning);
        return shown with { State = services.Stalls.StateOf(shown) };
    }

    public async Task<MarketState> WaitForChange(MarketMark seen)
    {
        if ((await GetRecord()).State.Mark == seen)
        {
            await ChangeOr(Patience);
        }

        return (await GetRecord()).State;
    }

    public Task<Stepped> Step(StepOrder order)
    {
        var faultsBefore = _faults;
        return InTurn(Timeout.InfiniteTimeSpan, market =>
        {
            // An order that was sent again while its plan was failing does not make that plan a second time.
            var fault = market.Record.State.Fault;
            return fault is not null && faultsBefore != _faults ? throw new MarketFaultException(fault) : Step(market, order);
        });
    }

    public Task<Scenario> GetScenario() => InTurn(
        Timeout.InfiniteTimeSpan,
        market => Task.Run(() => new MarketReader(services.Archive, market.Record.State.Instance).Scenario(market.Record)));

    public Task<Scenario> GetReplay() => InTurn(
        Timeout.InfiniteTimeSpan,
        market => Task.Run(() => new MarketReader(services.Archive, market.Record.State.Instance).Replay(market.Record)));

    public Task<MarketState> SetClock(Ticket ticket, bool running, TimeSpan? interval) =>
        InTurn(running ? ChangesWait : StopsWait, market => market.Stored.SetClock(running, interval, ticket));

    public Task<bool> PutAgent(Ticket ticket, Agent agent, string[]? links) => Amend(ticket, amendment => amendment.Put(agent, links));

    public Task<bool> PutLine(Ticket ticket, Line line) => Amend(ticket, amendment => amendment.Put(line));

    public Task<bool> Change(Ticket ticket, MarketEvent change) => Amend(ticket, amendment => amendment.Apply(change));

    public Task RepeatChanges() => InTurn(ChangesWait, market => market.PlayScript(operatorsOnly: true));

    public async Task Delete()
    {
        await TakeTurn(StopsWait);
        try
        {
            var last = await services.Archive.Get(Name);
            await services.Archive.Delete(last.State.Instance);
            Array.ForEach(services.Watch.Active, silo => services.Silos.On(silo).Close(last).Ignore());
        }
        finally
        {
            Forget();
            _turn.Release();
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        // The turn is kept, so the round under way is this copy's last.
        _leaving = true;
        services.Markets.Hosted.TryRemove(Name, out _);
        Signal();
        try
        {
            await TakeTurn(StopsWait).WaitAsync(cancellationToken);
        }
        finally
        {
            services.Metrics.Forget(Name);
        }
    }

    public void Dispose() => _turn.Dispose();

    private static string Trouble(Exception failure) =>
        failure is MarketUnavailableException
            ? failure.Message
            : "A round was cut short, most likely by a silo that has gone, and is being run again.";

    [LoggerMessage(LogLevel.Warning, "Market {Name} is waiting: {Reason}")]
    private static partial void LogTrouble(ILogger logger, string name, string reason, Exception? unusual);

    [LoggerMessage(LogLevel.Warning, "The database has gone back in time for market {Name}. {Loss} The market's log has more.")]
    private static partial void LogLoss(ILogger logger, string name, DataLoss loss);

    private async Task<Market> Open()
    {
        var began = services.Time.GetUtcNow();
        var market = await Market.Open(services, Name, Publish);
        if (market.Record.State.LastLoss is { } loss && loss.Time >= began)
        {
            LogLoss(logger, Name, loss);
        }

        Publish(market.Record);
        return market;
    }

    private Task<bool> Amend(Ticket ticket, Func<Amendment, Task<bool>> change) =>
        InTurn(ChangesWait, market => market.Amend(ticket, change));

    /// <param name="wait">How long it waits for a plan under way before it interrupts it.</param>
    private async Task TakeTurn(TimeSpan wait)
    {
        var turn = _turn.WaitAsync();
        while (!await CompletesWithin(turn, wait))
        {
            _interruption?.Cancel();
        }

        await turn;
    }

    private async Task<T> InTurn<T>(TimeSpan wait, Func<Market, Task<T>> action)
    {
        var failureBefore = _failure;
        await TakeTurn(wait);
        try
        {
            // Calls that queued behind one that found the database away do not each wait to find the same.
            if (_failure is MarketUnavailableException away && away != failureBefore)
            {
                throw away;
            }

            _market ??= await Open();
            var result = await action(_market);
            _failure = null;
            Publish(_market.Record);
            return result;
        }
        catch (NotFoundException) when (_market is null)
        {
            Forget();
            throw;
        }
        catch (Exception error)
            when (error is not (InvalidInputException or NotFoundException or MarketFaultException or InDoubtException))
        {
            Fail(error);
            throw;
        }
        finally
        {
            _turn.Release();
        }
    }

    private void Fail(Exception error)
    {
        if (_failure is null)
        {
            var isUsual = error is MarketUnavailableException or StaleException or SupersededException or OrleansException or TimeoutException;
            LogTrouble(logger, Name, error.Message, isUsual ? null : error);
        }

        _market = null;
        _failure = error;
        if (error is SupersededException)
        {
            _leaving = true;
            DeactivateOnIdle();
        }

        Signal();
    }

    private void Publish(MarketRecord record)
    {
        _record = record;
        if (!_leaving)
        {
            services.Markets.Hosted[Name] = record.State;
        }

        Signal();
    }

    private void Forget()
    {
        _market = null;
        _record = null;
        _failure = null;
        services.Markets.Hosted.TryRemove(Name, out _);
        services.Metrics.Forget(Name);
        Signal();
    }

    private void Signal()
    {
        var changed = _changed;
        _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        changed.SetResult();
        WindClock();
    }

    private Task<bool> ChangeOr(TimeSpan timeout) => CompletesWithin(_changed.Task, timeout);

    private async Task<bool> CompletesWithin(Task task, TimeSpan timeout)
    {
        await task.WaitAsync(timeout, services.Time)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }
}
