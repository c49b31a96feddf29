using System.Numerics;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Web.Grids.Placing;

/// <summary>Places buses at their coordinates, and those without any beside the buses that they are joined to.</summary>
internal static class GivenPlaces
{
    // Successive turns by this angle never point the same way.
    private const float GoldenAngle = 2.399963f;

    /// <summary>
    /// On a scale where a usual line is 1 long, with y downward. Null for a bus that no line leads to from a placed one.
    /// </summary>
    public static Vector2?[] Of(Bus[] buses, BusGraph graph)
    {
        var places = new Vector2?[buses.Length];
        int[] given = [.. Enumerable.Range(0, buses.Length).Where(bus => buses[bus] is { X: not null, Y: not null })];

        // Files that know no places often put every bus at (0, 0).
        if (given.DistinctBy(bus => (buses[bus].X, buses[bus].Y)).Count() < 2)
        {
            return places;
        }

        var projected = Project([.. given.Select(bus => (buses[bus].X!.Value, buses[bus].Y!.Value))]);
        foreach (var (bus, place) in given.Zip(projected))
        {
            places[bus] = place;
        }

        var usual = UsualLength(places, graph) ?? 1 / MathF.Sqrt(given.Length);
        places = Array.ConvertAll(places, place => place / usual);
        foreach (var site in given.GroupBy(bus => places[bus]).ToArray())
        {
            // Such as the voltage levels of one substation.
            foreach (var (rank, bus) in site.Index())
            {
                places[bus] += Turn(rank) * (0.12f * MathF.Sqrt(rank));
            }
        }

        foreach (var (rank, (bus, _)) in graph.Outward(given).Index())
        {
            var around = graph[bus].Select(next => places[next]).OfType<Vector2>().ToArray();
            places[bus] = (around.Aggregate(Vector2.Add) / around.Length) + (Turn(rank) * (around.Length == 1 ? 0.5f : 0.15f));
        }

        return places;
    }

    private static Vector2 Turn(int rank) => new(MathF.Cos(rank * GoldenAngle), MathF.Sin(rank * GoldenAngle));

    /// <summary>Into a square of side 1. What looks like longitude and latitude is narrowed as on a map.</summary>
    private static Vector2[] Project((double X, double Y)[] points)
    {
        double left = points.Min(point => point.X), right = points.Max(point => point.X);
        double bottom = points.Min(point => point.Y), top = points.Max(point => point.Y);
        var latitude = Math.Abs(top + bottom) / 2;
        var isGeographic = left >= -180 && right <= 180 && latitude < 75 && top - bottom < latitude
            && points.Any(point => !double.IsInteger(point.Y));
        var narrowing = isGeographic ? Math.Cos(double.DegreesToRadians(latitude)) : 1;
        var side = Math.Max((right - left) * narrowing, top - bottom);
        return Array.ConvertAll(points, point =>
            new Vector2((float)((point.X - left) * narrowing / side), (float)((top - point.Y) / side)));
    }

    private static float? UsualLength(Vector2?[] places, BusGraph graph)
    {
        var lengths = Enumerable.Range(0, graph.Count)
            .SelectMany(bus => graph[bus].Select(next => (places[bus] - places[next])?.Length() ?? 0))
            .Where(length => length > 1e-6)
            .Order()
            .ToArray();
        return lengths.Length == 0 ? null : lengths[lengths.Length / 2];
    }
}
