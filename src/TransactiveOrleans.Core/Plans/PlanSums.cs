using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Plans;

/// <summary>
/// What an agent, a subtree or a whole market answers to a <see cref="PlannerQuery"/>. Each query fills in the parts that it
/// needs.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.sums")]
internal sealed record PlanSums
{
    public static PlanSums None { get; } = new();

    /// <summary>One for each bus at which an agent answered.</summary>
    [Id(0)]
    public BusSums[] Buses { get; init; } = [];

    [Id(1)]
    public Residuals Residuals { get; init; }

    [Id(2)]
    public StepLimits Limits { get; init; }

    /// <summary>The survey's counts of agents by order of magnitude.</summary>
    [Id(3)]
    public double[]? Magnitudes { get; init; }

    /// <summary>How many agents say yes to the query's question.</summary>
    [Id(4)]
    public int Count { get; init; }

    /// <summary>Adds up some answers in their order. It uses them up: their arrays must not be read again.</summary>
    public static PlanSums Of(IEnumerable<PlanSums> parts)
    {
        var total = new PlanTotal();
        foreach (var part in parts)
        {
            total.Add(part);
        }

        return total.ToSums();
    }
}

/// <summary>The sums of some agents at one bus.</summary>
/// <param name="Series">A few series of one value a round, end to end. The query says which.</param>
/// <param name="Coupling">
/// The lower triangle, column by column, of the part of H that comes from agents' own rows; null where no agent here ties one round to
/// another.
/// </param>
[GenerateSerializer, Immutable, Alias("transactive.plan.bus-sums")]
internal sealed record BusSums(
    [property: Id(0)] int Bus, [property: Id(1)] double[] Series, [property: Id(2)] double[]? Coupling = null)
{
    /// <summary>Adds in place, so neither's arrays may be read again.</summary>
    public BusSums Plus(BusSums other)
    {
        Vectors.Add(Series, other.Series);
        if (Coupling is null)
        {
            return other.Coupling is null ? this : this with { Coupling = other.Coupling };
        }

        if (other.Coupling is not null)
        {
            Vectors.Add(Coupling, other.Coupling);
            SpareArrays.Give(other.Coupling);
        }

        return this;
    }
}

/// <summary>Answers being added up, one after another.</summary>
internal sealed class PlanTotal
{
    /// <summary>Up to this many buses are each looked for along the list, which is quicker than making a table of it.</summary>
    private const int MostSearches = 8;

    private readonly List<BusSums> _buses = [];
    private Dictionary<int, int>? _placeOfBus;
    private Residuals _residuals;
    private StepLimits _limits;
    private double[]? _magnitudes;
    private int _count;
    private int _searches;

    public void Add(PlanSums part)
    {
        _residuals = _residuals.Plus(part.Residuals);
        _limits = _limits.Plus(part.Limits);
        _count += part.Count;
        if (part.Magnitudes is { } magnitudes)
        {
            Vectors.Add(_magnitudes ??= new double[magnitudes.Length], magnitudes);
        }

        // No answer has a bus twice.
        if (_buses.Count == 0)
        {
            _buses.AddRange(part.Buses);
            return;
        }

        foreach (var bus in part.Buses)
        {
            Add(bus);
        }
    }

    public PlanSums ToSums() =>
        new() { Buses = [.. _buses], Residuals = _residuals, Limits = _limits, Magnitudes = _magnitudes, Count = _count };

    private void Add(BusSums sums)
    {
        var place = PlaceOf(sums.Bus);
        if (place < _buses.Count)
        {
            _buses[place] = _buses[place].Plus(sums);
            return;
        }

        _placeOfBus?.Add(sums.Bus, place);
        _buses.Add(sums);
    }

    /// <summary>The end of the list for a bus that is not in it.</summary>
    private int PlaceOf(int bus)
    {
        if (_buses.Count <= MostSearches || _searches++ < MostSearches)
        {
            var place = 0;
            while (place < _buses.Count && _buses[place].Bus != bus)
            {
                place++;
            }

            return place;
        }

        _placeOfBus ??= _buses.Index().ToDictionary(sums => sums.Item.Bus, sums => sums.Index);
        return _placeOfBus.GetValueOrDefault(bus, _buses.Count);
    }
}
