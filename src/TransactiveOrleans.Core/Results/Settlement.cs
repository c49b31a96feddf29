namespace TransactiveOrleans.Core.Results;

/// <summary>Who supplied, drew and paid what in rounds <see cref="From"/> to <see cref="Until"/> − 1.</summary>
/// <remarks>The accounts, the two imbalance lines and the lines' earnings sum to zero, in energy and in payment.</remarks>
[GenerateSerializer, Immutable, Alias("transactive.settlement")]
public sealed record Settlement
{
    [Id(0)]
    public int From { get; init; }

    [Id(1)]
    public int Until { get; init; }

    /// <summary>Every agent that took part, those that have left included.</summary>
    [Id(2)]
    public Account[] Accounts { get; init; } = [];

    /// <summary>Energy that was drawn on paper and that nobody supplied, and what was paid for it.</summary>
    [Id(3)]
    public ImbalanceLine Shortage { get; init; }

    /// <summary>Energy that was supplied and that nobody took (so negative), and its payment.</summary>
    [Id(4)]
    public ImbalanceLine Surplus { get; init; }

    [Id(5)]
    public MarketTotals Totals { get; init; } = new();

    /// <summary>What the lines earned by carrying power from cheaper buses to dearer ones. Null in a market without lines.</summary>
    [Id(6)]
    public double? Congestion { get; init; }
}

/// <summary>One agent's totals. Energy and payment are positive for supplying and being paid.</summary>
[GenerateSerializer, Immutable, Alias("transactive.account")]
public sealed record Account
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required string Kind { get; init; }

    [Id(2)]
    public double Energy { get; init; }

    [Id(3)]
    public double Payment { get; init; }

    [Id(4)]
    public double Cost { get; init; }

    [Id(5)]
    public double Utility { get; init; }

    /// <summary>Energy left unused by a generator whose max follows a profile.</summary>
    [Id(6)]
    public double Curtailed { get; init; }

    /// <summary>What the agent gained. Base loads and deferrable loads have no stated utility, so theirs shows as a loss.</summary>
    public double Surplus => Payment - Cost + Utility;
}

[GenerateSerializer, Immutable, Alias("transactive.imbalance-line")]
public readonly record struct ImbalanceLine([property: Id(0)] double Energy, [property: Id(1)] double Payment);

/// <summary>The market as a whole. Energies in unit-hours, peaks in the unit; none is negative.</summary>
[GenerateSerializer, Immutable, Alias("transactive.totals")]
public sealed record MarketTotals
{
    /// <summary>Energy taken from grids.</summary>
    [Id(0)]
    public double Import { get; init; }

    /// <summary>Energy fed into grids.</summary>
    [Id(1)]
    public double Export { get; init; }

    /// <summary>Energy drawn by all but grids and batteries.</summary>
    [Id(2)]
    public double Consumption { get; init; }

    /// <summary>The most drawn in a round by all but grids and batteries.</summary>
    [Id(3)]
    public double PeakDemand { get; init; }

    [Id(4)]
    public double PeakImport { get; init; }

    [Id(5)]
    public double PeakExport { get; init; }

    [Id(6)]
    public double Curtailed { get; init; }

    [Id(7)]
    public double Unserved { get; init; }

    /// <summary>The share of consumption that was neither imported nor unserved, from 0 to 1.</summary>
    public double SelfSufficiency => Consumption > 0 ? Math.Clamp(1 - ((Import + Unserved) / Consumption), 0, 1) : 1;
}
