using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>An agent's part in making a plan and in following it. It solves its own part, and passes on only sums.</summary>
internal sealed partial class AgentGrain
{
    /// <summary>Null between plans.</summary>
    private Planning? _planning;

    public async ValueTask<PlanReply> Plan(PlanSweep sweep, int lanes)
    {
        await Admit(sweep.Stamp);
        var planning = _planning ??= sweep.Query.AsksAll ? BeginPlanning() : throw Lost("part in the plan");
        IReadOnlyList<int> children = sweep.Query.AsksAll ? _position.Children : planning.ChildrenWithFreedom;
        if (children.Count == 0)
        {
            return new PlanReply(Answer(sweep.Query, planning), 0);
        }

        var atOnce = Math.Min(children.Count, Math.Min(lanes, Calls.Window));
        using var calling = new Calling(this);
        return await Calls.Sum<SubtreePlan, PlanReply, PlanReply>(
            new SubtreePlan(this, sweep, planning, children, lanes / atOnce), atOnce);
    }

    public async ValueTask<int> FollowPlan(PlanDispatch order)
    {
        await Admit(order.Stamp);
        if (order.Prices is { } prices)
        {
            var rows = Readings(_planning ?? throw Lost("part in the plan"), prices);
            _market.PostPlan(order.Stamp, _slot, rows);
            EndRound(order.Stamp, rows[0]);
        }
        else
        {
            var planned = await _market.PlannedReadings(order.Stamp);

            // A newer session may have begun during that read.
            await Admit(order.Stamp, mayRepeat: true);
            EndRound(order.Stamp, planned.Rows[_slot]);
        }

        using var calling = new Calling(this);
        var below = await Calls.Each(_position.Children, child => _market.Agent(child).FollowPlan(order));
        foreach (var child in order.Stamp.IsTraced ? _position.Children : [])
        {
            Note(order.Stamp, child);
        }

        return below.Sum() + (Calls.MessagesEach * below.Length);
    }

    private Planning BeginPlanning() => new(new AgentPlanner(_bidder.Agent, _bidder.State, Now, _settings!.BusOf(_bidder.Agent)));

    private PlanSums Answer(PlannerQuery query, Planning planning)
    {
        try
        {
            return query.AsksAll || planning.Planner.HasFreedom ? query.Answer(planning.Planner) : PlanSums.None;
        }
        catch (Exception error)
        {
            throw Fault(error);
        }
    }

    private ReadingRow[] Readings(Planning planning, PlanPrices prices)
    {
        try
        {
            return planning.Planner.Readings(prices);
        }
        catch (Exception error)
        {
            throw Fault(error);
        }
    }

    private sealed record Planning(AgentPlanner Planner)
    {
        /// <summary>The children whose subtrees the iteration must ask, as the survey found.</summary>
        public List<int> ChildrenWithFreedom { get; } = [];
    }

    /// <summary>Its own answer is added last, so that no H waits in memory while the children work.</summary>
    private sealed class SubtreePlan(AgentGrain parent, PlanSweep sweep, Planning planning, IReadOnlyList<int> children, int lanesEach)
        : ICallSum<PlanReply, PlanReply>
    {
        private readonly PlanTotal _total = new();
        private int _messages;

        public int Count => children.Count;

        public ValueTask<PlanReply> Begin(int call) => parent._market.Agent(children[call]).Plan(sweep, lanesEach);

        public void Add(int call, in PlanReply reply)
        {
            if (sweep.Stamp.IsTraced)
            {
                parent.Note(sweep.Stamp, children[call], TracedCall.PowersOf(sweep.Query, reply.Sums));
            }

            _total.Add(reply.Sums);
            _messages += reply.Messages + Calls.MessagesEach;
            if (sweep.Query is SurveyQuery && reply.Sums.Count > 0)
            {
                planning.ChildrenWithFreedom.Add(children[call]);
            }
        }

        public PlanReply Total()
        {
            _total.Add(parent.Answer(sweep.Query, planning));
            return new PlanReply(_total.ToSums(), _messages);
        }
    }
}
