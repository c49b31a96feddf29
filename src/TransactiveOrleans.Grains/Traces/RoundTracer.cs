using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Agents;
using TransactiveOrleans.Grains.Markets;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Grains.Sessions;

namespace TransactiveOrleans.Grains.Traces;

/// <summary>Numbers the passes of one round, so that the agents note their calls, and puts those notes in order.</summary>
/// <remarks>It follows the trees that clear together, so its passes come one after another.</remarks>
internal sealed class RoundTracer(StoredMarket stored)
{
    private readonly List<Pass> _passes = [];
    private long _messages;

    /// <summary>Supply less demand of all that has no freedom, in the plan's first round.</summary>
    private double _fixedPower;

    /// <summary>What the silos have handed in.</summary>
    public TracedCall[] Calls { get; set; } = [];

    private MarketSettings Settings => stored.State.Settings;

    private IEnumerable<Tree> Trees => stored.Grid is null ? stored.Forest.Trees.Take(1) : stored.Forest.Trees;

    /// <summary>This tracer, if it follows that tree.</summary>
    public RoundTracer? Of(Tree? tree) => Trees.Contains(tree) ? this : null;

    /// <summary>Has the agents send the wave that grew each tree once more. The stored trees stay as they are.</summary>
    public async Task GrowTrees(Session session)
    {
        foreach (var tree in Trees.Where(tree => tree.Members.Count > 1))
        {
            var mostMessages = Grains.Calls.MessagesEach * tree.Members.Sum(slot => stored.Network.Links[slot].Length);
            var builder = new TreeBuilder(session, stored.Network) { Stamp = Begin(session.Stamp, PassKind.Tree, mostMessages) };
            await session.Homes.Guard(builder.Wave(CentreOf(tree)));
            End(builder.Messages);
        }
    }

    /// <summary>Begins a pass that calls over each tree link so many times at most. Returns the stamp for its messages.</summary>
    public Stamp BeginOnTree(Stamp stamp, PassKind kind, int steps = 1) =>
        Begin(stamp, kind, Grains.Calls.MessagesEach * steps * Trees.Sum(tree => tree.Members.Count - 1));

    public Stamp BeginOnTree(Stamp stamp, PlannerQuery query) => BeginOnTree(stamp, query switch
    {
        ForecastQuery => PassKind.Forecasts,
        SurveyQuery => PassKind.Survey,
        StartQuery or AdvanceQuery => PassKind.Iteration,
        FinishQuery => PassKind.Finish,
        _ => PassKind.Direction,
    });

    public void End(long messages) => _messages += _passes[^1].IsTraced ? messages : 0;

    /// <summary>Notes the range that the last sum has narrowed the price to, and the end of it that is nearer to balance.</summary>
    public void NoteSearch(TrialPrices trial, in AggregateResponse total, double low, double high)
    {
        var (lower, upper) = (trial.Below(low), trial.Below(high));
        var rung = Math.Abs(total.Sums[lower]) <= Math.Abs(total.Sums[upper]) ? lower : upper;
        var pass = _passes[^1];
        pass.Rung = rung;
        pass.Shown = pass.Shown with
        {
            Price = InRange(trial.Prices[rung]),
            Low = InRange(low),
            High = InRange(high),
            Imbalance = total.Sums[rung],
        };
    }

    /// <summary>Notes what the last sweep of a plan says of its first round.</summary>
    public void NotePlan(PlannerQuery query, PlanSums total)
    {
        var length = Settings.PlanLength(stored.State.NextRound);
        if (query is SurveyQuery)
        {
            _fixedPower = total.Buses.Sum(bus => bus.Series[0] - bus.Series[length]);
        }

        if (((query as StartQuery)?.Prices ?? (query as AdvanceQuery)?.Prices) is { Length: > 0 } prices)
        {
            double[] ofBuses = [.. prices.Where((_, place) => place % length == 0)];
            var pass = _passes[^1];
            pass.Rung = 0;
            pass.Shown = pass.Shown with
            {
                Price = ofBuses.Average(),
                Low = ofBuses.Min(),
                High = ofBuses.Max(),
                Imbalance = _fixedPower + TracedCall.PowersOf(query, total)![0],
            };
        }
    }

    /// <summary>The trace, once the round is committed.</summary>
    public RoundTrace Finish()
    {
        var round = stored.State.LastRound!;
        var members = new Members(new SortedNetwork(stored.Network), stored.Grid, stored.LastReadings, round.Round);
        var calls = Calls.ToLookup(call => call.Pass);
        var passes = _passes.Select((pass, index) => pass.Shown with
        {
            Price = pass.Shown.Kind == PassKind.Dispatch ? round.Price : pass.Shown.Price,
            Messages = pass.IsTraced ? InOrder([.. calls[index + 1]], pass.Rung) : null,
        });
        return new RoundTrace(round, NetworkPicture.Of(members, RoundTrace.MostAgents), [.. passes]);
    }

    private Stamp Begin(Stamp stamp, PassKind kind, long mostMessages)
    {
        var fits = _messages + mostMessages <= RoundTrace.MostMessages;
        _passes.Add(new Pass(fits) { Shown = new TracedPass(kind) });
        return fits ? stamp with { TracedPass = _passes.Count } : stamp;
    }

    /// <summary>The root, and where the diameter is odd, the other end of the link in the middle.</summary>
    private int[] CentreOf(Tree tree)
    {
        var forest = stored.Forest;
        var other = tree.Members.MaxBy(slot => forest.Depths[slot]);
        while (forest.Parents[other] != tree.Root)
        {
            other = forest.Parents[other];
        }

        return tree.Diameter % 2 == 0 ? [tree.Root] : [tree.Root, other];
    }

    /// <summary>
    /// A sweep's calls go down a level a beat, and its replies come back up. In a step, a call and its reply share a beat.
    /// </summary>
    private TracedMessage[] InOrder(TracedCall[] calls, int? rung)
    {
        var depths = stored.Forest.Depths;
        var deepest = calls.Select(call => depths[call.Called]).DefaultIfEmpty().Max();
        double? PowerIn(double[]? powers) => rung is { } place ? powers?[place] : null;

        var messages = calls.OrderBy(call => (call.Caller, call.Called)).SelectMany(IEnumerable<TracedMessage> (call) =>
        {
            var (caller, called) = (stored.Network.IdOf(call.Caller), stored.Network.IdOf(call.Called));
            return
            [
                new(call.Step ?? depths[call.Caller], caller, called, IsReply: false, PowerIn(call.Sent)),
                new(call.Step ?? ((2 * deepest) - depths[call.Called]), called, caller, IsReply: true, PowerIn(call.Answered)),
            ];
        });
        return [.. messages.OrderBy(message => message.Beat)];
    }

    private double InRange(double price) => Math.Clamp(price, Settings.Floor, Settings.Cap);

    private sealed record Pass(bool IsTraced)
    {
        public required TracedPass Shown { get; set; }

        /// <summary>Which of the powers in its messages belongs to its price.</summary>
        public int? Rung { get; set; }
    }
}
