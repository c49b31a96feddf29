using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;

namespace TransactiveOrleans.Grains.Networks;

/// <summary>Starts sums and broadcasts over one island's tree, and counts them.</summary>
internal sealed class Sums(Session session, Stamp stamp, Tree tree, Consensus consensus)
{
    public int Sweeps { get; private set; }

    public long Messages { get; private set; }

    private IAgentGrain Root => session.Agent(tree.Root);

    public async ValueTask<AggregateResponse> Sum(PriceQuery query)
    {
        var sweep = new Sweep(stamp, query);
        if (consensus == Consensus.Sweep)
        {
            return Count(await Root.Ask(sweep)).AggregateResponse;
        }

        // Each link has one child, which makes the exchange over it. No step starts before the last has ended everywhere.
        Sweeps++;
        for (var step = 0; step < tree.Diameter; step++)
        {
            var messages = await Calls.Each(tree.Members[1..], slot => session.Agent(slot).Step(sweep, step));
            Messages += messages.Sum();
        }

        return await Root.Total(sweep, tree.Diameter);
    }

    public async ValueTask<Reply> Broadcast(DispatchOrder order, PriceQuery? next) => Count(await Root.Dispatch(new Sweep(stamp, next, order)));

    private Reply Count(Reply reply)
    {
        Sweeps++;
        Messages += reply.Messages;
        return reply;
    }
}
