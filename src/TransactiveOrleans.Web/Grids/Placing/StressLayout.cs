// Places the buses of a connected grid so that their distances on the map follow the number of lines between them.
// It lowers the stress  Σ w·(|p_i − p_j| − d_ij)²,  w = 1/d²,  by correcting one pair at a time with a step that shrinks.
// A large grid has too many pairs, so each bus is paired with its nearest buses and with some landmarks that stand for the rest.
using System.Numerics;
using System.Runtime.InteropServices;

namespace TransactiveOrleans.Web.Grids.Placing;

internal static class StressLayout
{
    private const int Passes = 24;
    private const float LastStep = 0.05f;

    // With the count of all buses, these bound the work for the whole map.
    private const int NearPairs = 300_000;
    private const int LandmarkPairs = 400_000;

    /// <param name="allBuses">In the whole grid, of which <paramref name="graph"/> may be one part.</param>
    public static Vector2[] Of(BusGraph graph, int allBuses)
    {
        // Seeded, so that every node and every visit draws the same map.
        var random = new Random(1);
        var nearest = Math.Max(6, NearPairs / allBuses);
        var pairs = Near(graph, nearest);
        if (nearest < graph.Count - 1)
        {
            pairs.AddRange(WithLandmarks(graph, Math.Min(graph.Count, Math.Clamp(LandmarkPairs / allBuses, 12, 100))));
        }

        random.Shuffle(CollectionsMarshal.AsSpan(pairs));
        Vector2[] places = [.. Enumerable.Range(0, graph.Count).Select(_ => new Vector2(random.NextSingle(), random.NextSingle()))];
        var firstStep = 1 / pairs.Min(pair => pair.Weight);
        for (var pass = 0; pass < Passes; pass++)
        {
            Correct(places, CollectionsMarshal.AsSpan(pairs), firstStep * MathF.Pow(LastStep / firstStep, pass / (Passes - 1f)));
        }

        return LaidFlat(places);
    }

    private static List<Pair> Near(BusGraph graph, int nearest) =>
    [
        .. Enumerable.Range(0, graph.Count).SelectMany(bus => graph.Outward(bus)
            .Take(nearest)
            .Select(other => new Pair(bus, other.Bus, other.Hops, 1f / other.Hops / other.Hops, MovesBoth: true))),
    ];

    /// <summary>Each landmark is the bus furthest from the earlier ones, and weighs as much as the buses that it stands for.</summary>
    private static IEnumerable<Pair> WithLandmarks(BusGraph graph, int count)
    {
        var landmarks = new List<(int Bus, (int Bus, int Hops)[] Others)>();
        var owners = Enumerable.Repeat((Landmark: 0, Hops: int.MaxValue), graph.Count).ToArray();
        while (landmarks.Count < count)
        {
            var landmark = Enumerable.Range(0, graph.Count).MaxBy(bus => owners[bus].Hops);
            landmarks.Add((landmark, [.. graph.Outward(landmark)]));
            owners[landmark] = (landmark, 0);
            foreach (var (bus, hops) in landmarks[^1].Others.Where(other => other.Hops < owners[other.Bus].Hops))
            {
                owners[bus] = (landmark, hops);
            }
        }

        return landmarks.SelectMany(landmark =>
        {
            // For a bus d lines away it stands for those of its own buses that lie within d/2 of it.
            var own = landmark.Others.Where(other => owners[other.Bus].Landmark == landmark.Bus).ToArray();
            var within = new int[landmark.Others[^1].Hops + 1];
            Array.ForEach(own, other => within[other.Hops]++);
            for (var hops = 1; hops < within.Length; hops++)
            {
                within[hops] += within[hops - 1];
            }

            return landmark.Others.Select(other =>
                new Pair(
                    other.Bus,
                    landmark.Bus,
                    other.Hops,
                    (1f + within[other.Hops / 2]) / other.Hops / other.Hops,
                    MovesBoth: false));
        });
    }

    private static void Correct(Vector2[] places, ReadOnlySpan<Pair> pairs, float step)
    {
        foreach (var pair in pairs)
        {
            var apart = places[pair.Bus] - places[pair.Other];
            var length = Math.Max(apart.Length(), 1e-4f);
            var move = apart * (Math.Min(1, pair.Weight * step) * (length - pair.Hops) / (2 * length));
            places[pair.Bus] -= move;
            if (pair.MovesBoth)
            {
                places[pair.Other] += move;
            }
        }
    }

    /// <summary>Turned so that the longer side lies across the screen.</summary>
    private static Vector2[] LaidFlat(Vector2[] places)
    {
        var middle = new Vector2(places.Average(place => place.X), places.Average(place => place.Y));
        var offsets = Array.ConvertAll(places, place => place - middle);
        var slant = MathF.Atan2(2 * offsets.Sum(at => at.X * at.Y), offsets.Sum(at => (at.X * at.X) - (at.Y * at.Y))) / 2;
        var turn = Matrix3x2.CreateRotation(-slant);
        return Array.ConvertAll(offsets, offset => Vector2.Transform(offset, turn));
    }

    private readonly record struct Pair(int Bus, int Other, float Hops, float Weight, bool MovesBoth);
}
