using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>A network's generators, loads, storage units and stores as agents.</summary>
internal sealed class NetworkAgents(NetworkReading network, double hoursPerRound)
{
    private readonly HashSet<string> _ids = [];

    /// <summary>The marginal costs that the agents read so far can reach, which the price range must hold.</summary>
    public List<double> MarginalCosts { get; } = [];

    public Agent[] Read() =>
    [
        .. network.Active("generators").Select(Generator),
        .. network.Active("loads").Select(Load),
        .. network.Active("storage_units").Select(StorageUnit).OfType<Agent>(),
        .. network.Active("stores").Select(Store).OfType<Agent>(),
    ];

    private static double FiniteSize(Part part, string attribute)
    {
        var size = part.Size(attribute);
        if (size is >= 0 and < double.PositiveInfinity)
        {
            return size;
        }

        part.Fail(attribute, $"{attribute} is {size}; give a finite size of 0 or more");
        return 0;
    }

    /// <summary>PyPSA limits and prices a dispatch p, of which the bus gets sign × p.</summary>
    private Agent Generator(Part part)
    {
        var size = FiniteSize(part, "p_nom");
        var sign = part.Number("sign", 1);
        if (sign == 0 || double.IsInfinity(sign))
        {
            part.Fail("sign", $"sign is {sign}; give 1 to supply or -1 to draw");
            sign = 1;
        }

        var (min, max) = Range(part, size, sign);
        var (up, down) = (Ramp("ramp_limit_up"), Ramp("ramp_limit_down"));
        var quadratic = part.Steady("marginal_cost_quadratic") / (sign * sign);
        var cost = part.Series("marginal_cost").Times(1 / sign);
        var (id, bus) = (part.Id(_ids, "generator"), part.Bus());
        part.LacksUnless(double.NegativeInfinity, "a limit on total energy", "e_sum_min");
        part.LacksUnless(double.PositiveInfinity, "a limit on total energy", "e_sum_max");
        part.LacksIf("maintainable", "maintenance");

        var mayIdle = min.Values.Max() <= 0 && max.Values.Min() >= 0;
        if (cost.Varies && quadratic == 0 && mayIdle && (up, down) is (null, null))
        {
            part.Remark("Read as agents of kind grid, whose prices can follow a marginal_cost that varies");
            MarginalCosts.AddRange([cost.Values.Min(), cost.Values.Max()]);
            var price = part.Quantity(cost, "marginal_cost");
            return new GridConnection(id)
            {
                Bus = bus,
                MaxImport = part.Quantity(max, "max"),
                MaxExport = part.Quantity(min.Times(-1), "min"),
                ImportPrice = price,
                ExportPrice = price,
            };
        }

        var linear = part.Steady("marginal_cost") / sign;
        MarginalCosts.AddRange([linear + (2 * quadratic * min.Values.Min()), linear + (2 * quadratic * max.Values.Max())]);
        return new Generator(id)
        {
            Bus = bus,
            Min = part.Quantity(min, "min"),
            Max = part.Quantity(max, "max"),
            Cost = new QuadraticCurve(0, linear + 0.0, quadratic),
            RampUp = sign > 0 ? up : down,
            RampDown = sign > 0 ? down : up,
            Initial = part.Number("p_init", double.NaN) is var initial and not double.NaN ? sign * initial : null,
        };

        double? Ramp(string attribute) =>
            part.Steady(attribute, double.NaN) is var share && double.IsFinite(share) ? share * size * Math.Abs(sign) : null;
    }

    private static (Series Min, Series Max) Range(Part part, double size, double sign)
    {
        var least = part.Series("p_min_pu").Times(size);
        var most = part.Series("p_max_pu", 1).Times(size);
        const string Instead = "each runs anywhere from 0 to its maximum, with no cost to start or stand by";
        if (part.LacksIf("committable", "unit commitment", Instead))
        {
            least = least.Times(-1).AtLeast(0).Times(-1);
        }

        var setPoints = part.SetPoints("p_set");
        (least, most) = (least.FixedBy(setPoints).Times(sign), most.FixedBy(setPoints).Times(sign));
        return sign > 0 ? (least, most) : (most, least);
    }

    private Agent Load(Part part) => new Consumer(part.Id(_ids, "load"))
    {
        Bus = part.Bus(),
        BaseLoad = part.Quantity(part.Series("p_set").Times(-part.Number("sign", -1)), "p_set"),
    };

