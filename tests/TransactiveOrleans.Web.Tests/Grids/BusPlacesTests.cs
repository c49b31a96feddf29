using System.Numerics;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Web.Grids.Placing;

namespace TransactiveOrleans.Web.Tests.Grids;

public sealed class BusPlacesTests
{
    [Theory]
    [InlineData(6)]
    [InlineData(32)]
    public void A_lattice_without_coordinates_is_unfolded(int side)
    {
        var all = Enumerable.Range(0, side * side).ToArray();
        (int From, int To)[] lines =
            [.. all.Where(bus => bus % side > 0).Select(bus => (bus - 1, bus)), .. all[side..].Select(bus => (bus - side, bus))];

        var places = BusPlaces.Of(Unplaced(all.Length), lines);

        Assert.All(lines, line => Assert.InRange(Vector2.Distance(places[line.From], places[line.To]), 0.6, 1.8));
        Assert.True(LeastGap(places) > 0.5);
    }

    [Fact]
    public void A_feeder_runs_from_left_to_right_and_no_lines_cross()
    {
        var random = new Random(3);
        (int From, int To)[] lines = [.. Enumerable.Range(1, 69).Select(bus => (random.Next(Math.Max(0, bus - 4), bus), bus))];

        var places = BusPlaces.Of(Unplaced(70), lines);

        Assert.All(lines, line => Assert.Equal(1, places[line.To].X - places[line.From].X));
        Assert.DoesNotContain(
            lines.SelectMany(one =>
                lines.Select(other => (Start: places[one.From] - places[other.From], End: places[one.To] - places[other.To]))),
            apart => apart.Start.X == 0 && apart.Start.Y * apart.End.Y < 0);
    }

    [Fact]
    public void Coordinates_are_kept_with_north_up_and_other_buses_get_places_of_their_own()
    {
        Bus[] buses =
            [new("origin", 0, 0), new("east", 200, 0), new("north", 0, 100), new("same site", 0, 0), new("unplaced"), new("lone")];

        var places = BusPlaces.Of(buses, [(0, 1), (0, 2), (0, 3), (1, 4)]);

        Assert.Equal(new Vector2(1, 0), places[1] - places[0]);
        Assert.Equal(new Vector2(0, -0.5f), places[2] - places[0]);
        Assert.InRange(Vector2.Distance(places[4], places[1]), 0.1, 1);
        Assert.True(LeastGap(places) > 0.1);
    }

    [Fact]
    public void Buses_that_all_have_one_place_are_laid_out_as_if_they_had_none()
    {
        (int, int)[] ring = [(0, 1), (1, 2), (2, 0)];

        Assert.Equal(BusPlaces.Of(Unplaced(5), ring), BusPlaces.Of([.. Unplaced(5).Select(bus => bus with { X = 0, Y = 0 })], ring));
        Assert.Empty(BusPlaces.Of([], []));
    }

    private static Bus[] Unplaced(int count) => [.. Enumerable.Range(0, count).Select(bus => new Bus($"{bus}"))];

    private static float LeastGap(Vector2[] places) =>
        places.SelectMany((one, index) => places.Take(index).Select(other => Vector2.Distance(one, other))).Min();
}
