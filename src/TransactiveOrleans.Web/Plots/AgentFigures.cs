using TransactiveOrleans.Contracts;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>One agent's history.</summary>
internal sealed class AgentFigures
{
    private readonly PlottedRounds _plotted;
    private readonly AgentTrails _trails;

    private AgentFigures(PlottedRounds plotted, AgentTrails trails, string id, string kind)
    {
        _plotted = plotted;
        _trails = trails;
        var settings = plotted.Settings;
        var points = trails.ById[id].Items;
        Range = trails.ById[id].Range;
        IsEmpty = points.Length == 0 || plotted.Rounds.Length == 0;

        Series[] power = [trails.Line(id, "Set point", kind, point => point.Power) with { Style = SeriesStyle.Area, Stepped = true }];
        if (points.Any(point => point.Curtailed > 0))
        {
            power = [.. power, trails.Line(id, "Available", "muted", point => point.Power + point.Curtailed) with { Dotted = true, Stepped = true }];
        }

        Power = plotted.Plot($"Set point by round, in {settings.PowerUnit()}", settings.PowerUnit(), power).ToJson();
        Price = PriceFigure.Of(plotted, trails.Line(id, "Price", "ink", point => point.Price)).ToJson();
        if (points.Any(point => (point.Stored ?? point.Needed) is not null))
        {
            var energy = trails.Line(id, kind == "battery" ? "Stored" : "Still needed", kind, point => point.Stored ?? point.Needed) with { Style = SeriesStyle.Area };
            Energy = plotted.Plot($"{energy.Name} by round, in {settings.EnergyUnit()}", settings.EnergyUnit(), energy).ToJson();
        }
    }

    public RoundRange Range { get; }

    public bool IsEmpty { get; }

    public string Power { get; }

    public string Price { get; }

    /// <summary>What a battery holds or a deferrable load still needs; null for other kinds.</summary>
    public string? Energy { get; }

    public static async Task<AgentFigures> Read(MarketHandle market, MarketState state, RoundWindow window, string id, string kind, AgentFigures? last)
    {
        var plotted = await PlottedRounds.Read(market, state, window, last?._plotted);
        var trails = await AgentTrails.Read(market, state, window, [id], last?._trails);
        return new AgentFigures(plotted, trails, id, kind);
    }
}
