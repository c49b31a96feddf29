using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent's part in a round: sums and the verdict, along the tree.</summary>
internal sealed partial class AgentGrain
{
    private Branches? _branches;
    private FiniteTimeSum? _sum;

    private Moment Now => new(_terms!.Settings, _terms.Profiles, _round);

    public async ValueTask<Reply> Ask(Sweep sweep)
    {
        await Admit(sweep.Stamp);
        return await AnswerForSubtree(sweep, default);
    }

    public async ValueTask<Reply> Settle(Sweep sweep)
    {
        await Admit(sweep.Stamp);
        var (row, deviation) = TakeSetPoint(sweep.Verdict!);
        _market.Post(sweep.Stamp, _slot, row);
        _round++;
        _sum = null;
        return await AnswerForSubtree(sweep, deviation);
    }

    public async ValueTask<int> Count() =>
        _standing.Children.Length == 0 ? 1 : 1 + (await Calls.Each(_standing.Children, child => _market.Agent(child).Count())).Sum();

    public async ValueTask<int> Step(Sweep sweep, int step)
    {
        await Admit(sweep.Stamp);
        var sum = SumOf(sweep.Question!);
        var parentsPlace = _standing.Children.Length;
        sum.Hear(parentsPlace, await _market.Agent(_standing.Parent).Exchange(sweep, step, _slot, sum.At(step)));
        return Calls.MessagesEach;
    }

    public async ValueTask<Answer> Exchange(Sweep sweep, int step, int from, Answer value)
    {
        await Admit(sweep.Stamp);
        var sum = SumOf(sweep.Question!);
        var own = sum.At(step);
        sum.Hear(Array.BinarySearch(_standing.Children, from), value);
        return own;
    }

    public async ValueTask<Answer> Total(Sweep sweep, int steps)
    {
        await Admit(sweep.Stamp);
        return SumOf(sweep.Question!).At(steps);
    }

    private (ReadingRow Row, Deviation Deviation) TakeSetPoint(Verdict verdict)
    {
        var optimum = verdict.Optimum is null ? (double?)null : _trader.Optimum(verdict.Optimum, Now);
        ReadingRow row;
        Deviation breaches = default;
        if (verdict.Outcome is { } outcome)
        {
            row = new ReadingRow(_trader.Settle(outcome, Now), outcome.Price, outcome.Status);
        }
        else
        {
            var globals = Globals.From(verdict.Globals ?? (_sum ?? throw Lost("sum")).At(verdict.Steps).Sums);
            (var reading, breaches) = _trader.Settle(globals, Now);
            row = new ReadingRow(reading, globals.SystemCost, RoundStatus.Balanced);
        }

        return (row, breaches with { Distance = Math.Abs(row.Power - optimum ?? 0) });
    }

    private ValueTask<Reply> AnswerForSubtree(Sweep sweep, Deviation deviation)
    {
        var own = sweep.Question is null ? default : _trader.Answer(sweep.Question, Now);
        return _standing.Children.Length == 0 ? new(new Reply(own, deviation, 0)) : AddChildren(sweep, own, deviation);
    }

    /// <summary>Passes a sweep on to the children that have something to say to it, and adds up what they say.</summary>
    private async ValueTask<Reply> AddChildren(Sweep sweep, Answer answer, Deviation deviation)
    {
        var children = _standing.Children;
        var branches = _branches ??= new Branches(children.Length);
        if (!branches.Begin(sweep.Question, children))
        {
            throw Lost("children's answers");
        }

        // A ring of calls under way: all at once for most agents, a window at a time for a hub.
        var asked = branches.Asked;
        var calls = new ValueTask<Reply>[Math.Min(asked.Count, Calls.Window)];
        var messages = 0;
        for (var i = 0; i < asked.Count + calls.Length; i++)
        {
            if (i >= calls.Length)
            {
                var reply = await calls[i % calls.Length];
                branches.Keep(asked[i - calls.Length], reply.Answer);
                answer.Note(reply.Answer);
                deviation = deviation.Worst(reply.Deviation);
                messages += reply.Messages + Calls.MessagesEach;
            }

            if (i < asked.Count)
            {
                Call(_market.Agent(children[asked[i]]), sweep, out calls[i % calls.Length]);
            }
        }

        branches.Finish(sweep.Question, ref answer);
        return new Reply(answer, deviation, messages);
    }

    private static void Call(IAgentGrain child, Sweep sweep, out ValueTask<Reply> call) =>
        call = sweep.Verdict is null ? child.Ask(sweep) : child.Settle(sweep);

    private FiniteTimeSum SumOf(Question question)
    {
        if (_sum?.Question != question.Number)
        {
            var neighbours = _standing.Children.Length + (_standing.Parent == Forest.NoParent ? 0 : 1);
            _sum = new FiniteTimeSum(question.Number, _trader.Answer(question, Now), neighbours);
        }

        return _sum;
    }

    private StaleException Lost(string what) => new($"The agent in slot {_slot} has been asleep, and has lost its {what}.");
}
