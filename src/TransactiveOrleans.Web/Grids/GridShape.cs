using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Grids.Placing;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Grids;

/// <summary>What the map needs only once: the names and places of the buses, and the ends of the lines.</summary>
/// <param name="Json">As wwwroot/js/grid-map.js reads it. Forms need only the grid, and never wait for this.</param>
/// <param name="LogLength">When it was read. A grid changes only with an entry in the log.</param>
internal sealed record GridShape(GridView Grid, Lazy<string> Json, long LogLength)
{
    /// <summary>In the shape of a past round, the lines that have since been removed or joined to other buses.</summary>
    public IReadOnlySet<string> FormerLines { get; private init; } = new HashSet<string>();

    /// <param name="last">Its places are kept where the same lines join the same buses.</param>
    public static async Task<GridShape> Read(MarketHandle market, MarketState state, GridShape? last)
    {
        if (last?.LogLength == state.LogLength)
        {
            return last;
        }

        var grid = await market.GetGrid() ?? throw new NotFoundException("This market has no lines.");
        return new GridShape(grid, Drawing(grid, last), state.LogLength);
    }

    /// <summary>With the buses and lines of a past round. Of a line that is gone, only its name and its ends are known.</summary>
    /// <param name="last">As in <see cref="Read"/>.</param>
    public GridShape In(GridRound round, GridShape? last)
    {
        var buses = Grid.Buses.Zip(Grid.AgentCounts, (bus, agents) => (Bus: bus, Agents: agents)).ToDictionary(one => one.Bus.Id);
        var lines = Grid.Lines.ToDictionary(line => (line.Id, line.From, line.To));
        var then = Array.ConvertAll(round.Buses, bus => buses.GetValueOrDefault(bus.Id, (Bus: new Bus(bus.Id), Agents: 0)));
        var grid = new GridView(
            [.. then.Select(one => one.Bus)],
            [
                .. round.Lines.Select(line =>
                    lines.GetValueOrDefault((line.Id, line.From, line.To)) ?? new Line(line.Id, line.From, line.To)),
            ],
            [.. then.Select(one => one.Agents)]);
        return new GridShape(grid, IsAlike(grid, Grid) ? Json : Drawing(grid, last), LogLength)
        {
            FormerLines = grid.Lines.Except(Grid.Lines).Select(line => line.Id).ToHashSet(),
        };
    }

    private static Lazy<string> Drawing(GridView grid, GridShape? last) =>
        last is not null && IsAlike(grid, last.Grid) ? last.Json : new Lazy<string>(() => Draw(grid));

    private static bool IsAlike(GridView one, GridView other) => one.Buses.SequenceEqual(other.Buses)
        && one.Lines.Select(line => (line.Id, line.From, line.To))
            .SequenceEqual(other.Lines.Select(line => (line.Id, line.From, line.To)));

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
