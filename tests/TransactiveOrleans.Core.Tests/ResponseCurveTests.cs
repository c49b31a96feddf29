using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Tests;

public sealed class ResponseCurveTests
{
    private static readonly Moment Hour = new(new MarketSettings(), Profiles.None, 0);

    [Fact]
    public void A_piecewise_cost_is_a_staircase_with_its_end_pieces_extended_and_cut_by_the_ramp()
    {
        var plant = new Generator("plant")
        {
            Max = 40,
            Initial = 12,
            RampUp = 10,
            Cost = new PiecewiseCurve([new(5, 5), new(10, 10), new(20, 30)]),
        };

        Assert.Equal([(1, 0), (1, 10), (2, 10), (2, 40)], ResponseCurve.Of(plant, Hour, withRamps: false));
        Assert.Equal((2, 22), ResponseCurve.Of(plant, Hour)[^1]);
    }

    [Fact]
    public void A_battery_values_its_energy_at_the_end_of_the_round()
    {
        // Worth 6 now, 5 after storing 0.5 × 2, and 8 after giving up 1 / 0.5.
        var battery = new Battery("b")
        {
            Capacity = 10,
            Stored = 4,
            MaxCharge = 2,
            MaxDischarge = 1,
            Efficiency = 0.5,
            ValueEmpty = 10,
        };

        Assert.Equal([(2.5, -2), (3, 0), (12, 0), (16, 1)], ResponseCurve.Of(battery, Hour));
    }

    [Fact]
    public void A_deferrable_load_never_offers_to_give_up_what_cannot_wait()
    {
        var car = new Deferrable("car") { Energy = 10, Max = 7, Until = 2, Value = 0.2 };

        Assert.Equal([(0.2, -7), (0.2, -3)], ResponseCurve.Of(car, Hour));
        Assert.Equal([(0, 0)], ResponseCurve.Of(car, Hour with { Round = 2 }));
    }
}
