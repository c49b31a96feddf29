using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;

namespace TransactiveOrleans.Core.Agents;

/// <summary>An agent's private definition, and how it behaves in a round. Power is positive for supplying.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent")]
public abstract record Agent([property: Id(0)] string Id)
{
    /// <summary>Where it is connected, in a market with lines.</summary>
    [Id(1)]
    public string? Bus { get; init; }

    /// <summary>The household or firm whose bill it is on. Null where it has a bill of its own. A grid is on no bill.</summary>
    [Id(2)]
    public string? Owner { get; init; }

    public abstract AgentKind Kind { get; }

    /// <summary>How messages name it: "Generator 'diesel'".</summary>
    public string Label => $"{char.ToUpperInvariant(Kind.Name[0])}{Kind.Name[1..]} '{Id}'";

    /// <summary>What it carries into its first round.</summary>
    internal virtual AgentState Opening => new(double.NaN, double.NaN);

    /// <summary>Writes down its best power at every price in a round.</summary>
    internal abstract void MakeOffer(ref Offer offer, in Moment moment, AgentState state, bool withRamps = true);

    /// <summary>Its meter after a round at a power.</summary>
    /// <param name="position">Where on its offer that power lies.</param>
    internal abstract Reading Read(double power, OfferPosition position, in Moment moment, AgentState state);

    /// <summary>States its part of a plan.</summary>
    internal abstract void Plan(OwnProblem problem, AgentState state);

    /// <summary>A planned round's reading, with the reason that the rest of the plan gives for it.</summary>
    internal virtual Reading Explained(Reading reading, in PlannedStep step) => reading;

    /// <summary>The same agent with what it carries into a round written into its fields, so that it can start from there.</summary>
    internal virtual Agent Resumed(AgentState state, int round, MarketSettings settings) => this;

    /// <summary>This definition taking the place of a running agent of the same kind, whose physical state goes on.</summary>
    internal virtual Agent Succeeding(Agent running) => this;

    /// <summary>The same agent in a market whose rounds count from this one's <paramref name="round"/>.</summary>
    internal virtual Agent CountingFrom(int round, MarketSettings settings) => this;

    /// <summary>The power that method projected pulls it toward; NaN where it has no last set point.</summary>
    internal virtual double Anchor(in Moment moment, AgentState state) => state.Power;

    /// <summary>What a reading's level is worth to it at the end of a plan, apart from a constant.</summary>
    internal virtual double WorthOf(double level) => 0;

    /// <summary>Whether one of its profiles turns out other than its forecast in a round.</summary>
    internal bool MissesForecast(Moment now) =>
        Kind.Fields.Any(known => known.Get(this).Number is { } quantity && now.MissesForecast(quantity));

    /// <summary>Checks the rules that tie its fields together. Each field is known to be sound by itself.</summary>
    internal abstract void Check(AgentCheck check);

    /// <summary>Fits its state to fields that were just changed.</summary>
    internal virtual Agent Fitted() => this;
}
