namespace TransactiveOrleans.Core.Results;

/// <summary>What each owner pays in rounds <see cref="From"/> to <see cref="Until"/> − 1, and would pay with no market.</summary>
[GenerateSerializer, Immutable, Alias("transactive.savings")]
public sealed record SavingsReport
{
    [Id(0)]
    public int From { get; init; }

    [Id(1)]
    public int Until { get; init; }

    /// <summary>In order of name, those that have left included.</summary>
    [Id(2)]
    public OwnerBill[] Owners { get; init; } = [];

    [Id(3)]
    public Supply Market { get; init; } = new();

    /// <summary>The baseline, with each owner on the grid by itself. Null where there is none, and a notice says why.</summary>
    [Id(4)]
    public Supply? Alone { get; init; }

    /// <summary>What the settlement pays the grids, at the market's prices and not their own.</summary>
    [Id(5)]
    public double GridPayment { get; init; }

    /// <summary>The limits that the baseline would break, the most often broken first.</summary>
    [Id(6)]
    public Overload[] Overloads { get; init; } = [];

    /// <summary>Sentences that a reader of the figures needs.</summary>
    [Id(7)]
    public string[] Notices { get; init; } = [];

    /// <summary>How many more rounds had cleared, and were still to be worked through.</summary>
    [Id(8)]
    public int RoundsToGo { get; init; }

    public double Refund => Owners.Sum(owner => owner.Refund);

    public double? Saving => Alone is null ? null : Owners.Sum(owner => owner.Saving);

    /// <summary>Asks for a report until it covers the rounds that had cleared at the first asking.</summary>
    public static async Task<SavingsReport> CatchUp(Func<Task<SavingsReport>> ask, CancellationToken cancellation = default)
    {
        var report = await ask().WaitAsync(cancellation);
        var wanted = report.Until + report.RoundsToGo;
        while (report.Until < wanted && report.RoundsToGo > 0)
        {
            report = await ask().WaitAsync(cancellation);
        }

        return report;
    }
}

/// <summary>One owner's bill. Unlike a payment in the accounts, a bill is positive for paying.</summary>
[GenerateSerializer, Immutable, Alias("transactive.savings.owner")]
public sealed record OwnerBill
{
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>The energy and payment of each of its agents, while they were its own.</summary>
    [Id(1)]
    public BilledAgent[] Agents { get; init; } = [];

    /// <summary>What it pays at the market's prices.</summary>
    [Id(2)]
    public double Paid { get; init; }

    /// <summary>Its share of what is left once the grids are paid at their own prices.</summary>
    [Id(3)]
    public double Refund { get; init; }

    /// <summary>Null without a baseline.</summary>
    [Id(4)]
    public double? BillAlone { get; init; }

    /// <summary>How much lower its own costs, such as fuel and wear, are than alone.</summary>
    [Id(5)]
    public double CostSaved { get; init; }

    /// <summary>How much more its flexible loads are worth to it than alone.</summary>
    [Id(6)]
    public double UtilityGained { get; init; }

    /// <summary>How much more the energy in its batteries, and in loads whose window is still open, is worth than alone.</summary>
    [Id(7)]
    public double StoredValueGained { get; init; }

    public double Bill => Paid - Refund;

    public double? Saving => BillAlone - Bill + CostSaved + UtilityGained + StoredValueGained;

    /// <summary>Whether it is worse off than alone by more than the rounding of a plan.</summary>
    public bool Loses => Saving < -1e-5 * (Agents.Sum(agent => Math.Abs(agent.Payment)) + Math.Abs(BillAlone ?? 0)) - 1e-9;
}

/// <summary>Energy and payment are positive for supplying and being paid.</summary>
[GenerateSerializer, Immutable, Alias("transactive.savings.agent")]
public sealed record BilledAgent(
    [property: Id(0)] string Id,
    [property: Id(1)] string Kind,
    [property: Id(2)] double Energy,
    [property: Id(3)] double Payment);

/// <summary>What all the owners together take from the wider grid, and what it charges for that.</summary>
[GenerateSerializer, Immutable, Alias("transactive.savings.supply")]
public sealed record Supply
{
    /// <summary>At the grids' own prices. It is the sum of the owners' bills.</summary>
    [Id(0)]
    public double GridCost { get; init; }

    /// <summary>
    /// Alone, import and export add up each owner's meter, while the peaks are of all the owners' net power together.
    /// </summary>
    [Id(1)]
    public MarketTotals Totals { get; init; } = new();
}

/// <summary>A limit that the owners, each acting alone, would break together.</summary>
/// <param name="Kind">"grid" or "line"; or "bus", for one that is cut off from every grid.</param>
/// <param name="Rounds">In how many rounds.</param>
[GenerateSerializer, Immutable, Alias("transactive.savings.overload")]
public sealed record Overload(
    [property: Id(0)] string Kind,
    [property: Id(1)] string Id,
    [property: Id(2)] int Rounds,
    [property: Id(3)] int FirstRound);
