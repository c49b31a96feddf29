using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Sessions;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>Starts sums and broadcasts over one island's tree, and counts them.</summary>
internal sealed class TreeSums(Session session, Stamp stamp, Tree tree, Consensus consensus)
{
    public int Sweeps { get; private set; }

    public long Messages { get; private set; }

    /// <summary>Null unless these sums are traced.</summary>
    public RoundTracer? Tracer { get; init; }

    private IAgentGrain Root => session.Agent(tree.Root);

    public ValueTask<AggregateResponse> Sum(Query query)
    {
        var steps = consensus == Consensus.Sweep ? 1 : tree.Diameter;
        var sweep = new Sweep(
            Tracer?.BeginOnTree(stamp, query is PriceQuery ? PassKind.Prices : PassKind.Globals, steps) ?? stamp, query);
        return Outages.Mark(consensus == Consensus.Sweep ? BySweep(sweep) : InLockStep(sweep));
    }

    /// <param name="next">The next round's opening, if it is to be answered on the way back.</param>
    public async ValueTask<Reply> Dispatch(DispatchOrder order, Query? next = null) =>
        Count(await Outages.Mark(
            Root.Dispatch(NextPass(new Sweep(Tracer?.BeginOnTree(stamp, PassKind.Dispatch) ?? stamp, next, order)))));

    private Sweep NextPass(Sweep sweep) => sweep with { Stamp = session.NextPass(sweep.Stamp) };

    private async ValueTask<AggregateResponse> BySweep(Sweep sweep) => Count(await Root.Ask(NextPass(sweep))).Response;

    // Each link has one child, which makes the exchange over it. No step starts before the last has ended everywhere.
    private async ValueTask<AggregateResponse> InLockStep(Sweep sweep)
    {
        Sweeps++;
        for (var step = 0; step < tree.Diameter; step++)
        {
            var pass = NextPass(sweep);
            var messages = await Calls.Each(tree.Members[1..], slot => session.Agent(slot).Step(pass, step));
            Messages += messages.Sum();
            Tracer?.End(messages.Sum());
        }

        return await Root.Total(NextPass(sweep), tree.Diameter);
    }

    private Reply Count(Reply reply)
    {
        Sweeps++;
        Messages += reply.Messages;
        Tracer?.End(reply.Messages);
        return reply;
    }
}
