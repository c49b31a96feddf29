// An agent's best power P(p) at each price p is a rising, piecewise linear function.
// A step at price s is a piece from s to the next double above s. So the function has one value at
// every double, and blending its values at those two prices shares a tie in proportion.
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransactiveOrleans.Core.Clearing;

/// <summary>Where on an offer a set point lies.</summary>
internal enum OfferPosition
{
    Fixed,
    Least,
    Margin,
    Corner,
    Most,
}

/// <summary>One agent's best power at every price, in one round. It never leaves the agent.</summary>
/// <remarks>It is a struct with room for two pieces, so that most agents make theirs in every sweep with nothing to collect.</remarks>
internal struct Offer
{
    private TwoPieces _few;

    /// <summary>All the pieces, once there are more than two.</summary>
    private Piece[]? _many;
    private int _count;

    /// <summary>The power at the lowest price.</summary>
    public double Least { get; private set; }

    /// <summary>The power at the highest price.</summary>
    public readonly double Most => _count == 0 ? Least : Pieces[^1].ToPower;

    /// <summary>The size of the prices at which it moves; zero if it moves at price zero or never.</summary>
    public readonly double PriceScale => _count == 0 ? 0 : Math.Max(Math.Abs(Pieces[0].FromPrice), Math.Abs(Pieces[^1].ToPrice));

    [UnscopedRef]
    public readonly ReadOnlySpan<Piece> Pieces => _many is null ? _few[.._count] : _many.AsSpan(0, _count);

    /// <summary>The pieces, and the free places after them.</summary>
    [UnscopedRef]
    private Span<Piece> Room => _many is null ? _few : _many.AsSpan();

    public readonly double At(double price)
    {
        var power = Least;
        foreach (var piece in Pieces)
        {
            if (price >= piece.ToPrice)
            {
                power = piece.ToPower;
            }
            else if (price > piece.FromPrice)
            {
                power = piece.FromPower
                    + ((piece.ToPower - piece.FromPower) * ((price - piece.FromPrice) / (piece.ToPrice - piece.FromPrice)));
            }
        }

        return power;
    }

    public readonly OfferPosition PositionAt(double power)
    {
        if (_count == 0)
        {
            return OfferPosition.Fixed;
        }

        if (power <= Least || power >= Most)
        {
            return power <= Least ? OfferPosition.Least : OfferPosition.Most;
        }

        for (var i = 1; i < _count; i++)
        {
            if (power == Pieces[i].FromPower)
            {
                return OfferPosition.Corner;
            }
        }

        return OfferPosition.Margin;
    }

    /// <summary>An end or a corner that lies within some play of a power, or else that power.</summary>
    public readonly double Snapped(double power, double play)
    {
        var nearest = Least;
        foreach (var piece in Pieces)
        {
            nearest = Math.Abs(piece.ToPower - power) < Math.Abs(nearest - power) ? piece.ToPower : nearest;
        }

        return (power == 0 || Math.Abs(nearest - power) > play ? power : nearest) + 0.0;
    }

    /// <summary>The same arithmetic as <see cref="At(double)"/>, on several prices at once.</summary>
    public readonly Vector<double> At(Vector<double> prices)
    {
        var power = new Vector<double>(Least);
        foreach (var piece in Pieces)
        {
            var from = new Vector<double>(piece.FromPrice);
            var inside = new Vector<double>(piece.FromPower)
                + ((piece.ToPower - piece.FromPower) * ((prices - from) / (piece.ToPrice - piece.FromPrice)));
            power = Vector.ConditionalSelect(Vector.GreaterThan(prices, from), inside, power);
            power = Vector.ConditionalSelect(
                Vector.GreaterThanOrEqual(prices, new Vector<double>(piece.ToPrice)), new Vector<double>(piece.ToPower), power);
        }

        return power;
    }

    /// <summary>Starts afresh, from the power at the lowest price.</summary>
    public void Begin(double least)
    {
        Least = least;
        _count = 0;
    }

    /// <summary>Goes on to a higher power while the price goes from one value to another. A piece of no width is dropped.</summary>
    public void Rise(double toPower, double fromPrice, double toPrice)
    {
        var fromPower = Most;
        if (toPower <= fromPower)
        {
            return;
        }

        if (toPrice <= fromPrice)
        {
            fromPrice = Prices.Tidy(fromPrice);
            toPrice = Math.BitIncrement(fromPrice);
        }

        if (_count == Room.Length)
        {
            var larger = new Piece[2 * _count];
            Pieces.CopyTo(larger);
            _many = larger;
        }

        Room[_count++] = new Piece(fromPrice, toPrice, fromPower, toPower);
        SmoothDent();
    }

    /// <summary>Adds the slope of (P − anchor)²/2α to the price at which each power is offered.</summary>
    public void PullToward(double anchor, double stepSize)
    {
        foreach (ref var piece in Room[.._count])
        {
            var from = piece.FromPrice + ((piece.FromPower - anchor) / stepSize);
            var to = piece.ToPrice + ((piece.ToPower - anchor) / stepSize);
            piece = piece with { FromPrice = from, ToPrice = Math.Max(to, Math.BitIncrement(from)) };
        }
    }

    /// <summary>Where rounding in a curve's points has put a cheaper piece after a dearer one, offers the cheaper first.</summary>
    private void SmoothDent()
    {
        var pieces = Room;
        for (var i = _count - 1; i > 0 && pieces[i].FromPrice < pieces[i - 1].FromPrice; i--)
        {
            var dearer = pieces[i - 1];
            var cheaper = pieces[i];
            var between = dearer.FromPower + (cheaper.ToPower - cheaper.FromPower);
            pieces[i - 1] = cheaper with { FromPower = dearer.FromPower, ToPower = between };
            pieces[i] = dearer with { FromPower = between, ToPower = cheaper.ToPower };
        }
    }

    public readonly record struct Piece(double FromPrice, double ToPrice, double FromPower, double ToPower);

    [InlineArray(2)]
    private struct TwoPieces
    {
        private Piece _first;
    }
}
