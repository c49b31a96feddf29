using System.Numerics;

namespace TransactiveOrleans.Web.Grids.Placing;

/// <summary>Draws a radial grid as a feeder diagram: its first bus on the left, and no line crossing.</summary>
internal static class FeederLayout
{
    // Beyond these, rows or columns would lie too close to tell apart.
    private const int MostEnds = 60;
    private const int MostBuses = 400;

    private const float Aspect = 1.7f;

    public static bool Suits(BusGraph graph) =>
        graph.Count <= MostBuses && graph.IsTree && Enumerable.Range(0, graph.Count).Count(bus => graph[bus].Length == 1) <= MostEnds;

    public static Vector2[] Of(BusGraph tree)
    {
        var places = new Vector2[tree.Count];
        var rows = 0;
        void Place(int bus, int parent, int depth)
        {
            var children = Array.FindAll(tree[bus], next => next != parent);
            Array.ForEach(children, child => Place(child, bus, depth + 1));
            var row = children.Length == 0 ? rows++ : (places[children[0]].Y + places[children[^1]].Y) / 2;
            places[bus] = new Vector2(depth, row);
        }

        Place(0, parent: -1, depth: 0);
        var depth = Math.Max(1, places.Max(place => place.X));
        var rowHeight = Math.Clamp(depth / Aspect / Math.Max(1, rows - 1), 0.04f, 2);
        return Array.ConvertAll(places, place => place with { Y = place.Y * rowHeight });
    }
}
