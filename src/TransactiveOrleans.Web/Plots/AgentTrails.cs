using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Live;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The set points of a few agents in a window, by id.</summary>
internal sealed record AgentTrails(Dictionary<string, Trail<SetPoint>> ById)
{
    public static async Task<AgentTrails> Read(MarketHandle market, MarketState state, RoundWindow window, IEnumerable<string> ids, AgentTrails? last)
    {
        var range = window.In(state, Pace.SetPointRounds(state.AgentCount));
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

    /// <summary>A line through an agent's set points, broken where it was out of the market.</summary>
    public Series Line(string id, string name, string colour, Func<SetPoint, double?> value)
    {
        var trail = ById[id];
        var byRound = trail.Items.ToDictionary(point => point.Round);
        var first = trail.Items.Length == 0 ? 0 : trail.Items[0].Round;
        var count = trail.Items.Length == 0 ? 0 : ((trail.Items[^1].Round - first) / trail.Range.Stride) + 1;
        var rounds = Enumerable.Range(0, count).Select(index => first + (index * trail.Range.Stride)).ToArray();
        return new Series(name, colour, Series.Values(rounds, round => byRound.TryGetValue(round, out var point) ? value(point) : null))
        {
            X = [.. rounds.Select(round => (double)round)],
        };
    }
}
