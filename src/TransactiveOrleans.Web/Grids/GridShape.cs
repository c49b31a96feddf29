using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Web.Grids.Placing;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Grids;

/// <summary>What the map needs only once: the names and places of the buses, and the ends of the lines.</summary>
/// <param name="Json">As wwwroot/js/grid-map.js reads it. Forms need only the grid, and never wait for this.</param>
/// <param name="LogLength">When it was read. A grid changes only with an entry in the log.</param>
internal sealed record GridShape(GridView Grid, Lazy<string> Json, long LogLength)
{
    /// <param name="last">Its places are kept where the same lines join the same buses.</param>
    public static async Task<GridShape> Read(MarketHandle market, MarketState state, GridShape? last)
    {
        if (last?.LogLength == state.LogLength)
        {
            return last;
        }

        var grid = await market.GetGrid() ?? throw new NotFoundException("This market has no lines.");
        var json = last is not null && IsAlike(grid, last.Grid) ? last.Json : new Lazy<string>(() => Draw(grid));
        return new GridShape(grid, json, state.LogLength);
    }

    private static bool IsAlike(GridView one, GridView other) => one.Buses.SequenceEqual(other.Buses)
        && one.Lines.Select(line => (line.Id, line.From, line.To)).SequenceEqual(other.Lines.Select(line => (line.Id, line.From, line.To)));

    private static string Draw(GridView grid)
    {
        var numbers = grid.Buses.Index().ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        var ends = Array.ConvertAll(grid.Lines, line => (From: numbers[line.From], To: numbers[line.To]));
        var places = BusPlaces.Of(grid.Buses, ends);
        return JsonSerializer.Serialize(new
        {
            buses = grid.Buses.Select(bus => bus.Id),
            x = places.Select(place => MathF.Round(place.X, 3)),
            y = places.Select(place => MathF.Round(place.Y, 3)),
            lines = grid.Lines.Select(line => line.Id),
            from = ends.Select(end => end.From),
            to = ends.Select(end => end.To),
        });
    }
}
