using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Core.Trees;
using TransactiveOrleans.Grains.Records;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Markets;

/// <summary>
/// Sums the offers of a past round, from the stored definitions and the readings of the round before. No agent is called.
/// </summary>
internal sealed class CurveReader(Archive archive, RoundHistory history)
{
    /// <summary>The curves are exact at this many of the prices at which they bend.</summary>
    private const int MostCorners = 200;

    /// <summary>How far a price or a set point may be from an offer and still count as on it, as a share of its size.</summary>
    private const double Play = 1e-4;

    public async Task<RoundCurves?> Read(MarketRecord market, int round)
    {
        var state = market.State;
        state.RequireInFull(round);
        if (state.Settings.Method == Method.Paper || (round > 0 && round == state.FirstFullRound))
        {
            return null;
        }

        var roster = await history.Roster(market, round);
        var trees = new Forest(roster.Parents, slot => roster.Ids[slot] is not null).Trees;
        int[] slots = [.. trees.Take(state.HasLines ? trees.Length : 1).SelectMany(tree => tree.Members)];
        var before = await archive.Readings(history.Instance, round - 1);
        var readings = await history.Readings(round);
        var moment = new Moment(state.Settings, await archive.Read<Profiles>(history.Instance, RecordKind.Profiles), round);
        var entries = await archive.Entries(new EntryRange(history.Instance, RecordKind.Agents));
        var definitions = entries.ToDictionary(entry => (int)entry.Number, entry => entry.Data);

        Offer? OfferOf(int slot)
        {
            var record = definitions.TryGetValue(slot, out var data) ? archive.Decode<AgentRecord>(data) : null;
            if (record is null || record.Agent.Id != roster.Ids[slot] || record.Since > round)
            {
                return null;
            }

            var offer = new Bidder(record.Agent, record.StateBefore(round, slot, before)).Offer(moment);
            return state.Settings.Method == Method.Projected || Explains(offer, readings.Rows[slot]) ? offer : null;
        }

        var offers = Array.ConvertAll(slots, OfferOf);
        return slots.Length == 0 ? null : Sum(offers, [.. slots.Select(slot => readings.Rows[slot])], state.Settings);
    }

    /// <summary>False where a plan, or a profile that has been replaced since, put the agent somewhere else.</summary>
    private static bool Explains(Offer offer, ReadingRow row)
    {
        var pricePlay = Play * Math.Max(Math.Abs(row.Price), Play);
        var powerPlay = Play * Math.Max(Math.Abs(offer.Least), Math.Abs(offer.Most));
        return row.Power >= offer.At(row.Price - pricePlay) - powerPlay && row.Power <= offer.At(row.Price + pricePlay) + powerPlay;
    }

    private static RoundCurves Sum(Offer?[] offers, ReadingRow[] rows, MarketSettings settings)
    {
        double[] corners = [.. offers.OfType<Offer>().SelectMany(CornersOf).Distinct().Order()];
        var stride = 1 + (corners.Length / MostCorners);
        double[] prices =
        [
            .. corners.Where((_, index) => index % stride == 0)
                .Concat([settings.Floor, rows[0].Price, settings.Cap, .. corners.TakeLast(1)])
                .Where(price => price >= settings.Floor && price <= settings.Cap)
                .SelectMany(price => new[] { price, Math.BitIncrement(price) })
                .Distinct()
                .Order(),
        ];
        var supply = new double[prices.Length];
        var demand = new double[prices.Length];
        foreach (var (offer, row) in offers.Zip(rows))
        {
            for (var i = 0; i < prices.Length; i++)
            {
                var power = offer?.At(prices[i]) ?? row.Power;
                supply[i] += Math.Max(0, power);
                demand[i] += Math.Max(0, -power);
            }
        }

        return new RoundCurves(prices, supply, demand, rows.Sum(row => Math.Max(0, row.Power)), offers.Count(offer => offer is null));
    }

    private static IEnumerable<double> CornersOf(Offer offer) =>
        offer.Pieces.ToArray().SelectMany(piece => new[] { piece.FromPrice, piece.ToPrice });
}
