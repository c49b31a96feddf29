using Microsoft.Extensions.Logging;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>A round as the outside sees it: the progress of its plan, its interruption, and its fault.</summary>
internal sealed partial class NetworkGrain
{
    private static readonly TimeSpan StepSlice = TimeSpan.FromMilliseconds(100);

    /// <summary>Watchers hear of a plan once it has taken this long, and then this often.</summary>
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(750);

    /// <summary>Of the round under way.</summary>
    private CancellationTokenSource? _interruption;
    private PlanProgress? _planning;
    private int _faults;

    public Task<RoundTrace?> Trace(Guid orderId) => InTurn(Timeout.InfiniteTimeSpan, async market =>
    {
        if (market.Record.State.AgentCount is > RoundTrace.MostAgents and var agents)
        {
            throw new InvalidInputException(
                new Problem("Trace", $"the market has {agents:N0} agents; trace one with at most {RoundTrace.MostAgents}"));
        }

        if (market.Record.Orders?.Any(order => order.Id == orderId) == true)
        {
            throw new InvalidInputException(new Problem("Trace", "the round was cleared, but its trace was lost; trace the next one"));
        }

        var tracer = new RoundTracer(market.Stored);
        return await ClearRound(market, new StepOrder(orderId, Rounds: 1, Done: 1), tracer) ? tracer.Finish() : null;
    });

    [LoggerMessage(LogLevel.Error, "Market {Name} has stopped. {Fault}")]
    private static partial void LogFault(ILogger logger, string name, MarketFault fault, Exception? cause);

    private async Task<Stepped> Step(Market market, StepOrder order)
    {
        var started = services.Time.GetTimestamp();
        order = market.Record.Orders?.FirstOrDefault(stored => stored.Id == order.Id && stored.Done > order.Done) ?? order;
        var doneBefore = order.Done;
        while (!order.IsDone(market.Record.State.NextRound)
            && (order.Done == doneBefore || services.Time.GetElapsedTime(started) < StepSlice)
            && await ClearRound(market, order with { Done = order.Done + 1 }))
        {
            order = order with { Done = order.Done + 1 };
        }

        return new Stepped(order, market.Record.State.LastRound);
    }

    /// <inheritdoc cref="Market.ClearRound"/>
    /// <exception cref="MarketFaultException">The round failed, and the market has been stopped.</exception>
    private async Task<bool> ClearRound(Market market, StepOrder? order, RoundTracer? tracer = null)
    {
        using var interruption = _interruption = new CancellationTokenSource();
        try
        {
            return await market.ClearRound(order, tracer, ProgressOf(interruption), interruption.Token);
        }
        catch (ClearingException error)
        {
            var fault = new MarketFault(error.Fault.ToString(), error.Message, market.Record.State.NextRound);
            LogFault(logger, Name, fault, error.InnerException);
            await market.Stored.Stop(fault);
            _faults++;
            _failure = null;
            Publish(market.Record);
            throw new MarketFaultException(fault);
        }
        finally
        {
            // This also ends the plans of other islands, where one has failed.
            interruption.Cancel();
            _interruption = null;
            _planning = null;
        }
    }

    /// <summary>Takes reports from the thread that plans, and passes some of them on to watchers from this grain's own.</summary>
    private Action<PlanProgress> ProgressOf(CancellationTokenSource round)
    {
        var (scheduler, lastShown) = (TaskScheduler.Current, services.Time.GetTimestamp());
        return progress =>
        {
            if (services.Time.GetElapsedTime(lastShown) >= ProgressEvery)
            {
                lastShown = services.Time.GetTimestamp();
                Task.Factory.StartNew(() => Show(progress), CancellationToken.None, TaskCreationOptions.None, scheduler).Ignore();
            }
        };

        void Show(PlanProgress progress)
        {
            if (_interruption == round)
            {
                _planning = progress;
                Signal();
            }
        }
    }
}
