using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Synthetic;

/// <summary>Makes up a town of unlike homes on cables, with a day to plan, for trials and benchmarks.</summary>
/// <remarks>
/// A feeder runs from the substation through its streets one after another. Some cables fill at noon or in the evening.
/// </remarks>
public sealed class SyntheticTown
{
    /// <summary>Even homes with every kind of agent stay within <see cref="Limits.PlannedSetPoints"/>.</summary>
    public const int MostHomes = 20_000;

    private const int HomesPerStreet = 10;
    private const int StreetsPerFeeder = 5;
    private const string Substation = "substation";

    /// <summary>How many profiles of sun, and how many of load, the homes choose from.</summary>
    private const int Shapes = 5;

    private readonly Dice _dice;

    private SyntheticTown(long seed) => _dice = new Dice(seed);

    /// <summary>A market in kW of 96 quarter hours, which are planned together.</summary>
    public static Scenario Generate(int homes, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(homes, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(homes, MostHomes);
        var town = new SyntheticTown(seed);
        var streets = (homes + HomesPerStreet - 1) / HomesPerStreet;
        return new Scenario
        {
            Settings = new MarketSettings
            {
                Name = $"town-{homes}",
                Description = $"Synthetic data: {homes} made-up homes from seed {seed}.",
                Rounds = Day.Rounds,
                MinutesPerRound = Day.MinutesPerRound,
                Horizon = Day.Rounds,
                ReplanEvery = Day.Rounds,
            },
            Profiles = town.MakeProfiles(),
            Agents = [Supplier(homes), .. Enumerable.Range(0, homes).SelectMany(town.Home)],
            Lines = [.. Enumerable.Range(0, streets).Select(street => town.Cable(street, streets))],
        };
    }

    private static GridConnection Supplier(int homes) => new("grid")
    {
        Bus = Substation,
        MaxImport = Math.Round(2.2 * Math.Max(homes, HomesPerStreet), 1),
        MaxExport = homes,
        ImportPrice = new Quantity(1, "tariff"),
        ExportPrice = 0.05,
    };

    private static string Street(int street) => $"street{street}";

    private Profiles MakeProfiles() => new(
    [
        new(
            "tariff",
            Day.Values(hour => 0.12 + (0.1 * Day.Bump(hour, 8, 3)) + (0.23 * Day.Bump(hour, 19, 4)) + _dice.Between(0, 0.01))),
        new("outside", Day.Values(hour => 1 + (10 * Day.Bump(hour, 15, 8)))),
        new("comfort", Day.Values(hour => hour is >= 6 and < 22 ? 20 : 17)),
        .. Enumerable.Range(0, Shapes).Select(shape => new Profile($"sun{shape}", Day.Values(hour => SunAt(hour, shape)))),
        .. Enumerable.Range(0, Shapes).Select(shape => new Profile($"load{shape}", Day.Values(hour => LoadAt(hour, shape)))),
    ]);

    private double SunAt(double hour, int shape) => Day.Sun(hour, 12 + (0.35 * shape)) * _dice.Between(0.8, 1);

    private double LoadAt(double hour, int shape)
    {
        var later = 0.4 * shape;
        return (0.22 + (0.45 * Day.Bump(hour, 6.8 + later, 1.5)) + Day.Bump(hour, 18 + later, 3)) * _dice.Between(0.8, 1.2);
    }

    /// <summary>The cable into a street, sized for that street and those beyond it.</summary>
    private Line Cable(int street, int streets)
    {
        var place = street % StreetsPerFeeder;
        var served = Math.Min(StreetsPerFeeder - place, streets - street);
        var from = place == 0 ? Substation : Street(street - 1);
        return new Line($"cable{street}", from, Street(street)) { Limit = Math.Round(served * _dice.Between(18, 23)) };
    }

    private IEnumerable<Agent> Home(int number)
    {
        var name = $"home{number}";
        Agent?[] agents =
        [
            new Consumer($"{name}-load") { BaseLoad = new Quantity(Figure(0.5, 1.6), $"load{_dice.Whole(0, Shapes)}") },
            _dice.Chance(0.7)
                ? new Generator($"{name}-roof") { Max = new Quantity(Figure(3, 9), $"sun{_dice.Whole(0, Shapes)}") }
                : null,
            _dice.Chance(0.4) ? Battery($"{name}-battery") : null,
            _dice.Chance(0.55) ? Car($"{name}-car") : null,
            _dice.Chance(0.45) ? HeatPump($"{name}-heating") : null,
        ];
        return agents.OfType<Agent>().Select(agent => agent with { Bus = Street(number / HomesPerStreet), Owner = name });
    }

    private Battery Battery(string id)
    {
        var power = Figure(3, 5);
        return new Battery(id)
        {
            Capacity = Figure(5, 14),
            Stored = Figure(0, 4),
            MaxCharge = power,
            MaxDischarge = power,
            Efficiency = Figure(0.92, 0.97),
            Wear = Figure(0.01, 0.04),
            ValueEmpty = 0.12,
            ValueFull = 0.12,
        };
    }

    private Deferrable Car(string id)
    {
        ReadOnlySpan<double> chargers = [3.7, 7.4, 11];
        var from = _dice.Whole(0, 45);
        return new Deferrable(id)
        {
            Energy = Figure(6, 20),
            Max = chargers[_dice.Whole(0, chargers.Length)],
            From = from,
            Until = from + _dice.Whole(28, 48),
            Every = Day.Rounds,
        };
    }

    private Thermal HeatPump(string id) => new(id)
    {
        Max = Figure(2.5, 4),
        Cop = Figure(2.6, 3.6),
        Loss = Figure(0.12, 0.25),
        Inertia = Figure(6, 14),
        Outside = new Quantity(1, "outside"),
        Low = new Quantity(1, "comfort"),
        High = 22,
        Temperature = Figure(19, 21),
    };

    private double Figure(double low, double high) => Math.Round(_dice.Between(low, high), 3);
}
