using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Results;

/// <summary>Every output of a result, in the order of its JSON. Programs rely on the names: add to them, and rename none.</summary>
public static class Outputs
{
    private const OutputType Whole = OutputType.WholeNumber;

    public static Output<RoundSummary>[] Round { get; } =
    [
        new("round", "Its number, from 0.", round => round.Round) { Type = Whole },
        new("time", "When it begins, where the market has a start.", round => round.Time),
        Output<RoundSummary>.Choice("status", "The worst of the islands or buses.", round => round.Status),
        new("price", "That of the island with most agents. With lines, the mean of the buses' prices, weighted by what is drawn at each.",
            round => round.Price),
        new("generation", "The sum of the positive set points.", round => round.Generation),
        new("demand", "The size of the sum of the negative set points.", round => round.Demand),
        new("imbalance", "Generation minus demand.", round => round.Imbalance),
        new("shortage", "Demand that was not covered.", round => round.Shortage),
        new("surplus", "Supply that was not placed.", round => round.Surplus),
        new("curtailed", "Power left unused by generators whose max follows a profile.", round => round.Curtailed),
        new("stored", "Energy in all batteries at the end of the round.", round => round.Stored),
        new("cost", "Of generators, grids and the wear of batteries, per hour.", round => round.Cost),
        new("utility", "Of consumers' flexible loads, per hour.", round => round.Utility),
        new("welfare", "Utility minus cost.", round => round.Welfare),
        new("agentCount", "The agents that took part.", round => round.AgentCount) { Type = Whole },
        new("islands", "The connected parts of the network of links.", round => round.Islands) { Type = Whole },
        new("treeDiameter", "The longest path in any island's tree, in links.", round => round.TreeDiameter) { Type = Whole },
        new("treeDiameterBound", "No spanning tree has a smaller diameter.", round => round.TreeDiameterBound) { Type = Whole },
        new("sweeps", "The sums and broadcasts that the round started.", round => round.Sweeps) { Type = Whole },
        new("messages", "Between agents; a call and its reply are two.", round => round.Messages) { Type = Whole },
        new("treeMessages", "Spent on the tree before this round.", round => round.TreeMessages) { Type = Whole },
        new("milliseconds", "Wall time, commit included.", round => round.Milliseconds),
        new("iterations", "Of the plan that this round made; 0 where it made none.", round => round.Iterations) { Type = Whole },
        new("plannedIn", "The round that made the plan which this one follows, in a market with a horizon or lines.",
            round => round.PlannedIn) { Type = Whole },
    ];

    public static Output<KindTotal>[] Kind { get; } =
    [
        new("supply", "The sum of the kind's positive set points.", kind => kind.Supply),
        new("demand", "The size of the sum of its negative set points.", kind => kind.Demand),
    ];

    public static Output<IslandSummary>[] Island { get; } =
    [
        new("centre", "The agent at the centre of its tree.", island => island.Centre),
        new("agentCount", "The agents in it.", island => island.AgentCount) { Type = Whole },
        Output<IslandSummary>.Choice("status", "Whether it balanced.", island => island.Status),
        new("price", "Its own price.", island => island.Price),
        new("imbalance", "Generation minus demand.", island => island.Imbalance),
    ];

    public static Output<Convergence>[] Convergence { get; } =
    [
        new("distance", "From the optimum, where the curves have one.", convergence => convergence.Distance),
        new("limitBreach", "Beyond a limit.", convergence => convergence.LimitBreach),
        new("rampBreach", "Beyond a ramp.", convergence => convergence.RampBreach),
        new("messages", "Spent on finding the optimum, and not counted in the round's.",
            convergence => convergence.Messages) { Type = Whole },
    ];

    public static Output<GridSummary>[] Grid { get; } =
    [
        new("lowestPrice", "Of any bus.", grid => grid.LowestPrice),
        new("highestPrice", "Of any bus.", grid => grid.HighestPrice),
        new("congestion", "What the lines earn, per hour.", grid => grid.Congestion),
        new("bindingCount", "How many lines have a shadow price.", grid => grid.BindingCount) { Type = Whole },
    ];

    public static Output<BusResult>[] Bus { get; } =
    [
        new("price", "What its agents pay and are paid.", bus => bus.Price),
        new(
            "imbalance",
            "What is supplied and flows in, less what is drawn and flows out. Negative in a shortage.",
            bus => bus.Imbalance),
    ];

