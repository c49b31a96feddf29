using Orleans.Core.Internal;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Networks;
using TransactiveOrleans.Grains.Silos;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>Stands in the way of one silo's calls between grains, and loses, holds up or doubles them.</summary>
internal sealed class CallFaults(SimulatedCluster cluster, SimulatedSilo silo) : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    /// <summary>Orleans' own for calls to a silo.</summary>
    private static readonly TimeSpan SystemResponseTimeout = TimeSpan.FromSeconds(30);

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        await Live(context);
        if (SiteOf(context) == Site.Operator && cluster.Faults?.Second.Outlived(context) == true)
        {
            throw new SiloUnavailableException("That copy of the grain is no more.");
        }

        try
        {
            await context.Invoke();
        }
        finally
        {
            await Live(context);
        }
    }

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        await Live(context);
        if (cluster.Faults is not { } faults || SiteOf(context) is not { } site)
        {
            await context.Invoke();
            return;
        }

        if (site == Site.Operator && faults.Second.Divert(context) is { } second)
        {
            context.Result = await CopyOf(context, second)();
            return;
        }

        faults.UnderWay[context] = true;
        try
        {
            await Deliver(context, faults, faults.At(site, context.MethodName));
        }
        finally
        {
            faults.UnderWay.TryRemove(context, out _);
        }
    }

    private async Task Deliver(IOutgoingGrainCallContext context, Injector faults, Fault fault)
    {
        var target = (GrainReference)context.Grain;
        var sendAgain = fault is null ? null : CopyOf(context, target);
        switch (fault?.Kind)
        {
            case FaultKind.CallLost:
                await faults.Lose(TimeoutOf(context));
                break;
            case FaultKind.CallLate:
                await faults.Hold(fault);
                await silo.Live();
                await context.Invoke();
                break;
            case FaultKind.CallDoubled:
                var first = context.Invoke();
                var again = sendAgain();
                await Ended(Task.WhenAll(first, again));
                context.Result = await again;
                break;
            case FaultKind.CallRepeatedLate:
                await context.Invoke();
                faults.Later(fault, sendAgain);
                break;
            case FaultKind.ReplyLost:
                await Ended(context.Invoke());
                await faults.Lose(TimeoutOf(context));
                break;
            case FaultKind.ReplyLate:
                var call = context.Invoke();
                await Ended(call);
                await faults.Hold(fault);
                await call;
                break;
            case FaultKind.GrainSleeps:
                await context.Invoke();

                // Orleans puts only idle grains to sleep.
                if (!faults.UnderWay.Keys.Any(other => other.SourceId == context.TargetId))
                {
                    await target.Cast<IGrainManagementExtension>().DeactivateOnIdle();
                }

                break;
            default:
                await context.Invoke();
                break;
        }
    }

    private static Site? SiteOf(IGrainCallContext call) => call.InterfaceMethod.DeclaringType switch
    {
        var type when type == typeof(ISiloService) => Site.Silo,
        var type when type == typeof(INetworkGrain) => call.MethodName == nameof(INetworkGrain.KeepRunning) ? null : Site.Operator,
        var type when type == typeof(IAgentGrain) => call.MethodName switch
        {
            nameof(IAgentGrain.Dispatch) or nameof(IAgentGrain.FollowPlan) or nameof(IAgentGrain.Adopt) => Site.Order,
            nameof(IAgentGrain.BeginGossip) or nameof(IAgentGrain.Gossip) or nameof(IAgentGrain.Swap) => Site.Tree,
            nameof(IAgentGrain.Spread) or nameof(IAgentGrain.Invite) => Site.Tree,
            _ => Site.Sum,
        },
        _ => null,
    };

    private static TimeSpan TimeoutOf(IGrainCallContext call) =>
        call.Request.GetDefaultResponseTimeout() ?? (SiteOf(call) == Site.Silo ? SystemResponseTimeout : Engine.ResponseTimeout);

    /// <summary>The arguments are taken now, because Orleans clears a request once it has been served.</summary>
    private static Func<Task<object>> CopyOf(IGrainCallContext call, GrainReference target)
    {
        var method = call.InterfaceMethod;
        object[] arguments = [.. Enumerable.Range(0, call.Request.GetArgumentCount()).Select(call.Request.GetArgument)];
        return async () =>
        {
            var sent = method.Invoke(target, arguments);
            var reply = sent as Task ?? (Task)method.ReturnType.GetMethod(nameof(ValueTask.AsTask)).Invoke(sent, null);
            await reply;
            return method.ReturnType.IsGenericType ? reply.GetType().GetProperty(nameof(Task<>.Result)).GetValue(reply) : null;
        };
    }

    private static async Task Ended(Task call) =>
        await call.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

    /// <summary>Orleans' own calls pass, so that a silo that has died can be disposed of.</summary>
    private Task Live(IGrainCallContext call) =>
        call.InterfaceMethod.DeclaringType?.Assembly == typeof(Engine).Assembly ? silo.Live() : Task.CompletedTask;
}
