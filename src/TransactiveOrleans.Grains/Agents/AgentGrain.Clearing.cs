using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent's part in a round: sums and the verdict, along the tree.</summary>
internal sealed partial class AgentGrain
{
    private ChildResponses? _childResponses;
    private FiniteTimeSum? _sum;

    private Moment Now => new(_settings!.Settings, _settings.Profiles, _round);

    public async ValueTask<Reply> Ask(Sweep sweep)
    {
        await Admit(sweep.Stamp);
        return await AnswerForSubtree(sweep, default);
    }

    public async ValueTask<Reply> Dispatch(Sweep sweep)
    {
        await Admit(sweep.Stamp);
        var (row, deviation) = TakeSetPoint(sweep.DispatchOrder!);
        _market.Post(sweep.Stamp, _slot, row);
        _round++;
        _sum = null;
        return await AnswerForSubtree(sweep, deviation);
    }

    public async ValueTask<int> Count() =>
        _position.Children.Length == 0 ? 1 : 1 + (await Calls.Each(_position.Children, child => _market.Agent(child).Count())).Sum();

    public async ValueTask<int> Step(Sweep sweep, int step)
    {
        await Admit(sweep.Stamp);
        var sum = SumOf(sweep.PriceQuery!);
        var parentsPlace = _position.Children.Length;
        sum.Hear(parentsPlace, await _market.Agent(_position.Parent).Exchange(sweep, step, _slot, sum.At(step)));
        return Calls.MessagesEach;
    }

    public async ValueTask<AggregateResponse> Exchange(Sweep sweep, int step, int from, AggregateResponse value)
    {
        await Admit(sweep.Stamp);
        var sum = SumOf(sweep.PriceQuery!);
        var own = sum.At(step);
        sum.Hear(Array.BinarySearch(_position.Children, from), value);
        return own;
    }

    public async ValueTask<AggregateResponse> Total(Sweep sweep, int steps)
    {
        await Admit(sweep.Stamp);
        return SumOf(sweep.PriceQuery!).At(steps);
    }

    private (ReadingRow Row, Deviation Deviation) TakeSetPoint(DispatchOrder order)
    {
        var optimum = order.Optimum is null ? (double?)null : _bidder.Optimum(order.Optimum, Now);
        ReadingRow row;
        Deviation breaches = default;
        if (order.Outcome is { } outcome)
        {
            row = new ReadingRow(_bidder.Dispatch(outcome, Now), outcome.Price, outcome.Status);
        }
        else
        {
            var globals = Globals.From(order.Globals ?? (_sum ?? throw Lost("sum")).At(order.Steps).Sums);
            (var reading, breaches) = _bidder.Dispatch(globals, Now);
            row = new ReadingRow(reading, globals.SystemCost, RoundStatus.Balanced);
        }

        return (row, breaches with { Distance = Math.Abs(row.Power - optimum ?? 0) });
    }

    private ValueTask<Reply> AnswerForSubtree(Sweep sweep, Deviation deviation)
    {
        var own = sweep.PriceQuery is null ? default : _bidder.AggregateResponse(sweep.PriceQuery, Now);
        return _position.Children.Length == 0 ? new(new Reply(own, deviation, 0)) : AddChildren(sweep, own, deviation);
    }

    /// <summary>Passes a sweep on to the children that have something to say to it, and adds up what they say.</summary>
    private async ValueTask<Reply> AddChildren(Sweep sweep, AggregateResponse response, Deviation deviation)
    {
        var children = _position.Children;
        var responses = _childResponses ??= new ChildResponses(children.Length);
        if (!responses.Begin(sweep.PriceQuery, children))
        {
            throw Lost("children's answers");
        }

        // A ring of calls under way: all at once for most agents, a window at a time for a hub.
        var asked = responses.Asked;
        var calls = new ValueTask<Reply>[Math.Min(asked.Count, Calls.Window)];
        var messages = 0;
        for (var i = 0; i < asked.Count + calls.Length; i++)
        {
            if (i >= calls.Length)
            {
                var reply = await calls[i % calls.Length];
                responses.Keep(asked[i - calls.Length], reply.AggregateResponse);
                response.Note(reply.AggregateResponse);
                deviation = deviation.Worst(reply.Deviation);
                messages += reply.Messages + Calls.MessagesEach;
            }

            if (i < asked.Count)
            {
                Call(_market.Agent(children[asked[i]]), sweep, out calls[i % calls.Length]);
            }
        }

        responses.Finish(sweep.PriceQuery, ref response);
        return new Reply(response, deviation, messages);
    }

    private static void Call(IAgentGrain child, Sweep sweep, out ValueTask<Reply> call) =>
        call = sweep.DispatchOrder is null ? child.Ask(sweep) : child.Dispatch(sweep);

    private FiniteTimeSum SumOf(PriceQuery query)
    {
        if (_sum?.PriceQuery != query.Number)
        {
            var neighbours = _position.Children.Length + (_position.Parent == Forest.NoParent ? 0 : 1);
            _sum = new FiniteTimeSum(query.Number, _bidder.AggregateResponse(query, Now), neighbours);
        }

        return _sum;
    }

    private StaleException Lost(string what) => new($"The agent in slot {_slot} has been asleep, and has lost its {what}.");
}
