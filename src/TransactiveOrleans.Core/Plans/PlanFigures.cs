namespace TransactiveOrleans.Core.Plans;

/// <summary>The rough sizes of a plan, to which every start and tolerance is scaled.</summary>
/// <param name="Volume">The power that is traded in a round, supply and demand together.</param>
/// <param name="Price">A typical price.</param>
/// <param name="Power">A typical agent's power.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan.scale")]
internal readonly record struct PlanScale(
    [property: Id(0)] double Volume, [property: Id(1)] double Price, [property: Id(2)] double Power)
{
    /// <summary>
    /// The volume that errors are measured against. Where far less is traded than was expected, rounding still goes by the
    /// latter.
    /// </summary>
    public double Yardstick(double traded) => Math.Max(traded, Volume / 20);

    /// <summary>Whether to start far from the optimum, which leaves room for prices that are many times the typical one.</summary>
    [Id(3)]
    public bool StartsWide { get; init; }

    /// <summary>What s·z starts at, for each unit of weight.</summary>
    public double FirstAim => (StartsWide ? 100 : 1) * Price * Math.Sqrt(Power);
}

/// <summary>How far some variables are from the optimum.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.residuals")]
internal readonly record struct Residuals
{
    /// <summary>The sum of s·z over all bounds: the most that the plan's cost can be above the least.</summary>
    [Id(0)]
    public double Gap { get; init; }

    /// <summary>The sum of the bounds' weights.</summary>
    [Id(1)]
    public double Weight { get; init; }

    /// <summary>The money that prices and marginal costs still disagree by.</summary>
    [Id(2)]
    public double DualError { get; init; }

    /// <summary>The worst that an agent's own row is out by, as a share of that agent's size.</summary>
    [Id(3)]
    public double RowError { get; init; }

    /// <summary>The sum of the flexible powers without their signs, over all rounds.</summary>
    [Id(4)]
    public double Traded { get; init; }

    /// <summary>The same, each times its price without the sign.</summary>
    [Id(5)]
    public double Turnover { get; init; }

    /// <summary>Whether any cost is quadratic.</summary>
    [Id(6)]
    public bool IsCurved { get; init; }

    public Residuals Plus(Residuals other) => new()
    {
        Gap = Gap + other.Gap,
        Weight = Weight + other.Weight,
        DualError = DualError + other.DualError,
        RowError = Math.Max(RowError, other.RowError),
        Traded = Traded + other.Traded,
        Turnover = Turnover + other.Turnover,
        IsCurved = IsCurved || other.IsCurved,
    };
}

/// <summary>How far a step may go before a slack or a multiplier reaches zero, and how it changes the gap on the way.</summary>
/// <param name="Primal">The greatest share of a slack that the whole step would use.</param>
/// <param name="Dual">The same for the multipliers of the bounds.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan.step-limits")]
internal readonly record struct StepLimits(
    [property: Id(0)] double Primal,
    [property: Id(1)] double Dual,
    [property: Id(2)] double GapByPrimal,
    [property: Id(3)] double GapByDual,
    [property: Id(4)] double GapByBoth)
{
    public StepLimits Plus(StepLimits other) => new(
        Math.Max(Primal, other.Primal),
        Math.Max(Dual, other.Dual),
        GapByPrimal + other.GapByPrimal,
        GapByDual + other.GapByDual,
        GapByBoth + other.GapByBoth);

    /// <summary>The longest step that uses no more than a share of any slack or multiplier.</summary>
    /// <param name="isCurved">A quadratic cost ties the two lengths together.</param>
    public StepLength Longest(double share, bool isCurved)
    {
        var (primal, dual) = (Math.Min(1, share / Primal), Math.Min(1, share / Dual));
        return isCurved ? new StepLength(Math.Min(primal, dual), Math.Min(primal, dual)) : new StepLength(primal, dual);
    }

    public double GapChange(StepLength length) =>
        (length.Primal * GapByPrimal) + (length.Dual * GapByDual) + (length.Primal * length.Dual * GapByBoth);
}

/// <summary>The shares of Newton's step that the variables, and the prices and multipliers, take.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.step-length")]
internal readonly record struct StepLength([property: Id(0)] double Primal, [property: Id(1)] double Dual)
{
    public double Shorter => Math.Min(Primal, Dual);
}
