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
    public static readonly string[] LoadKinds = ["consumer", "deferrable", "thermal"];

    private const int InOnePlot = 6;
    private const int InOneSample = 4 * InOnePlot;
    private const int SampledRounds = 12;

    // Up to this size whole rounds are cheap enough to sample, which also finds solar at night and agents that have left.
    private const int SmallMarket = 2_000;

    public IEnumerable<string> Ids => Among(GeneratorKinds).Concat(Among(LoadKinds)).Select(point => point.Id).Distinct();

    /// <param name="lastChange">The round of the latest change, which is sampled so that an agent that has just joined is seen.</param>
    public static async Task<Leaders> Read(MarketHandle market, MarketState state, RoundWindow window, int lastChange, Leaders? last)
    {
        var range = window.In(state, SampledRounds);
        var samples = (last?.Samples ?? []).Where(sample => sample.Key >= range.From && sample.Key < range.Until).ToDictionary();
        if (state.AgentCount > SmallMarket)
        {
            // Each new leader costs a walk through the window's records, so a large market keeps its own
            // while the window holds their round.
            return new Leaders(samples.Count > 0 ? samples : new() { [range.Until - 1] = await FindLargest(market) });
        }

        var rounds = Enumerable.Range(range.From / range.Stride, SampledRounds + 1)
            .Select(multiple => multiple * range.Stride)
            .Append(lastChange)
            .Where(round => round >= Math.Max(range.From, state.FirstFullRound) && round < range.Until);
        var wanted = new Dictionary<int, SetPoint[]>();
        foreach (var round in rounds.Distinct())
        {
            wanted[round] = samples.GetValueOrDefault(round) ?? await Sample(market, round);
        }

        return new Leaders(wanted);
    }

    /// <summary>In the order of their ids, so that each keeps its shade.</summary>
    public SetPoint[] Among(string[] kinds) =>
    [
        .. Largest(Samples.Values.SelectMany(sample => sample), kinds, InOnePlot)
            .OrderBy(point => point.Id, Comparer<string>.Create(NaturalOrder.Compare)),
    ];

    private static IEnumerable<SetPoint> Largest(IEnumerable<SetPoint> points, string[] kinds, int count) => points
        .Where(point => kinds.Contains(point.Kind))
        .GroupBy(point => point.Id)
        .OrderByDescending(ofAgent => ofAgent.Sum(point => Math.Abs(point.Power)))
        .ThenBy(ofAgent => ofAgent.Key, StringComparer.Ordinal)
        .Select(ofAgent => ofAgent.First())
        .Take(count);

    private static async Task<SetPoint[]> Sample(MarketHandle market, int round)
    {
        try
        {
            var agents = (await market.GetRound(round)).Agents;
            return [.. Largest(agents, GeneratorKinds, InOneSample), .. Largest(agents, LoadKinds, InOneSample)];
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
            var page = await market.FindAgents(
                new AgentQuery { Kind = kind, Order = AgentOrder.Size, Descending = true, Take = InOnePlot });
            largest.AddRange(page.Rows.Select(row => row.SetPoint).OfType<SetPoint>());
        }

        return [.. largest];
    }
}