    public static Output<LineResult>[] Line { get; } =
    [
        new("flow", "Positive from its first bus to its second.", line => line.Flow),
        new("shadowPrice", "What one more unit of the binding limit would be worth. Never negative.", line => line.ShadowPrice),
        new("from", "Its first bus.", line => line.From),
        new("to", "Its second bus.", line => line.To),
        new("limit", "The most flow from its first bus in this round, if it has a limit.", line => line.Limit),
        new("reverseLimit", "The most flow the other way, if it has a limit.", line => line.ReverseLimit),
        new("loading", "The flow as a share of the limit in its direction.", line => line.Loading),
        new("tripped", "Whether it is out of service.", line => line.Tripped),
    ];

    /// <summary>What a binding line has beside <see cref="Line"/>.</summary>
    public static Output<BindingLine>[] Binding { get; } =
    [
        new("id", "The line.", binding => binding.Line.Id),
        new("priceFrom", "The price at its first bus.", binding => binding.PriceFrom),
        new("priceTo", "The price at its second bus.", binding => binding.PriceTo),
    ];

    public static Output<SetPoint>[] SetPoint { get; } =
    [
        new("power", "Positive for supplying.", agent => agent.Power),
        new("price", "That of its island or bus.", agent => agent.Price),
        new("kind", "The kind of agent.", agent => agent.Kind),
        Output<SetPoint>.Choice("reason", "Why it is at this power.", agent => agent.Reason),
        new("cost", "Per hour.", agent => agent.Cost) { Presence = Presence.UnlessZero },
        new("utility", "Per hour.", agent => agent.Utility) { Presence = Presence.UnlessZero },
        new("curtailed", "Power left unused, where its max follows a profile.",
            agent => agent.Curtailed) { Presence = Presence.UnlessZero },
        new("stored", "A battery's energy at the end of the round.", agent => agent.Stored),
        new("needed", "The energy that a deferrable load still needs.", agent => agent.Needed),
        new("temperature", "A thermal load's temperature at the end of the round.", agent => agent.Temperature),
    ];

    /// <summary>An agent's newest set point, whose plan is still in force. History leaves out what is known only that long.</summary>
    public static Output<SetPoint>[] LastSetPoint { get; } =
    [
        .. SetPoint,
        new("looksTo", "In an agent's last set point: the later round that its reason looks to.", agent => agent.LooksTo) { Type = Whole },
    ];

    public static Output<Account>[] Account { get; } =
    [
        new("energy", "Positive for supplying.", account => account.Energy),
        new("payment", "Positive for being paid.", account => account.Payment),
        new("kind", "The kind of agent.", account => account.Kind),
        new("cost", "Its own cost.", account => account.Cost),
        new("utility", "Of its flexible load.", account => account.Utility),
        new("surplus", "Payment minus cost plus utility.", account => account.Surplus),
        new("curtailed", "Energy left unused, where its max follows a profile.", account => account.Curtailed),
    ];

    public static Output<ImbalanceLine>[] Imbalance { get; } =
    [
        new("energy", "Positive in a shortage, negative in a surplus.", line => line.Energy),
        new("payment", "What was paid for that energy.", line => line.Payment),
    ];

    public static Output<Settlement>[] Totals { get; } =
    [
        new("from", "The first round.", settled => settled.From) { Type = Whole },
        new("until", "The round after the last.", settled => settled.Until) { Type = Whole },
        new("consumption", "Energy drawn by all but grids and batteries.", settled => settled.Totals.Consumption),
        new("import", "Energy taken from grids.", settled => settled.Totals.Import),
        new("export", "Energy fed into grids.", settled => settled.Totals.Export),
        new("peakDemand", "The most drawn in a round by all but grids and batteries.", settled => settled.Totals.PeakDemand),
        new("peakImport", "The most taken from grids in a round.", settled => settled.Totals.PeakImport),
        new("peakExport", "The most fed into grids in a round.", settled => settled.Totals.PeakExport),
        new("selfSufficiency", "The share of consumption that was neither imported nor unserved.",
            settled => settled.Totals.SelfSufficiency),
        new("curtailed", "Energy left unused by generators whose max follows a profile.", settled => settled.Totals.Curtailed),
        new("unserved", "Energy that was wanted and not supplied.", settled => settled.Totals.Unserved),
        new("congestion", "What the lines earned, in a market with lines.", settled => settled.Congestion),
    ];

    /// <summary>A plan gives each of these as a list, one value a round.</summary>
    public static Output<RoundSummary>[] PlannedRound { get; } = Round.Named(
        "round", "time", "status", "price", "generation", "demand", "shortage", "surplus", "curtailed", "stored", "cost", "utility");

    /// <inheritdoc cref="PlannedRound"/>
    public static Output<SetPoint>[] PlannedAgent { get; } = SetPoint.Named(
        "power", "price", "reason", "stored", "needed", "temperature");

    /// <inheritdoc cref="PlannedRound"/>
    public static Output<LineResult>[] PlannedLine { get; } = Line.Named("flow", "shadowPrice");
}
