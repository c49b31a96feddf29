namespace TransactiveOrleans.Core.Agents;

/// <summary>The values from <paramref name="Low"/> to <paramref name="High"/>.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => High - Low;

    public static Interval Point(double value) => new(value, value);

    public static Interval Between(double one, double other) => new(Math.Min(one, other), Math.Max(one, other));

    public double Clamp(double value) => Math.Min(High, Math.Max(Low, value));

    /// <summary>The part of this interval that lies within <paramref name="wanted"/>, or else its point nearest to that.</summary>
    public Interval Nearest(Interval wanted) => new(Clamp(wanted.Low), Clamp(wanted.High));

    /// <summary>The same values counted from another origin, in another unit.</summary>
    public Interval From(double origin, double unit = 1) => new((Low - origin) / unit, (High - origin) / unit);
}
