using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Curves;

/// <summary>A cost or a utility, in money per hour, as a function of power.</summary>
[GenerateSerializer, Immutable, Alias("transactive.curve")]
public abstract record Curve
{
    /// <summary>The curve of an agent that gives none.</summary>
    public static Curve Zero { get; } = new QuadraticCurve();

    /// <summary>Money per hour at a power. Only the paper's own curves look at <paramref name="scale"/>.</summary>
    public abstract double ValueAt(double power, PaperScale scale = default);

    /// <summary>The marginal price at a power; at a corner, that of the piece above it.</summary>
    public abstract double SlopeAt(double power, PaperScale scale = default);

    /// <summary>How many stretches of straight marginal price the curve has. The paper's own curves have none.</summary>
    internal virtual int PieceCount => 0;

    /// <summary>One stretch, cut to a range of powers. It has no width where it lies outside the range.</summary>
    internal virtual CurvePiece Piece(int index, double low, double high) => throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Says what is wrong with the curve's numbers or shape, or null.</summary>
    internal abstract string? Fault(CurveRole role);

    /// <summary>Extends an offer by a supplier's output from <paramref name="low"/> to <paramref name="high"/>.</summary>
    internal void Supply(ref Offer offer, double low, double high)
    {
        offer.Begin(low);
        for (var i = 0; i < PieceCount; i++)
        {
            var piece = Piece(i, low, high);
            offer.Rise(piece.To, piece.SlopeFrom, piece.SlopeTo);
        }
    }

    /// <summary>Extends an offer by a flexible load, which backs off from <paramref name="high"/> as the price rises.</summary>
    internal void Demand(ref Offer offer, double low, double high, double baseLoad)
    {
        offer.Begin(-high - baseLoad);
        for (var i = PieceCount - 1; i >= 0; i--)
        {
            var piece = Piece(i, low, high);
            offer.Rise(-piece.From - baseLoad, piece.SlopeTo, piece.SlopeFrom);
        }
    }
}

/// <summary>What the paper's own curves are scaled by: the agent's upper limit and the system's power cost c_Ω.</summary>
public readonly record struct PaperScale(double Max, double SystemCost);

internal readonly record struct CurvePiece(double From, double To, double SlopeFrom, double SlopeTo);

internal enum CurveRole
{
    Cost,
    Utility,
}
