using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>An agent as it is in the baseline: the market's definition of it, with a state of its own.</summary>
internal sealed class Member(Agent agent)
{
    private bool _tookPart;

    /// <summary>Whether its state has moved on from its definition.</summary>
    private bool _hasRun;

    public Bidder Bidder { get; private set; } = new(agent, agent.Opening);

    public Agent Agent => Bidder.Agent;

    public string Owner => Agent.Owner ?? Agent.Id;

    /// <summary>Its readings in the rounds ahead that have been planned.</summary>
    public Queue<ReadingRow> Planned { get; set; } = [];

    /// <summary>How much more what it holds was worth in the market than alone, after the last round.</summary>
    public double StoredValueGained { get; set; }

    /// <summary>Its definition before a round, with its state written in.</summary>
    public Agent Before(int round, MarketSettings settings) => _hasRun ? Agent.Resumed(Bidder.State, round, settings) : Agent;

    public void Redefine(Agent definition)
    {
        Bidder = new Bidder(definition, definition.Opening);
        _hasRun = false;
    }

    /// <summary>Takes a whole new definition. One of the same kind goes on from its state.</summary>
    public void Replace(Agent definition, int round, MarketSettings settings) =>
        Redefine(definition.Kind == Agent.Kind && _tookPart ? definition.Succeeding(Before(round, settings)) : definition);

    /// <summary>Takes a state into the next round.</summary>
    public void TakeState(AgentState state)
    {
        Bidder = Bidder with { State = state };
        _hasRun = _tookPart = true;
    }
}
