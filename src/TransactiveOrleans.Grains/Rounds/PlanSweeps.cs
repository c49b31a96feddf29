using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Sessions;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>Starts the sweeps of one plan, over one island's tree or with lines over all of them, and counts them.</summary>
internal sealed class PlanSweeps(RoundContext round, Stamp stamp, Tree[] trees)
{
    /// <summary>The most memory that the agents' H may take while they wait to be added up.</summary>
    private const int MostBytesUnderWay = 128 << 20;

    private readonly RoundTracer? _tracer = round.Tracer?.Of(trees.FirstOrDefault());
    private long _lastAskedAll = round.Services.Time.GetTimestamp();

    public int Sweeps { get; private set; }

    public long Messages { get; private set; }

    public async ValueTask<PlanSums> Ask(PlannerQuery query)
    {
        round.Interruption.ThrowIfCancellationRequested();
        var time = round.Services.Time;
        if (query.AsksAll)
        {
            _lastAskedAll = time.GetTimestamp();
        }
        else if (time.GetElapsedTime(_lastAskedAll) > Session.LongestRest / 2)
        {
            // The iteration passes over agents with no freedom, and in a very long plan they would go to sleep.
            await Ask(new ForecastQuery());
        }

        var horizon = round.Stored.State.Settings.Horizon;
        var bytesEach = sizeof(double) * horizon * (horizon + 1) / 2;
        var lanes = Math.Max(1, MostBytesUnderWay / bytesEach / Math.Clamp(trees.Length, 1, Calls.Window));
        var sweep = new PlanSweep(round.Session.NextPass(_tracer?.BeginOnTree(stamp, query) ?? stamp), query);
        var replies = await Sweep(root => root.Plan(sweep, lanes));
        Count(replies.Sum(reply => (long)reply.Messages));
        var total = PlanSums.Of(replies.Select(reply => reply.Sums));
        _tracer?.NotePlan(query, total);
        return total;
    }

    /// <param name="prices">Of the plan just made; null to follow the stored one.</param>
    public async ValueTask Dispatch(PlanPrices? prices)
    {
        var order = new PlanDispatch(round.Session.NextPass(_tracer?.BeginOnTree(stamp, PassKind.Dispatch) ?? stamp), prices);
        Count((await Sweep(root => root.FollowPlan(order))).Sum(messages => (long)messages));
    }

    private void Count(long messages)
    {
        Messages += messages;
        _tracer?.End(messages);
    }

    // Each sweep is guarded by itself, since between two of them the agents rightly wait while the lines are solved for.
    private Task<T[]> Sweep<T>(Func<IAgentGrain, ValueTask<T>> call)
    {
        Sweeps++;
        return round.Session.Homes.Guard(Outages.Mark(Calls.Each(trees, tree => call(round.Session.Agent(tree.Root)))).AsTask());
    }
}
