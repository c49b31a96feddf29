using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Sessions;
using TransactiveOrleans.Grains.Traces;

namespace TransactiveOrleans.Grains.Rounds;

/// <summary>One way of finding a round's set points, for one round.</summary>
internal abstract class ClearingMethod(RoundContext round)
{
    protected Session Session => round.Session;

    protected StoredMarket Stored => round.Stored;

    protected RoundTracer? Tracer => round.Tracer;

    protected MarketSettings Settings { get; } = round.Stored.State.Settings;

    protected Stamp Stamp { get; } = round.Session.Stamp;

    /// <summary>Clears a round in the way that its market asks for. Nothing else in the engine chooses by method.</summary>
    /// <exception cref="ClearingException">The mathematics failed.</exception>
    /// <exception cref="OperationCanceledException">A plan was interrupted.</exception>
    public static async Task<ClearedRound> Run(RoundContext round)
    {
        ClearingMethod method = round.Stored.State switch
        {
            { HasLines: true } or { Settings.Horizon: > 1 } => new PlanClearing(round),
            { Settings.Method: Method.Projected } => new ProjectedClearing(round),
            { Settings.Method: Method.Paper } => new PaperClearing(round),
            _ => new PriceSearchClearing(round),
        };
        try
        {
            return await method.Clear();
        }
        catch (Exception error) when (!Outages.IsMarked(error) && !round.Interruption.IsCancellationRequested)
        {
            throw ClearingException.Unforeseen("The network grain", error);
        }
    }

    protected abstract Task<ClearedRound> Clear();

    /// <inheritdoc cref="AgentHomes.Collect"/>
    protected Task<(Readings Round, Readings[] Plan)> Collect()
    {
        Session.NoteRound();
        return Session.Homes.Guard(Session.Homes.Collect(Stamp, Tracer));
    }

    /// <summary>A summary with all but the counts of work.</summary>
    /// <param name="flows">Null in a market without lines.</param>
    protected RoundSummary Summarise(int number, Readings readings, GridReadings? flows = null)
    {
        var tally = RoundTally.Of(Stored.Roster, readings);
        if (tally.AgentCount != Stored.Network.AgentCount)
        {
            throw new StaleException($"Only {tally.AgentCount} of {Stored.Network.AgentCount} readings came in.");
        }

        var trees = Stored.Forest.Trees;
        IslandSummary[] largest =
        [
            .. from tree in trees.Take(RoundSummary.IslandsListed)
               let centre = readings.Rows[tree.Root]
               select new IslandSummary(
                   Stored.Network.IdOf(tree.Root), tree.Members.Count, centre.Status, centre.Price, readings.PowerOf(tree.Members)),
        ];
        var summary = tally with
        {
            Round = number,
            Time = Settings.TimeOf(number),
            Price = largest.FirstOrDefault()?.Price ?? Math.Clamp(0, Settings.Floor, Settings.Cap),
            Islands = trees.Length,
            LargestIslands = largest,
            TreeDiameter = trees.Select(tree => tree.Diameter).DefaultIfEmpty().Max(),
            TreeDiameterBound = trees.Select(tree => Stored.Network.ProofOf(tree.Root)!.Bound).DefaultIfEmpty().Max(),
        };
        return flows is { } grid ? GridTally.AddTo(summary, Stored.Grid!, grid, readings) : summary;
    }
}
