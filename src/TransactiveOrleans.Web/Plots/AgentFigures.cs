using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>One agent's history and plan.</summary>
internal sealed class AgentFigures
{
    private readonly PlottedRounds _plotted;
    private readonly AgentTrails _trails;

    private AgentFigures(PlottedRounds plotted, AgentTrails trails, Agent agent, Profiles profiles)
    {
        _plotted = plotted;
        _trails = trails;
        var id = agent.Id;
        var kind = agent.Kind.Name;
        var settings = plotted.Settings;
        var points = trails.ById[id].Items;
        Range = trails.ById[id].Range;
        IsEmpty = points.Length == 0 || plotted.Rounds.Length == 0;

        Series[] power = [trails.Line(id, "Set point", kind, point => point.Power) with { Style = SeriesStyle.Area, Stepped = true }];
        if (points.Any(point => point.Curtailed > 0))
        {
            // A plan does not say what it curtails.
            var available = trails.Line(id, "Available", "muted", point =>
                point.Round < Range.Until ? point.Power + point.Curtailed : null);
            power = [.. power, available with { Dotted = true, Stepped = true }];
        }

        Power = plotted.Plot($"Set point by round, in {settings.PowerUnit()}", settings.PowerUnit(), power).ToJson();
        Price = PriceFigure.Of(plotted, trails.Line(id, "Price", "ink", point => point.Price)).ToJson();
        if (points.Any(point => (point.Stored ?? point.Needed) is not null))
        {
            var energy = trails.Line(id, agent is Battery ? "Stored" : "Still needed", kind, point => point.Stored ?? point.Needed);
            var summary = $"{energy.Name} by round, in {settings.EnergyUnit()}";
            Energy = plotted.Plot(summary, settings.EnergyUnit(), energy with { Style = SeriesStyle.Area }).ToJson();
        }

        Temperature = agent is Thermal thermal ? TemperatureFigure.Of(plotted, trails, thermal, profiles).ToJson() : null;
        Steps = plotted.Plan is { Agents: [var own] } plan ? PlanStep.Of(own, plan.From, plotted.State.NextRound) : [];
    }

    public RoundRange Range { get; }

    public bool IsEmpty { get; }

    public string Power { get; }

    public string Price { get; }

    /// <summary>What a battery holds or a deferrable load still needs; null for other kinds.</summary>
    public string? Energy { get; }

    /// <summary>Null but for a thermal load.</summary>
    public string? Temperature { get; }

    /// <summary>What is left of its plan.</summary>
    public PlanStep[] Steps { get; }

    public static async Task<AgentFigures> Read(
        MarketHandle market, MarketState state, RoundWindow window, Agent agent, Profiles profiles, AgentFigures? last)
    {
        var plotted = await PlottedRounds.Read(market, state, window, last?._plotted);
        plotted = await plotted.WithPlan(market, window, PlanQuery.RoundsOnly with { Agents = [agent.Id] });
        var trails = await AgentTrails.Read(market, state, window, [agent.Id], last?._trails);
        return new AgentFigures(plotted, trails.WithPlan(plotted), agent, profiles);
    }
}
