using System.Numerics;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>What an agent, a subtree or an island says to a question: sums, and notes on where they are not straight.</summary>
/// <remarks>The agent that makes an answer adds its children's into it; once sent, it belongs to its one receiver.</remarks>
[GenerateSerializer, Immutable, Alias("transactive.answer")]
internal struct AggregateResponse
{
    /// <summary>To a ladder: the power at each rung, then the power without its sign at each rung.</summary>
    public const int Width = 2 * TrialPrices.Rungs;

    [Id(0)]
    public double[] Sums;

    /// <summary>Bit i: the sum bends somewhere between rungs i and i + 1.</summary>
    [Id(1)]
    public uint Bent;

    /// <summary>Bit i: at rung i some agent is on a slope, so the sum is not flat there.</summary>
    [Id(2)]
    public uint Moving;

    /// <summary>To a closer ladder only: for each interval the lowest price of a bend, then for each the highest, negated.</summary>
    [Id(3)]
    public double[]? Bends;

    /// <summary>One agent's answer to a ladder.</summary>
    public static AggregateResponse Of(Offer offer, TrialPrices trial, bool withBends)
    {
        var response = new AggregateResponse { Sums = SpareSums.Take() };
        for (var rung = 0; rung < TrialPrices.Rungs; rung += Vector<double>.Count)
        {
            var power = offer.At(new Vector<double>(trial.Prices, rung));
            power.CopyTo(response.Sums, rung);
            Vector.Abs(power).CopyTo(response.Sums, TrialPrices.Rungs + rung);
        }

        if (withBends)
        {
            response.Bends = new double[Width];
            Array.Fill(response.Bends, double.PositiveInfinity);
        }

        foreach (var piece in offer.Pieces)
        {
            var first = response.NoteBend(trial, piece.FromPrice).UpTo;
            var end = response.NoteBend(trial, piece.ToPrice).Below;
            response.Moving |= end > first ? (uint)((1UL << end) - (1UL << first)) : 0;
        }

        return response;
    }

    /// <summary>target += factor · source.</summary>
    public static void Add(Span<double> target, ReadOnlySpan<double> source, double factor = 1)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(target[i..]) + (factor * new Vector<double>(source[i..]))).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>Takes in another's notes. Unlike adding its sums, doing so twice does no harm.</summary>
    public void Note(in AggregateResponse other)
    {
        Bent |= other.Bent;
        Moving |= other.Moving;
        for (var i = 0; i < Bends?.Length; i++)
        {
            Bends[i] = Math.Min(Bends[i], other.Bends![i]);
        }
    }

    public readonly (double First, double Last)? BendsIn(int interval) => Bends is null ? null : (Bends[interval], -Bends[TrialPrices.Rungs + interval]);

    /// <summary>Notes a bend unless it lies on a rung or off the ladder, and says how many rungs lie below it, and up to it.</summary>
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
            if (Bends is not null)
            {
                Bends[interval] = Math.Min(Bends[interval], price);
                Bends[TrialPrices.Rungs + interval] = Math.Min(Bends[TrialPrices.Rungs + interval], -price);
            }
        }

        return (below, below);
    }
}
