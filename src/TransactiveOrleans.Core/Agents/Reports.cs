namespace TransactiveOrleans.Core.Agents;

/// <summary>What the readings of a kind of agent mean. Set points, totals and accounts all work from this.</summary>
internal readonly record struct Reports(Level Level, Money Money = Money.Cost, Role Role = Role.Member);

/// <summary>What <see cref="Reading.Level"/> holds, which is also what the agent carries into its next round.</summary>
internal enum Level
{
    None,
    CurtailedPower,
    FlexibleLoad,
    StoredEnergy,
    NeededEnergy,
    Temperature,
}

/// <summary>What <see cref="Reading.Money"/> holds.</summary>
internal enum Money
{
    Cost,
    Utility,
}

/// <summary>How an agent's power counts in the market's totals.</summary>
internal enum Role
{
    /// <summary>What it draws is consumption.</summary>
    Member,

    /// <summary>It only moves energy from one round to another.</summary>
    Store,

    /// <summary>What it supplies is import, and what it draws is export.</summary>
    WiderGrid,
}
