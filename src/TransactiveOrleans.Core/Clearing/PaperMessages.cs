using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>Asks for each agent's share of the paper's <see cref="Globals"/>.</summary>
[GenerateSerializer, Immutable, Alias("transactive.query.globals")]
internal sealed record GlobalsQuery : Query
{
    public override ResponseSum Answer(in Bidder bidder, in Moment moment) =>
        new(PaperStep.Share((RampedAgent)bidder.Agent, moment, bidder.State).ToSums());
}

/// <summary>Has each agent take one step of the paper's algorithm.</summary>
/// <param name="Sums">The global parameters. Null after a finite-time sum, when each agent holds them itself.</param>
/// <param name="Steps">The number of steps of that finite-time sum.</param>
[GenerateSerializer, Immutable, Alias("transactive.dispatch.paper")]
internal sealed record PaperDispatch(
    [property: Id(0)] Outcome Optimum,
    [property: Id(1)] double[]? Sums,
    [property: Id(2)] int Steps) : DispatchOrder
{
    public override (ReadingRow Row, Deviation Deviation) CarryOut(in Bidder bidder, in Moment moment, FiniteTimeSum? sum)
    {
        var globals = Globals.From(
            Sums ?? (sum ?? throw new StaleException("An agent has been asleep, and has lost its sum.")).At(Steps).Sums);
        var (reading, breaches) = PaperStep.Take((RampedAgent)bidder.Agent, moment, bidder.State, globals);
        var distance = OptimumQuery.Distance(reading.Power, Optimum, bidder, moment);
        return (new ReadingRow(reading, globals.SystemCost, RoundStatus.Balanced), breaches with { Distance = distance });
    }
}
