using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Live;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The set points of a few agents in a window, by id.</summary>
internal sealed record AgentTrails(Dictionary<string, Trail<SetPoint>> ById)
{
    /// <summary>Those still to come, by id.</summary>
    private ILookup<string, SetPoint> Planned { get; init; } = Array.Empty<SetPoint>().ToLookup(point => point.Id);

    public static async Task<AgentTrails> Read(
        MarketHandle market, MarketState state, RoundWindow window, IEnumerable<string> ids, AgentTrails? last)
    {
        var range = window.In(state, Pace.SetPointRounds(state.Size()));
        var trails = ids.ToDictionary(id => id, id => last?.ById.GetValueOrDefault(id) ?? Trail.Empty<SetPoint>());
        foreach (var alike in trails.Keys.GroupBy(id => trails[id].Missing(range)).ToArray())
        {
            string[] asked = [.. alike];
            var fetched = alike.Key.HasRounds() ? await market.GetSetPoints(asked, alike.Key) : null;
            foreach (var (index, id) in asked.Index())
            {
                trails[id] = trails[id].MovedTo(range, fetched?[index] ?? [], point => point.Round);
            }
        }

        return new AgentTrails(trails);
    }

    /// <summary>Runs on through the planned rounds that are in view.</summary>
    public AgentTrails WithPlan(PlottedRounds plotted)
    {
        var plan = plotted.Plan;
        var points = plan?.Agents.SelectMany(agent => plotted.Planned.Select(round => PointOf(agent, plan.From, round.Round)));
        return this with { Planned = (points ?? []).ToLookup(point => point.Id) };
    }

    /// <summary>An agent's set points, past and planned.</summary>
    public IEnumerable<SetPoint> Points(string id) => ById[id].Items.Concat(Planned[id]);

    /// <summary>A line through an agent's set points, broken where it was out of the market.</summary>
    public Series Line(string id, string name, string colour, Func<SetPoint, double?> value)
    {
        var trail = ById[id];
        var byRound = Points(id).ToDictionary(point => point.Round);
        var first = trail.Items.Length == 0 ? 0 : trail.Items[0].Round;
        var count = trail.Items.Length == 0 ? 0 : ((trail.Items[^1].Round - first) / trail.Range.Stride) + 1;
        var past = Enumerable.Range(0, count).Select(index => first + (index * trail.Range.Stride));
        int[] rounds = [.. past, .. Planned[id].Select(point => point.Round)];
        var line = Series.Of(name, colour, rounds, round => round, round =>
            byRound.TryGetValue(round, out var point) ? value(point) : null);
        return line with { ReadEvery = trail.Range.Stride };
    }

    private static SetPoint PointOf(AgentPlan plan, int from, int round) => new()
    {
        Id = plan.Id,
        Kind = plan.Kind,
        Round = round,
        Power = plan.Power[round - from],
        Price = plan.Price[round - from],
        Stored = plan.Stored?[round - from],
        Needed = plan.Needed?[round - from],
        Temperature = plan.Temperature?[round - from],
    };
}
