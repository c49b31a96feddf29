using System.Numerics;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Web.Grids.Placing;

/// <summary>
/// Gives every bus a place on the map. It depends on the buses and lines alone, so nothing moves from round to round.
/// </summary>
internal static class BusPlaces
{
    private const float Gap = 1;
    private const float Aspect = 1.7f;

    /// <summary>None is negative, y runs downward, and a usual line is about 1 long.</summary>
    public static Vector2[] Of(Bus[] buses, (int From, int To)[] lines)
    {
        var graph = BusGraph.Of(buses.Length, lines);
        var given = GivenPlaces.Of(buses, graph);
        var drawings = graph.Parts()
            .Where(part => given[part[0]] is null)
            .Select(part => new Drawing(part, LayOut(graph.Within(part), buses.Length)))
            .OrderByDescending(drawing => drawing.Buses.Length)
            .ToList();

        int[] placed = [.. Enumerable.Range(0, buses.Length).Where(bus => given[bus] is not null)];
        if (placed.Length > 0)
        {
            drawings.Insert(0, new Drawing(placed, Array.ConvertAll(placed, bus => given[bus]!.Value)));
        }

        return InRows(drawings, buses.Length);
    }

    private static Vector2[] LayOut(BusGraph part, int allBuses) =>
        FeederLayout.Suits(part) ? FeederLayout.Of(part) : StressLayout.Of(part, allBuses);

    private static Vector2[] InRows(List<Drawing> drawings, int buses)
    {
        var places = new Vector2[buses];
        var rowWidth = MathF.Sqrt(Aspect * drawings.Sum(drawing => (drawing.Size.X + Gap) * (drawing.Size.Y + Gap)));
        var corner = Vector2.Zero;
        var rowHeight = 0f;
        foreach (var drawing in drawings)
        {
            if (corner.X > 0 && corner.X + drawing.Size.X > rowWidth)
            {
                corner = new Vector2(0, corner.Y + rowHeight + Gap);
                rowHeight = 0;
            }

            foreach (var (bus, place) in drawing.Buses.Zip(drawing.Places))
            {
                places[bus] = corner + (place - drawing.Corner);
            }

            corner.X += drawing.Size.X + Gap;
            rowHeight = Math.Max(rowHeight, drawing.Size.Y);
        }

        return places;
    }

    private sealed record Drawing(int[] Buses, Vector2[] Places)
    {
        public Vector2 Corner { get; } = Places.Aggregate(Vector2.Min);

        public Vector2 Size { get; } = Places.Aggregate(Vector2.Max) - Places.Aggregate(Vector2.Min);
    }
}
