using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent's part in a round that is cleared by itself: sums and the dispatch, along the tree.</summary>
internal sealed partial class AgentGrain
{
    private ChildResponses? _childResponses;
    private FiniteTimeSum? _sum;

    public async ValueTask<Reply> Ask(Sweep sweep)
    {
        await Admit(sweep.Stamp);
        using var calling = new Calling(this);
        return await AnswerForSubtree(sweep, default);
    }

    public async ValueTask<Reply> Dispatch(Sweep sweep)
    {
        await Admit(sweep.Stamp);
        var (row, deviation) = CarryOut(sweep.Order!);
        EndRound(sweep.Stamp, row);
        using var calling = new Calling(this);
        return await AnswerForSubtree(sweep, deviation);
    }

    public async ValueTask<int> Count() =>
        _position.Children.Length == 0 ? 1 : 1 + (await Calls.Each(_position.Children, child => _market.Agent(child).Count())).Sum();

    public async ValueTask<int> Step(Sweep sweep, int step)
    {
        await Admit(sweep.Stamp);
        var sum = SumOf(sweep.Query!);
        var parentsPlace = _position.Children.Length;
        var own = sum.At(step);
        using var calling = new Calling(this);
        var heard = await _market.Agent(_position.Parent).Exchange(sweep, step, _slot, own);
        if (sweep.Stamp.IsTraced)
        {
            Note(sweep.Stamp, _position.Parent, TracedCall.PowersOf(heard), TracedCall.PowersOf(own), step);
        }

        sum.Hear(parentsPlace, heard);
        return Calls.MessagesEach;
    }

    public async ValueTask<AggregateResponse> Exchange(Sweep sweep, int step, int from, AggregateResponse value)
    {
        await Admit(sweep.Stamp, mayRepeat: true);
        var sum = SumOf(sweep.Query!);
        var own = sum.At(step);
        sum.Hear(Array.BinarySearch(_position.Children, from), value);
        return own;
    }

    public async ValueTask<AggregateResponse> Total(Sweep sweep, int steps)
    {
        await Admit(sweep.Stamp);
        return SumOf(sweep.Query!).At(steps);
    }

    private (ReadingRow Row, Deviation Deviation) CarryOut(DispatchOrder order)
    {
        try
        {
            return order.CarryOut(_bidder, Now, _sum);
        }
        catch (Exception error) when (error is not StaleException)
        {
            throw Fault(error);
        }
    }

    private ResponseSum Answer(Query query)
    {
        try
        {
            return query.Answer(_bidder, Now);
        }
        catch (Exception error)
        {
            throw Fault(error);
        }
    }

    /// <summary>
    /// Passes a sweep on to the children that have something to say to it, and adds what they say to its own response.
    /// </summary>
    private ValueTask<Reply> AnswerForSubtree(Sweep sweep, Deviation deviation)
    {
        var own = sweep.Query is null ? default : Answer(sweep.Query);
        if (_position.Children.Length == 0)
        {
            return new(new Reply(own.ToResponse(), deviation, 0));
        }

        var responses = _childResponses ??= new ChildResponses(_position.Children.Length);
        return responses.Begin(sweep.Query, _position.Children)
            ? Calls.Sum<SubtreeSum, Reply, Reply>(new SubtreeSum(this, sweep, responses, own, deviation))
            : throw Lost("children's responses");
    }

    private FiniteTimeSum SumOf(Query query)
    {
        if (_sum?.Query != query.Number)
        {
            var neighbours = _position.Children.Length + (_position.Parent == Forest.NoParent ? 0 : 1);
            _sum = new FiniteTimeSum(query.Number, Answer(query).ToResponse(), neighbours);
        }

        return _sum;
    }

    private struct SubtreeSum(AgentGrain parent, Sweep sweep, ChildResponses responses, ResponseSum sum, Deviation deviation)
        : ICallSum<Reply, Reply>
    {
        private readonly int[] _children = parent._position.Children;
        private readonly ArraySegment<int> _asked = responses.Asked;
        private int _messages;

        public readonly int Count => _asked.Count;

        public readonly ValueTask<Reply> Begin(int call)
        {
            var child = parent._market.Agent(_children[_asked[call]]);
            return sweep.Order is null ? child.Ask(sweep) : child.Dispatch(sweep);
        }

        public void Add(int call, in Reply reply)
        {
            if (sweep.Stamp.IsTraced)
            {
                parent.Note(sweep.Stamp, _children[_asked[call]], TracedCall.PowersOf(reply.Response));
            }

            responses.Keep(_asked[call], reply.Response);
            sum.Note(reply.Response);
            deviation = deviation.Worst(reply.Deviation);
            _messages += reply.Messages + Calls.MessagesEach;
        }

        public Reply Total()
        {
            responses.Finish(sweep.Query, ref sum);
            return new Reply(sum.ToResponse(), deviation, _messages);
        }
    }
}
