using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Plots;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Grids;

/// <param name="Result">Null where the bus was not there in the round.</param>
public sealed record BusReading(Bus Bus, int Agents, BusResult? Result);

/// <param name="Line">As it stands now, if it still does.</param>
/// <param name="Result">Null where the line was not there in the round, or joined other buses.</param>
public sealed record LineReading(Line Line, LineResult? Result)
{
    /// <summary>Whether its limit binds, so that more of it would be worth something.</summary>
    public bool IsFull => Result is { ShadowPrice: > 0, Tripped: false };

    public bool IsTripped => Result?.Tripped ?? Line.Tripped;
}

/// <summary>A grid, with what each bus and line did in one round.</summary>
public sealed class GridReadings
{
    private const int Digits = 4;

    // On a large map the few most extreme prices would leave all the others one colour.
    private const double OffScale = 0.01;

    /// <param name="round">Null before the first.</param>
    internal GridReadings(GridShape shape, GridRound? round, MarketSettings settings)
    {
        var buses = (round?.Buses ?? []).ToDictionary(bus => bus.Id);
        var lines = (round?.Lines ?? []).ToDictionary(line => (line.Id, line.From, line.To));
        Shape = shape;
        ShapeJson = shape.Json.Value;
        Round = round?.Round;
        Buses = [.. Grid.Buses.Zip(Grid.AgentCounts, (bus, agents) => new BusReading(bus, agents, buses.GetValueOrDefault(bus.Id)))];
        Lines = Array.ConvertAll(Grid.Lines, line => new LineReading(line, lines.GetValueOrDefault((line.Id, line.From, line.To))));
        Prices = [.. buses.Values.Select(bus => bus.Price).Order()];
        Scale = ScaleOf(Array.FindAll(Prices, price => PriceFigure.Edge((float)price, settings) is null));
        Json = Write(settings);
    }

    internal GridShape Shape { get; }

    internal string ShapeJson { get; }

    internal int? Round { get; }

    internal BusReading[] Buses { get; }

    internal LineReading[] Lines { get; }

    /// <summary>Of all buses, rising.</summary>
    internal double[] Prices { get; }

    /// <summary>The prices that get the first, the middle and the last colour.</summary>
    internal (double Low, double Median, double High) Scale { get; }

    /// <summary>As wwwroot/js/grid-map.js reads it, in the order of <see cref="Shape"/>.</summary>
    internal string Json { get; }

    private GridView Grid => Shape.Grid;

    /// <summary>To the digits that the map shows, which halves the bytes.</summary>
    private static double? Brief(double? value) => value switch
    {
        null => null,
        > -1e-9 and < 1e-9 => 0,
        _ => Math.Round(value.Value, Math.Clamp(Digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value.Value))), 0, 15)),
    };

    private static IEnumerable<int> Where<T>(T[] items, Func<T, bool> holds) =>
        Enumerable.Range(0, items.Length).Where(i => holds(items[i]));

    private (double Low, double Median, double High) ScaleOf(double[] usual)
    {
        var prices = usual.Length > 0 ? usual : [.. Prices.DefaultIfEmpty()];
        var skipped = (int)(OffScale * prices.Length);
        if (Brief(prices[skipped]) == Brief(prices[^(skipped + 1)]))
        {
            skipped = 0;
        }

        return (Brief(prices[skipped])!.Value, Brief(prices[prices.Length / 2])!.Value, Brief(prices[^(skipped + 1)])!.Value);
    }

    private string Write(MarketSettings settings) => JsonSerializer.Serialize(new
    {
        powerUnit = settings.PowerUnit(),
        priceUnit = settings.PriceUnit(),
        scale = new[] { Scale.Low, Scale.Median, Scale.High },
        price = Buses.Select(bus => Brief(bus.Result?.Price)),
        shortage = Where(Buses, bus => bus.Result?.Imbalance < 0),
        surplus = Where(Buses, bus => bus.Result?.Imbalance > 0),
        flow = Lines.Select(line => Brief(line.Result?.Flow)),
        percent = Lines.Select(line => (int?)(100 * line.Result?.Loading + 0.5)),
        full = Where(Lines, line => line.IsFull),
        tripped = Where(Lines, line => line.IsTripped),
    });
}
