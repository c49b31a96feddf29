using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Running;

/// <summary>A set point's reason in a few words.</summary>
internal static class Why
{
    /// <param name="later">The round that the reason looks to, as people name it, if there is one.</param>
    public static string Of(Reason reason, string kind, string? later = null) => reason switch
    {
        Reason.Margin => "at the margin",
        Reason.Minimum or Reason.Maximum when kind is "grid" or "battery" => "at its limit",
        Reason.Minimum or Reason.Maximum => $"at its {reason.Spelt()}",
        Reason.RampUp or Reason.RampDown => "held by its ramp",
        Reason.Corner => "on a corner",
        Reason.Deadline => "can't wait",
        Reason.WaitingForCheaper => later is null ? "waiting for cheaper rounds" : $"waiting for cheaper rounds, from {later}",
        Reason.SavingCharge => $"saving its charge for {later ?? "later"}",
        Reason.ChargingAhead => $"charging for {later ?? "later"}",
        Reason.HeatingAhead => later is null ? "heating ahead of need" : $"heating ahead of the peak, from {later}",
        Reason.CoolingAhead => later is null ? "cooling ahead of need" : $"cooling ahead of the peak, from {later}",
        Reason.CheapestRounds => "drawing in its cheapest rounds",
        Reason.DearestRounds => "selling in the dearest rounds",
        Reason.HoldingTemperature => "holding its temperature",
        Reason.Coasting => "coasting inside its band",
        Reason.OutsideBand => "can't reach its band",
        Reason.Reserve => "keeping its reserve",
        Reason.RampingAhead => "ramping for later rounds",
        _ => reason.Spelt().Replace('-', ' '),
    };
}
