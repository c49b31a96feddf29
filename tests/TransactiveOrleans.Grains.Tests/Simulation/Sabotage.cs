using System.Collections.Concurrent;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>A safeguard that is defeated from outside the engine, to show that the simulation notices.</summary>
internal enum Sabotage
{
    None,

    /// <summary>The store takes a write whatever revision it follows.</summary>
    NoRevisionCheck,

    /// <summary>Agents take every message, however old.</summary>
    NoStaleCheck,
}

/// <summary>
/// Gives each message to an agent the newest stamp that this agent has seen and a new pass, so that none looks stale.
/// </summary>
internal sealed class Restamper : IIncomingGrainCallFilter
{
    private readonly ConcurrentDictionary<GrainId, Stamp> _newest = [];
    private long _passes;

    public Task Invoke(IIncomingGrainCallContext context)
    {
        if (context.InterfaceMethod.DeclaringType == typeof(IAgentGrain))
        {
            context.Request.SetArgument(0, context.Request.GetArgument(0) switch
            {
                Sweep sweep => sweep with { Stamp = Fresh(sweep.Stamp) },
                PlanSweep sweep => sweep with { Stamp = Fresh(sweep.Stamp) },
                PlanDispatch order => order with { Stamp = Fresh(order.Stamp) },
                WaveFront front => front with { Stamp = Fresh(front.Stamp) },
                var stamp => Fresh((Stamp)stamp),
            });
        }

        return context.Invoke();

        Stamp Fresh(Stamp stamp)
        {
            var newest = _newest.AddOrUpdate(context.TargetId, stamp, (_, seen) => stamp.Revision >= seen.Revision ? stamp : seen);
            return newest with { Pass = Interlocked.Increment(ref _passes) };
        }
    }
}