    private Battery? StorageUnit(Part part)
    {
        var size = FiniteSize(part, "p_nom");
        var charge = part.Series("p_min_pu", -1).Times(-size);
        var discharge = part.Series("p_max_pu", 1).Times(size);
        var (into, outOf) = (part.Steady("efficiency_store", 1), part.Steady("efficiency_dispatch", 1));
        if (charge.Values.Min() < 0 || discharge.Values.Min() < 0)
        {
            part.Lacks("storage that must run (p_min_pu above 0, or p_max_pu below)");
        }

        part.LacksUnless(0, "inflow to storage", "inflow");
        part.LacksUnless(double.NaN, "set points for storage", "state_of_charge_set", "p_dispatch_set", "p_store_set");
        part.LacksIf("cyclic_state_of_charge", "cyclic storage", "each starts at its state_of_charge_initial and may end empty");
        if (Storage(part, "storage unit", size * part.Number("max_hours", 1), "state_of_charge_initial") is not { } battery)
        {
            return null;
        }

        // An efficiency of 0 is how PyPSA's users close one direction.
        return battery with
        {
            MaxCharge = into == 0 ? 0 : part.Quantity(charge.AtLeast(0), "p_min_pu"),
            MaxDischarge = outOf == 0 ? 0 : part.Quantity(discharge.AtLeast(0), "p_max_pu"),
            Efficiency = into == 0 ? 1 : into,
            DischargeEfficiency = outOf == 0 ? 1 : outOf,
        };
    }

    private Battery? Store(Part part)
    {
        var size = FiniteSize(part, "e_nom");
        var reserve = part.Series("e_min_pu").Times(size);
        var room = part.Series("e_max_pu", 1).Times(size);
        if (reserve.Values.Min() < 0)
        {
            part.Lacks("a store that goes below empty (e_min_pu below 0)", "it stops at empty");
        }

        if (room.Varies)
        {
            part.Lacks("e_max_pu that varies in time", "its highest value stands in");
        }

        part.LacksUnless(double.NaN, "set points for storage", "e_set");
        part.LacksIf("e_cyclic", "cyclic storage", "each starts at its e_initial and may end empty");
        if (Storage(part, "store", room.Values.Max(), "e_initial") is not { } battery)
        {
            return null;
        }

        if (battery.Wear > 0)
        {
            part.Remark("Their marginal_cost is wear, paid on discharging alone, where PyPSA also refunds it on charging");
        }

        // A store has no limit on its power, and none can pass filling it in one round.
        var power = battery.Capacity / hoursPerRound;
        var minStored = part.Quantity(reserve.AtLeast(0), "e_min_pu");
        return battery with { MaxCharge = power, MaxDischarge = power, Efficiency = 1, MinStored = minStored };
    }

    /// <summary>What storage units and stores have in common; null for one that can hold nothing.</summary>
    private Battery? Storage(Part part, string kind, double capacity, string initialCharge)
    {
        var (bus, stored) = (part.Bus(), part.Number(initialCharge));
        var (wear, leak) = (part.Steady("marginal_cost"), part.Steady("standing_loss"));
        part.LacksUnless(0, "this cost of storage", "marginal_cost_quadratic", "marginal_cost_storage");
        part.LacksUnless(1, "storage with a sign", "sign");
        if (part.SetPoints("p_set") is not null)
        {
            part.Lacks("set points for storage (p_set)");
        }

        if (wear < 0)
        {
            part.Lacks("storage with a negative marginal_cost", "it costs nothing");
        }

        if (stored > capacity)
        {
            part.Lacks($"storage that starts above its capacity ({initialCharge})", "it starts full");
        }

        if (capacity == 0)
        {
            part.Remark("Left out, since they can hold no energy");
            return null;
        }

        if (stored > 0 && leak > 0)
        {
            part.Remark("Their initial charge bears standing_loss in the first round too, where PyPSA spares it");
        }

        MarginalCosts.Add(Math.Max(0, wear));
        return new Battery(part.Id(_ids, kind))
        {
            Bus = bus,
            Capacity = capacity,
            Stored = Math.Min(stored, capacity),
            Wear = Math.Max(0, wear),
            Leak = leak,
        };
    }
}
