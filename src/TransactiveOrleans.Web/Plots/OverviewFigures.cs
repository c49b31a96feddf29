using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Grids;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The plots of a market's first page, written out once for all the tabs that show them.</summary>
internal sealed class OverviewFigures
{
    // Where the rest outweigh the largest agent by this much, their line would flatten all the others.
    private const double Dwarfing = 3;

    private readonly Leaders _leaders;
    private readonly AgentTrails _trails;

    private OverviewFigures(PlottedRounds plotted, Leaders leaders, AgentTrails trails)
    {
        Plotted = plotted;
        _leaders = leaders;
        _trails = trails;
        ByKind = plotted.Imbalances!.MarkOn(StackKinds()).ToJson();
        Price = PriceFigure.OfMarket(plotted).ToJson();
        FullLines = FullSpell.Among(plotted);
        Generators = PlotAgents("generator", Leaders.GeneratorKinds, sign: 1)?.ToJson();
        Loads = PlotAgents("load", Leaders.LoadKinds, sign: -1)?.ToJson();
        Charge = HasAny(["battery"]) ? PlotCharge().ToJson() : null;
    }

    public PlottedRounds Plotted { get; }

    public string ByKind { get; }

    public string Price { get; }

    /// <summary>Null, as are the next two, where the window has no such agents.</summary>
    public string? Generators { get; }

    public string? Loads { get; }

    public string? Charge { get; }

    public FullSpell[] FullLines { get; }

    /// <summary>The first thermal load by id, which stands for them all. Null, as is its figure, where there is none.</summary>
    public Thermal? Thermal { get; private init; }

    public string? Temperature { get; private init; }

    private string Unit => Plotted.Settings.PowerUnit();

    public static async Task<OverviewFigures> Read(
        MarketHandle market, MarketState state, RoundWindow window, Profiles profiles, OverviewFigures? last)
    {
        var plotted = await PlottedRounds.Read(market, state, window, last?.Plotted);
        var leaders = await Leaders.Read(
            market, state, window, plotted.Log.FirstOrDefault(entry => entry.Agent is not null)?.Round ?? 0, last?._leaders);
        var thermal = last?.Plotted.State.LogLength == state.LogLength ? last.Thermal : await FindThermal(market);
        string[] ids = [.. leaders.Ids.Append(thermal?.Id).OfType<string>().Distinct()];
        plotted = await plotted.WithPlan(market, window, PlanQuery.RoundsOnly with { Agents = ids });
        var trails = (await AgentTrails.Read(market, state, window, ids, last?._trails)).WithPlan(plotted);
        return new OverviewFigures(plotted, leaders, trails)
        {
            Thermal = thermal,
            Temperature = thermal is not null && trails.Points(thermal.Id).Any()
                ? TemperatureFigure.Of(plotted, trails, thermal, profiles).ToJson()
                : null,
        };
    }

    private static async Task<Thermal?> FindThermal(MarketHandle market) =>
        await market.FindAgents(new AgentQuery { Kind = "thermal", Take = 1 }) is { Rows: [var first] }
            ? (await market.GetAgent(first.Id)).Agent as Thermal
            : null;

    private static double Sum(RoundSummary round, string[] kinds, Func<KindTotal, double> value) =>
        round.Kinds.Where(total => kinds.Contains(total.Kind)).Sum(value);

    private static float Peak(Series series) => series.Y.Max(value => value is { } known ? Math.Abs(known) : (float?)null) ?? 0;

    private bool HasAny(string[] kinds) => Plotted.Rounds.Any(round => round.Kinds.Any(total => kinds.Contains(total.Kind)));

    private Figure StackKinds()
    {
        // The agents' own power lies next to zero; the grid, which takes up the rest, lies outside.
        var kinds = AgentKind.All
            .Select(kind => kind.Name)
            .OrderBy(kind => kind switch { "grid" => 2, "battery" => 1, _ => 0 })
            .ToArray();
        Series Stacked(string kind, SeriesStyle style, Func<KindTotal, double> value) =>
            Plotted.Line(kind.Capitalised(), kind, round => Sum(round, [kind], value)) with { Style = style };

        Series[] series =
        [
            .. kinds.Select(kind => Stacked(kind, SeriesStyle.Supply, total => total.Supply)),
            Plotted.Line("Shortage", "bad", round => round.Shortage) with { Style = SeriesStyle.Supply },
            .. kinds.Select(kind => Stacked(kind, SeriesStyle.Demand, total => total.Demand)),
            Plotted.Line("Surplus", "bad", round => round.Surplus) with { Style = SeriesStyle.Demand },
        ];
        return Plotted.Plot(
            $"Supply above zero and demand below it, stacked by kind of agent, in {Unit}",
            Unit,
            [.. series.Where(one => Peak(one) > 0)]);
    }

    private Figure PlotCharge()
    {
        var unit = Plotted.Settings.EnergyUnit();
        var stored = Plotted.Line("Stored", "battery", round => round.Stored) with { Style = SeriesStyle.Area };
        return Plotted.Plot($"Energy stored in all batteries, in {unit}", unit, stored);
    }

    private Figure? PlotAgents(string noun, string[] kinds, int sign)
    {
        if (!HasAny(kinds))
        {
            return null;
        }

        var leaders = _leaders.Among(kinds);
        var lines = leaders
            .Select((leader, shade) =>
                _trails.Line(leader.Id, leader.Id, leader.Kind, point => sign * point.Power) with { Shade = shade })
            .ToList();
        var others = SumOthers(leaders, kinds, sign);
        var largest = lines.Select(Peak).DefaultIfEmpty().Max();
        if (Peak(others) > 1e-6 * largest)
        {
            lines.Add(others with { Hidden = lines.Count > 0 && Peak(others) > Dwarfing * largest });
        }

        var state = Plotted.State;
        return Plotted.Plot($"Power of the largest {noun}s by round, in {Unit}", Unit, [.. lines]) with
        {
            Note = state.FirstFullRound > Plotted.Trail.Range.From
                ? $"Set points are kept from round {Numbers.Count(state.FirstFullRound)}."
                : null,
        };
    }

    private Series SumOthers(SetPoint[] leaders, string[] kinds, int sign)
    {
        var shown = leaders.SelectMany(leader => _trails.Points(leader.Id)).ToLookup(point => point.Round, point => point.Power);
        var rounds = Plotted.Rounds.Where(round => leaders.Length == 0 || shown.Contains(round.Round)).ToArray();
        var rest = Series.Values(rounds, round =>
            sign * (Sum(round, kinds, total => total.Supply - total.Demand) - shown[round.Round].Sum()));
        return new Series("All others", "muted", rest) { X = [.. rounds.Select(round => (double)round.Round)], Dotted = true };
    }
}
