using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Wording;

/// <summary>The reasons for a set point that lie in later rounds.</summary>
internal static class PlanReasons
{
    /// <summary>The time that its reason looks to, where that is known.</summary>
    public static string? Later(SetPoint point, MarketSettings settings) =>
        point.LooksTo is { } round ? Times.Near(settings, round, point.Round) : null;

    /// <summary>Null where the round by itself explains the set point.</summary>
    /// <param name="price">"the price of 0.12 per kWh".</param>
    public static string? Explain(SetPoint point, MarketSettings settings, string price)
    {
        var later = Later(point, settings);
        var fromThen = later is null ? "later" : $"from {later}";
        return point.Reason switch
        {
            Reason.WaitingForCheaper => $"It could draw now at {price}, but its plan draws {fromThen}, when that costs it no more.",
            Reason.SavingCharge =>
                $"It could discharge now at {price}, but its plan keeps the energy to use {fromThen}, when it is worth more.",
            Reason.ChargingAhead => $"It buys at {price}, for energy that its plan uses {fromThen}.",
            Reason.CheapestRounds => $"At {price}, this is among the cheapest rounds left in its window.",
            Reason.DearestRounds => $"At {price}, this is among the dearest rounds that its energy can reach.",
            Reason.HeatingAhead => $"It heats more than its band demands now, at {price}, {ThermalGoal(later)}.",
            Reason.CoolingAhead => $"It cools more than its band demands now, at {price}, {ThermalGoal(later)}.",
            Reason.RampingAhead =>
                $"At {price} alone it would choose another power, but its ramp must reach what other rounds of the plan need.",
            _ => settings.Horizon > 1 ? Reworded(point, price) : null,
        };
    }

    private static string ThermalGoal(string? later) =>
        later is null ? "to be ready for later rounds" : $"so that it can draw less from {later}, when power is dearer";

    /// <summary>In a plan these kinds weigh the price against later prices, and not against a value of their own.</summary>
    private static string? Reworded(SetPoint point, string price) => (point.Kind, point.Reason) switch
    {
        ("battery", Reason.Margin) => $"After losses, its energy is worth as much later in the plan as {price} now.",
        ("battery", Reason.Maximum) =>
            $"It discharges as fast as it can, since its plan has no better use for the energy than {price}.",
        ("battery", Reason.Minimum) => $"It charges as fast as it can, since the energy is worth more later in the plan than {price}.",
        ("battery", Reason.Idle) => $"No later price in its plan differs enough from {price} to make up for its losses and wear.",
        ("battery", Reason.Full) => "It has no room left.",
        ("battery", Reason.Empty) => "It has no energy left.",
        ("deferrable", Reason.Idle) when point.Needed > 0 => "Its window is not open, or its plan draws in other rounds.",
        ("deferrable" or "thermal", Reason.Margin) => $"Drawing at {price} costs it as much as drawing in another round of its plan.",
        ("deferrable" or "thermal", Reason.Maximum or Reason.Minimum) =>
            $"It draws all that it can, since its plan finds no cheaper way than {price}.",
        _ => null,
    };
}
