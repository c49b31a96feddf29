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

    public async ValueTask<Answer> Sum(Question question)
    {
        var sweep = new Sweep(stamp, question);
        if (consensus == Consensus.Sweep)
        {
            return Count(await Root.Ask(sweep)).Answer;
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

    public async ValueTask<Reply> Broadcast(Verdict verdict, Question? next) => Count(await Root.Settle(new Sweep(stamp, next, verdict)));

    private Reply Count(Reply reply)
    {
        Sweeps++;
        Messages += reply.Messages;
        return reply;
    }
}
