using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Web.Grids.Placing;

namespace TransactiveOrleans.Web.Grids;

/// <summary>What the map needs only once: the names and places of the buses, and the ends of the lines.</summary>
internal sealed class GridShape
{
    private GridShape(GridView grid, string json)
    {
        Grid = grid;
        Json = json;
    }

    public GridView Grid { get; }

    /// <summary>As wwwroot/js/grid-map.js reads it.</summary>
    public string Json { get; }

    /// <param name="last">Its places are kept where the same lines join the same buses.</param>
    public static GridShape Of(GridView grid, GridShape? last) =>
        new(grid, last is not null && IsAlike(grid, last.Grid) ? last.Json : Draw(grid));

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
