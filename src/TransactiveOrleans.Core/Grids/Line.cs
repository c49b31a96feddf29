using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Grids;

/// <summary>A line, cable, transformer or DC link between two buses. Its flow is positive from <paramref name="From"/>.</summary>
[GenerateSerializer, Immutable, Alias("transactive.line")]
public sealed record Line([property: Id(0)] string Id, [property: Id(1)] string From, [property: Id(2)] string To)
{
    /// <summary>The most flow from <see cref="From"/> to <see cref="To"/>; null for no limit.</summary>
    [Id(3)]
    public Quantity? Limit { get; init; }

    /// <summary>The most flow the other way; null for the same as <see cref="Limit"/>.</summary>
    [Id(4)]
    public Quantity? ReverseLimit { get; init; }

    /// <summary>Per unit on the market's base power. Null leaves the flow free within its limits.</summary>
    [Id(5)]
    public double? Reactance { get; init; }

    /// <summary>In degrees.</summary>
    [Id(6)]
    public double Shift { get; init; }

    /// <summary>Out of service: it carries nothing, and keeps its place for its return.</summary>
    [Id(7)]
    public bool Tripped { get; init; }

    /// <summary>How messages name it: "Line 'north'".</summary>
    public string Label => $"Line '{Id}'";

    /// <summary>The flows that its limits allow in a round, tripped or not. An end with no limit is infinite.</summary>
    internal Interval Flows(in Moment moment) => new(
        (ReverseLimit ?? Limit) is { } reverse ? -moment[reverse] : double.NegativeInfinity,
        Limit is { } forward ? moment[forward] : double.PositiveInfinity);

    internal bool MissesForecast(in Moment moment) =>
        !Tripped && (moment.MissesForecast(Limit ?? 0) || moment.MissesForecast(ReverseLimit ?? 0));
}

/// <summary>A point of the grid at which power balances, with its place on the map if it has one.</summary>
[GenerateSerializer, Immutable, Alias("transactive.bus")]
public sealed record Bus([property: Id(0)] string Id, [property: Id(1)] double? X = null, [property: Id(2)] double? Y = null);
