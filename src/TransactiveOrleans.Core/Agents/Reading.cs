namespace TransactiveOrleans.Core.Agents;

/// <summary>Why an agent sits where it does. The numbers are stored.</summary>
public enum Reason : byte
{
    /// <summary>It has no choice in this round: its limits coincide.</summary>
    Fixed = 0,

    /// <summary>Its own marginal price is the market's.</summary>
    Margin = 1,

    /// <summary>At its least output or load; for a grid or battery, drawing all it can.</summary>
    Minimum = 2,

    /// <summary>At its greatest output or load; for a grid or battery, supplying all it can.</summary>
    Maximum = 3,

    /// <summary>It would rise further, but for its ramp.</summary>
    RampUp = 4,

    /// <summary>It would fall further, but for its ramp.</summary>
    RampDown = 5,

    /// <summary>On a corner of its curve: the price lies between the slopes on either side.</summary>
    Corner = 6,

    /// <summary>Neither drawing nor supplying: the price does not pay, or a deferrable load is outside its window or done.</summary>
    Idle = 7,

    /// <summary>A deferrable load draws what can't wait.</summary>
    Deadline = 8,

    /// <summary>A battery that would charge further is full.</summary>
    Full = 9,

    /// <summary>A battery that would discharge further is empty.</summary>
    Empty = 10,

    /// <summary>Method paper put it here, with no regard to price.</summary>
    GradientStep = 11,

    /// <summary>Method paper put it outside its limits.</summary>
    BeyondLimit = 12,

    /// <summary>Method paper moved it faster than its ramp.</summary>
    BeyondRamp = 13,

    /// <summary>It could draw now, and its plan draws in cheaper rounds.</summary>
    WaitingForCheaper = 14,

    /// <summary>A battery could discharge now, and its plan keeps the energy for later.</summary>
    SavingCharge = 15,

    /// <summary>A battery charges for a later round of its plan.</summary>
    ChargingAhead = 16,

    /// <summary>A deferrable load draws now because this is among the cheapest rounds of its window.</summary>
    CheapestRounds = 17,

    /// <summary>A thermal load heats more than its band demands, ahead of dearer rounds or a higher band.</summary>
    HeatingAhead = 18,

    /// <summary>A thermal load cools more than its band demands, ahead of dearer rounds or a lower band.</summary>
    CoolingAhead = 19,

    /// <summary>A thermal load draws just enough to stay inside its band.</summary>
    HoldingTemperature = 20,

    /// <summary>A thermal load draws nothing, and stays inside its band.</summary>
    Coasting = 21,

    /// <summary>A thermal load can't reach its band in this round, and comes as near as it can.</summary>
    OutsideBand = 22,

    /// <summary>A battery keeps its reserve, or charges to reach it.</summary>
    Reserve = 23,

    /// <summary>It is away from its best power for this round, so that its ramp reaches what later rounds need.</summary>
    RampingAhead = 24,

    /// <summary>A battery discharges because this is among the dearest rounds that its energy can reach.</summary>
    DearestRounds = 25,
}

/// <summary>What an agent's meter shows for one round.</summary>
/// <param name="Power">The set point: positive for supplying.</param>
/// <param name="Money">A cost or a utility per hour, as its kind's <see cref="Reports"/> says.</param>
/// <param name="Level">Such as stored energy or a temperature, as its kind's <see cref="Reports"/> says.</param>
internal readonly record struct Reading(double Power, double Money, double Level, Reason Reason)
{
    public AgentState State => new(Power, Level);
}

/// <summary>
/// All that an agent takes from one round into the next: its last <see cref="Reading"/>'s power and level, NaN where it has none.
/// </summary>
internal readonly record struct AgentState(double Power, double Level);
