using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Wording;

/// <summary>Why an agent sits where it does, in plain words.</summary>
internal static class Reasons
{
    /// <summary>A few words, for a table.</summary>
    public static string Label(SetPoint point, MarketSettings settings) => (point.Reason, point.Kind) switch
    {
        (Reason.Fixed, _) => "No choice",
        (Reason.Margin, _) => "At the margin",
        (Reason.Minimum, "grid") => "Exporting all it can",
        (Reason.Maximum, "grid") => "Importing all it can",
        (Reason.Minimum, "battery") => "Charging at its limit",
        (Reason.Maximum, "battery") => "Discharging at its limit",
        (Reason.Minimum, _) => "At its minimum",
        (Reason.Maximum, _) => "At its maximum",
        (Reason.RampUp or Reason.RampDown, _) => "Held by its ramp",
        (Reason.Corner, _) => "On a corner of its curve",
        (Reason.Deadline, _) => "Meeting its deadline",
        (Reason.GradientStep, _) => "Gradient step",
        (Reason.BeyondLimit, _) => "Beyond its limits",
        (Reason.BeyondRamp, _) => "Beyond its ramp",
        (Reason.WaitingForCheaper, _) => "Waiting for cheaper rounds",
        (Reason.SavingCharge, _) => $"Saving its charge for {PlanReasons.Later(point, settings) ?? "later"}",
        (Reason.ChargingAhead, _) => $"Charging for {PlanReasons.Later(point, settings) ?? "later"}",
        (Reason.CheapestRounds, _) => "Drawing in its cheapest rounds",
        (Reason.DearestRounds, _) => "Discharging in the dearest rounds",
        (Reason.HeatingAhead, _) => point.LooksTo is null ? "Heating ahead" : "Heating ahead of the peak",
        (Reason.CoolingAhead, _) => point.LooksTo is null ? "Cooling ahead" : "Cooling ahead of the peak",
        (Reason.HoldingTemperature, _) => "Holding its temperature",
        (Reason.OutsideBand, _) => "Outside its band",
        (Reason.Reserve, _) => point.Power < 0 ? "Charging to its reserve" : "Keeping its reserve",
        (Reason.RampingAhead, _) => "Ramping for later rounds",
        _ => point.Reason.ToString(),
    };

    public static Tone ToneOf(Reason reason) => reason switch
    {
        Reason.BeyondLimit or Reason.BeyondRamp => Tone.Bad,
        Reason.OutsideBand => Tone.Warn,
        _ => Tone.Info,
    };

    public static string Explain(SetPoint point, MarketSettings settings)
    {
        var price = $"the price of {settings.Price(point.Price)}";
        var quantity = point.Kind == "consumer" ? "flexible load" : "output";
        return PlanReasons.Explain(point, settings, price) ?? point.Reason switch
        {
            Reason.Fixed => "Its limits and ramps leave it one set point in this round, so the price does not move it.",
            Reason.Margin when settings.Method == Method.Projected =>
                $"No limit holds it. It weighs {price} against its own curve and against a pull toward its last set point. "
                + "As the market settles the pull fades, and its own marginal price becomes the market's.",
            Reason.Margin => $"{AtMargin(point, price)} A small change in price would move it.",
            Reason.Minimum or Reason.Maximum => AtLimit(point, price),
            Reason.RampUp => $"At {price} its {quantity} would be higher, but it can rise no faster from one round to the next.",
            Reason.RampDown => $"At {price} its {quantity} would be lower, but it can fall no faster from one round to the next.",
            Reason.Corner =>
                $"Its curve bends here, and {price} lies between the slopes on either side, so neither more nor less would pay.",
            Reason.Idle => Idle(point, price),
            Reason.Deadline => $"It would rather wait than pay {price}, but it has to draw this much now to finish in time.",
            Reason.Full => $"At {price} it would charge further, but it has no room left.",
            Reason.Empty => $"At {price} it would discharge further, but it has no energy left.",
            Reason.Reserve when point.Power < 0 => "It holds less than its reserve, so it charges whatever the price.",
            Reason.Reserve => "What it holds is needed for its reserve, so it discharges no further.",
            Reason.HoldingTemperature => "It draws just enough to end the round inside its band of temperatures.",
            Reason.Coasting => "It draws nothing, and its temperature still ends the round inside its band.",
            Reason.OutsideBand => "It can't reach its band of temperatures in this round, and comes as near as it can.",
            Reason.GradientStep =>
                "The paper's algorithm put it here, by a step from the mean of all agents' powers. The price played no part.",
            Reason.BeyondLimit => "The paper's algorithm corrects the balance after it applies the limits, and that has pushed this agent outside them.",
            _ => "The paper's algorithm leaves ramps to the step size, and has moved this agent faster than its ramp allows.",
        };
    }

    private static string AtMargin(SetPoint point, string price) => point.Kind switch
    {
        "generator" when point.Curtailed > 0 =>
            $"More is on offer than can be used, so it is curtailed, and its marginal cost sets {price}.",
        "generator" => $"Its marginal cost equals {price}: one unit more would cost it more than it earns.",
        "consumer" => $"Its marginal utility equals {price}: one unit more would be worth less to it than it costs.",
        "grid" => $"It takes up what the others leave, so its {(point.Power < 0 ? "export" : "import")} tariff sets {price}.",
        "battery" => $"It {(point.Power < 0 ? "charges" : "discharges")} until what its stored energy is worth, after losses, equals {price}.",
        "thermal" => $"At {price} power costs it nothing, so it takes a share of what is spare and stays inside its band.",
        _ => $"Its value equals {price}, so it takes a share of the power that is on offer at that price.",
    };

    private static string AtLimit(SetPoint point, string price) => (point.Kind, point.Reason) switch
    {
        ("generator", Reason.Maximum) => $"It supplies all that it can, since {price} covers its marginal cost.",
        ("generator", _) => $"It supplies as little as it can, since more would earn nothing at {price}.",
        ("consumer", Reason.Maximum) => $"It draws all of its flexible load, which is worth at least {price} to it.",
        ("consumer", _) => $"It draws only what it must, since more is not worth {price} to it.",
        ("grid", Reason.Maximum) =>
            $"The market takes all that the connection carries, since its import price is no higher than {price}.",
        ("grid", _) => $"The market feeds in all that the connection carries, since its export price is no lower than {price}.",
        ("battery", Reason.Maximum) => $"It discharges as fast as it can, since its stored energy is worth less than {price}.",
        ("battery", _) => $"It charges as fast as it can, since stored energy is worth more to it than {price}.",
        ("thermal", _) => $"It draws all that its limit and its band allow, since that pays at {price}.",
        _ => $"It draws all that it can or still needs, since {price} is not above its value.",
    };

    private static string Idle(SetPoint point, string price) => point.Kind switch
    {
        "grid" => $"Nothing flows: at {price}, the market has nothing to gain from its import price or its export price.",
        "battery" => $"At {price}, neither charging nor discharging is open to it that would make up for its losses.",
        _ when point.Needed > 0 => $"It can still wait: its window is not open, or {price} is above its value.",
        _ => "It has all the energy that it needed.",
    };
}
