using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The largest generators and loads of a window: those that get a line of their own.</summary>
/// <param name="Samples">By round, the largest agents of some rounds.</param>
internal sealed record Leaders(Dictionary<int, SetPoint[]> Samples)
{
    public static readonly string[] GeneratorKinds = ["generator"];
    public static readonly string[] LoadKinds = ["consumer", "deferrable"];

    private const int InOnePlot = 8;
    private const int SampledRounds = 12;

    // Up to this size whole rounds are cheap enough to sample, which also finds solar at night and agents that have left.
    private const int SmallMarket = 2_000;

    public IEnumerable<string> Ids => Among(GeneratorKinds).Concat(Among(LoadKinds)).Select(point => point.Id).Distinct();

    public static async Task<Leaders> Read(MarketHandle market, MarketState state, RoundWindow window, Leaders? last)
    {
        var range = window.In(state, SampledRounds);
        var samples = (last?.Samples ?? []).Where(sample => sample.Key >= range.From && sample.Key < range.Until).ToDictionary();
        if (state.AgentCount > SmallMarket)
        {
            // Each new leader costs a walk through the window's records, so a large market keeps the ones it has.
            return last is { Samples.Count: > 0 } ? last : new Leaders(new Dictionary<int, SetPoint[]> { [state.NextRound - 1] = await FindLargest(market) });
        }

        var rounds = Enumerable.Range(range.From / range.Stride, SampledRounds + 1)
            .Select(multiple => multiple * range.Stride)
            .Append(range.Until - 1)
            .Where(round => round >= Math.Max(range.From, state.FirstFullRound) && round < range.Until);
        var wanted = new Dictionary<int, SetPoint[]>();
        foreach (var round in rounds.Distinct())
        {
            wanted[round] = samples.GetValueOrDefault(round) ?? await Sample(market, round);
        }

        return new Leaders(wanted);
    }

    /// <summary>In the order of their ids, so that each keeps its shade.</summary>
    public SetPoint[] Among(string[] kinds) => [.. Largest(Samples.Values.SelectMany(sample => sample), kinds).OrderBy(point => point.Id, Comparer<string>.Create(NaturalOrder.Compare))];

    private static IEnumerable<SetPoint> Largest(IEnumerable<SetPoint> points, string[] kinds) => points
        .Where(point => kinds.Contains(point.Kind))
        .OrderByDescending(point => Math.Abs(point.Power))
        .ThenBy(point => point.Id, StringComparer.Ordinal)
        .DistinctBy(point => point.Id)
        .Take(InOnePlot);

    private static async Task<SetPoint[]> Sample(MarketHandle market, int round)
    {
        try
        {
            var agents = (await market.GetRound(round)).Agents;
            return [.. Largest(agents, GeneratorKinds), .. Largest(agents, LoadKinds)];
        }
        catch (NotFoundException)
        {
            // A fast market has dropped the round since its state was read.
            return [];
        }
    }

    private static async Task<SetPoint[]> FindLargest(MarketHandle market)
    {
        var largest = new List<SetPoint>();
        foreach (var kind in GeneratorKinds.Concat(LoadKinds))
        {
            var page = await market.FindAgents(new AgentQuery { Kind = kind, Order = AgentOrder.Size, Descending = true, Take = InOnePlot });
            largest.AddRange(page.Rows.Select(row => row.SetPoint).OfType<SetPoint>());
        }

        return [.. largest];
    }
}
