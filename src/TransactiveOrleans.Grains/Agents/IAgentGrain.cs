using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Grains.Agents;

/// <summary>One agent. Its key is its market's instance and its slot; see <see cref="AgentKey"/>.</summary>
[Alias("transactive.agent-grain")]
internal interface IAgentGrain : IGrainWithStringKey
{
    /// <summary>From the parent: answer a query for the whole subtree.</summary>
    [Alias("ask")]
    ValueTask<Reply> Ask(Sweep sweep);

    /// <summary>
    /// From the parent: take the round's set point, pass the word on, and answer the next round's opening if there is one.
    /// </summary>
    [Alias("settle")]
    ValueTask<Reply> Dispatch(Sweep sweep);

    /// <summary>From the parent: answer one query of a plan for the whole subtree.</summary>
    /// <param name="lanes">How many of the subtree's agents may work on it at once, which bounds the memory of their replies.</param>
    [Alias("plan")]
    ValueTask<PlanReply> Plan(PlanSweep sweep, int lanes);

    /// <summary>
    /// From the parent: take the round's set point from the plan, and pass the word on. Returns the messages that took.
    /// </summary>
    [Alias("follow-plan")]
    ValueTask<int> FollowPlan(PlanDispatch order);

    /// <summary>A sweep that does no work but count the subtree: the floor that the benchmark holds rounds against.</summary>
    [Alias("count")]
    ValueTask<int> Count();

    /// <summary>From the network: do one step of a finite-time sum with the parent.</summary>
    [Alias("step")]
    ValueTask<int> Step(Sweep sweep, int step);

    /// <summary>From a child: its value of one step of a finite-time sum, in return for this agent's.</summary>
    [Alias("exchange")]
    ValueTask<AggregateResponse> Exchange(Sweep sweep, int step, int from, AggregateResponse value);

    /// <summary>From the network: the value that this agent holds after so many steps.</summary>
    [Alias("total")]
    ValueTask<AggregateResponse> Total(Sweep sweep, int steps);

    /// <summary>From the network: begin the search for the island's centre.</summary>
    [Alias("begin-gossip")]
    ValueTask BeginGossip(Stamp stamp, int rank, int islandSize);

    /// <summary>From the network: do one step of that search with the neighbours in higher slots.</summary>
    [Alias("gossip")]
    ValueTask<GossipReport> Gossip(Stamp stamp, int step);

    /// <summary>From a neighbour: whom it has heard of, in return for whom this agent has.</summary>
    [Alias("swap")]
    ValueTask<ulong[]> Swap(Stamp stamp, int step, ulong[] heard);

    /// <summary>From the network: pass a wave on to the neighbours, or to some of them.</summary>
    [Alias("spread")]
    ValueTask<SpreadReport> Spread(WaveFront front, bool isSource, int[]? among);

    /// <summary>From a neighbour: an offer to be this agent's parent. Returns whether it is the wave's first.</summary>
    [Alias("invite")]
    ValueTask<bool> Invite(WaveFront front, int from);

    /// <summary>From the network: this agent's links or place in the tree have changed, and perhaps its stored definition.</summary>
    [Alias("adopt")]
    ValueTask Adopt(Stamp stamp, TreePosition position, bool redefined);
}
