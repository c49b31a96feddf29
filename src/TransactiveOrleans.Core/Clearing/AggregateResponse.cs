using System.Numerics;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>What an agent, a subtree or an island says to a query: sums, and notes on where they are not straight.</summary>
/// <remarks>Nobody changes one. Its receiver may hand the array of sums to <see cref="SpareSums"/> once it has read it.</remarks>
/// <param name="Sums">To trial prices: the power at each rung, then the power without its sign at each rung.</param>
/// <param name="Bent">Bit i: the sum bends somewhere between rungs i and i + 1.</param>
/// <param name="Moving">Bit i: at rung i some agent is on a slope, so the sum is not flat there.</param>
/// <param name="Bends">
/// To closer trial prices only: for each interval the lowest price of a bend, then for each the highest, negated.
/// </param>
[GenerateSerializer, Immutable, Alias("transactive.answer")]
internal readonly record struct AggregateResponse(
    [property: Id(0)] double[] Sums,
    [property: Id(1)] uint Bent = 0,
    [property: Id(2)] uint Moving = 0,
    [property: Id(3)] double[]? Bends = null)
{
    public const int Width = 2 * TrialPrices.Rungs;

    public (double First, double Last)? BendsIn(int interval) =>
        Bends is null ? null : (Bends[interval], -Bends[TrialPrices.Rungs + interval]);
}

/// <summary>A response while its agent is still adding to it.</summary>
internal struct ResponseSum(double[] sums)
{
    public uint Bent;
    public uint Moving;
    private double[]? _bends;

    public readonly double[] Sums => sums;

    /// <summary>One agent's response to trial prices.</summary>
    public static ResponseSum Of(in Offer offer, TrialPrices trial, bool withBends)
    {
        var response = new ResponseSum(SpareSums.Take());
        for (var rung = 0; rung < TrialPrices.Rungs; rung += Vector<double>.Count)
        {
            var power = offer.At(new Vector<double>(trial.Prices, rung));
            power.CopyTo(response.Sums, rung);
            Vector.Abs(power).CopyTo(response.Sums, TrialPrices.Rungs + rung);
        }

        if (withBends)
        {
            response._bends = new double[AggregateResponse.Width];
            Array.Fill(response._bends, double.PositiveInfinity);
        }

        foreach (var piece in offer.Pieces)
        {
            var first = response.NoteBend(trial, piece.FromPrice).UpTo;
            var end = response.NoteBend(trial, piece.ToPrice).Below;
            response.Moving |= end > first ? (uint)((1UL << end) - (1UL << first)) : 0;
        }

        return response;
    }

    /// <summary>Takes in another's notes. Unlike adding its sums, doing so twice does no harm.</summary>
    public void Note(in AggregateResponse other)
    {
        Bent |= other.Bent;
        Moving |= other.Moving;
        _bends ??= other.Bends?.ToArray();
        for (var i = 0; i < _bends?.Length; i++)
        {
            _bends[i] = Math.Min(_bends[i], other.Bends![i]);
        }
    }

    /// <summary>Ends the adding: the response takes over the arrays.</summary>
    public readonly AggregateResponse ToResponse() => new(sums, Bent, Moving, _bends);

    /// <summary>Notes a bend unless it lies on a rung or beyond them all, and says how many rungs lie below it, and up to it.</summary>
    private (int Below, int UpTo) NoteBend(TrialPrices trial, double price)
    {
        var below = trial.Below(price);
        if (below < TrialPrices.Rungs && trial.Prices[below] == price)
        {
            return (below, below + 1);
        }

        if (below is > 0 and < TrialPrices.Rungs)
        {
            var interval = below - 1;
            Bent |= 1u << interval;
            if (_bends is not null)
            {
                _bends[interval] = Math.Min(_bends[interval], price);
                _bends[TrialPrices.Rungs + interval] = Math.Min(_bends[TrialPrices.Rungs + interval], -price);
            }
        }

        return (below, below);
    }
}
