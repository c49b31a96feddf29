using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Formats.Tests.Pypsa;

public class NetworkPartTests
{
    [Fact]
    public void A_generator_scales_its_limits_and_ramps_by_its_size()
    {
        var network = new Network
        {
            ["generators"] = "name,bus,p_nom,p_min_pu,p_max_pu,marginal_cost,marginal_cost_quadratic,ramp_limit_up,ramp_limit_down"
                + "|gas,a,80,0.25,0.1,50,0.5,0.5,",
            ["generators-p_max_pu"] = ",gas|0,1|1,0.5|2,0.25",
        };
        var gas = network.Agent<Generator>("gas");
        Assert.Equal(
            new Generator("gas") { Bus = "a", Min = 20, Max = gas.Max, Cost = new QuadraticCurve(0, 50, 0.5), RampUp = 40 }, gas);
        Assert.Equal([80, 40, 20], network.Values(gas.Max));
        Assert.Equal([10, 30, 20.125], network.Values(network.Agent<Consumer>("town").BaseLoad));
    }

    [Fact]
    public void A_sign_turns_and_scales_what_the_bus_gets()
    {
        var network = new Network
        {
            ["generators"] = "name,bus,p_nom,sign,marginal_cost,ramp_limit_up|sink,a,10,-1,-30,0.5|shed,a,4096,0.0009765625,100,",
            ["loads"] = "name,bus,sign|town,b,1",
        };
        Assert.Equal(
            new Generator("sink") { Bus = "a", Min = -10, Cost = new QuadraticCurve(0, 30), RampDown = 5 },
            network.Agent<Generator>("sink"));
        Assert.Equal(
            new Generator("shed") { Bus = "a", Max = 4, Cost = new QuadraticCurve(0, 102_400) }, network.Agent<Generator>("shed"));
        Assert.Equal(200_000, network.Scenario().Settings.Cap);
        Assert.Equal([-10, -30, -20.125], network.Values(network.Agent<Consumer>("town").BaseLoad));
    }

    [Fact]
    public void A_set_point_fixes_a_generator_in_the_snapshots_that_have_one()
    {
        var network = new Network { ["generators-p_set"] = ",gas|0,|1,7|2," };
        Assert.Equal([0, 7, 0], network.Values(network.Agent<Generator>("gas").Min));
        Assert.Equal([100, 7, 100], network.Values(network.Agent<Generator>("gas").Max));
    }

    [Theory]
    [InlineData("0.35.1", 100)]
    [InlineData("1.0.0", 7)]
    public void A_constant_set_point_counts_from_version_one(string version, double max)
    {
        var network =
            new Network { ["network"] = $"name,pypsa_version|,{version}", ["generators"] = "name,bus,p_nom,p_set|gas,a,100,7" };
        Assert.Equal(max, network.Agent<Generator>("gas").Max);
    }

    [Fact]
    public void A_marginal_cost_that_varies_makes_a_grid_with_that_price()
    {
        var network = new Network { ["generators-marginal_cost"] = ",gas|0,5|1,-2|2,9" };
        var grid = network.Agent<GridConnection>("gas");
        Assert.Equal([5, -2, 9], network.Values(grid.ImportPrice));
        Assert.Equal((100, 0), (grid.MaxImport.Value, grid.MaxExport.Value));
    }

    [Fact]
    public void Storage_units_and_stores_become_batteries()
    {
        var network = new Network
        {
            ["storage_units"] = "name,bus,p_nom,p_min_pu,max_hours,efficiency_store,efficiency_dispatch,standing_loss,state_of_charge_initial,marginal_cost"
                + "|pump,a,10,-0.5,6,0.9,0.8,0.01,12,3|unbuilt,a,0,,,,,,,|dam,a,10,,,0,,,,",
            ["stores"] = "name,bus,e_nom,e_min_pu,e_max_pu,e_initial|tank,b,40,0.25,0.5,15",
        };
        var empty = new Battery("") { Bus = "a", Stored = 0, Efficiency = 1, DischargeEfficiency = 1, MaxDischarge = 10 };
        Agent[] expected =
        [
            empty with
            {
                Id = "pump",
                Capacity = 60,
                Stored = 12,
                MaxCharge = 5,
                Efficiency = 0.9,
                DischargeEfficiency = 0.8,
                Leak = 0.01,
                Wear = 3,
            },
            empty with { Id = "dam", Capacity = 10 },
            empty with
            {
                Id = "tank",
                Bus = "b",
                Capacity = 20,
                Stored = 15,
                MinStored = 10,
                MaxCharge = 10,
                DischargeEfficiency = null,
            },
        ];
        Assert.Equal(expected, network.Scenario().Agents.OfType<Battery>());
        Assert.Contains("storage_units.csv: Left out, since they can hold no energy: 'unbuilt'.", network.Load().Notices);
    }

    [Theory]
    [InlineData("x,s_nom,s_max_pu|ab,a,b,8,40,0.5", "AC", 8, 20)]
    [InlineData("x,r,s_nom|ab,a,b,8,2,40", "DC", 2, 40)]
    [InlineData("x,type,length,num_parallel,s_nom|ab,a,b,8,NAYY 4x50 SE,10,2,40", "", 0.415, 40)]
    [InlineData("type,length,s_nom|ab,a,b,own,10,40", "AC", 3, 40)]
    [InlineData("x,s_nom,s_nom_extendable,s_nom_opt|ab,a,b,8,40,True,55", "AC", 8, 55)]
    [InlineData("x,s_nom,s_nom_extendable,s_nom_opt|ab,a,b,8,40,False,55", "AC", 8, 40)]
    public void A_line_is_per_unit_on_one_MVA(string line, string carrier, double ohms, double limit)
    {
        var scenario = new Network
        {
            ["buses"] = $"name,v_nom,carrier|a,20,{carrier}|b,20,{carrier}",
            ["lines"] = $"name,bus0,bus1,{line}",
            ["line_types"] = "name,x_per_length|own,0.3",
        }.Scenario();
        Assert.Equal(ohms / 400, Assert.Single(scenario.Lines!).Reactance!.Value, 1e-15);
        Assert.Equal(limit, scenario.Lines![0].Limit!.Value.Value);
        Assert.Equal(1, scenario.Settings.BasePower);
    }

    [Theory]
    [InlineData("x,s_nom,tap_ratio,phase_shift|t,a,b,0.1,50,1.05,-4", 0.0021, -4, 50)]
    [InlineData("x,s_nom,s_nom_extendable,s_nom_opt|t,a,b,0.1,50,True,80", 0.002, 0, 80)]
    [InlineData("type,tap_position,num_parallel|t,a,b,0.25 MVA 10/0.4 kV,2,2", 0.0801308929, 150, 0.25)]
    public void A_transformer_is_per_unit_on_its_own_rating(string transformer, double reactance, double shift, double limit)
    {
        var line =
            Assert.Single(new Network { ["lines"] = "name", ["transformers"] = $"name,bus0,bus1,{transformer}" }.Scenario().Lines!);
        Assert.Equal(reactance, line.Reactance!.Value, 1e-9);
        Assert.Equal((shift, limit), (line.Shift, line.Limit!.Value.Value));
    }

    [Fact]
    public void A_link_runs_one_way_unless_its_minimum_is_negative()
    {
        var links = new Network { ["links"] = "name,bus0,bus1,p_nom,p_min_pu,bus2|one,a,b,5,,|two,a,b,6,-0.5,|open,b,a,inf,," }.Scenario().Lines![1..];
        Line[] expected =
        [
            new("one", "a", "b") { Limit = 5, ReverseLimit = 0 },
            new("two", "a", "b") { Limit = 6, ReverseLimit = 3 },
            new("open", "b", "a") { ReverseLimit = 0 },
        ];
        Assert.Equal(expected, links);
    }

    [Fact]
    public void Parts_of_different_kinds_may_share_a_name_and_inactive_ones_are_left_out()
    {
        var scenario = new Network
        {
            ["generators"] = "name,bus,p_nom,active|town,a,9,True|Town,a,9,|old,a,9,False",
            ["generators-p_max_pu"] = ",town,Town|0,1,0|1,0,1|2,0,0",
            ["links"] = "name,bus0,bus1|ab,a,b",
        }.Scenario();
        Assert.Equal(["town", "Town", "town (load)"], scenario.Agents.Select(agent => agent.Id));
        Assert.Equal(["ab", "ab (link)"], scenario.Lines!.Select(line => line.Id));
        Assert.Equal([0, 1, 0], scenario.Profiles.Find(((Generator)scenario.Agents[1]).Max.Profile!)!.Values);
    }

    [Theory]
    [InlineData("generators", "name,bus,p_nom_extendable|gas,a,True", "investment (p_nom_extendable")]
    [InlineData("generators", "name,bus,p_nom,committable|gas,a,9,True", "unit commitment")]
    [InlineData("generators", "name,bus,p_nom,e_sum_max|gas,a,9,100", "e_sum_max")]
    [InlineData("generators-marginal_cost_quadratic", ",gas|0,1|1,2|2,3", "marginal_cost_quadratic that varies")]
    [InlineData("generators-marginal_cost-pw", "name,gas|0,1", "piecewise")]
    [InlineData("links", "name,bus0,bus1,efficiency|x,a,b,0.9", "a lossy link")]
    [InlineData("links", "name,bus0,bus1,bus2|x,a,b,a", "more than two buses")]
    [InlineData("links", "name,bus0,bus1,marginal_cost|x,a,b,1", "a cost on a link")]
    [InlineData("links", "name,bus0,bus1,ramp_limit_up|x,a,b,0.1", "ramp_limit_up")]
    [InlineData("storage_units", "name,bus,p_nom,cyclic_state_of_charge|x,a,1,True", "cyclic storage")]
    [InlineData("storage_units", "name,bus,p_nom,inflow|x,a,1,2", "inflow")]
    [InlineData("storage_units", "name,bus,p_nom,state_of_charge_set|x,a,1,0", "state_of_charge_set")]
    [InlineData("storage_units", "name,bus,p_nom,marginal_cost|x,a,1,-2", "negative marginal_cost")]
    [InlineData("stores", "name,bus,e_nom,e_cyclic|x,a,1,True", "cyclic storage")]
    [InlineData("stores", "name,bus,e_nom,e_min_pu|x,a,1,-1", "e_min_pu")]
    [InlineData("global_constraints", "name,sense,constant|co2,<=,0", "a global constraint, as in 'co2'")]
    [InlineData("investment_periods", "period,objective,years|2030,1,10", "investment periods")]
    [InlineData("snapshots", "name,weightings|0,1|1,2|2,1", "uneven snapshots")]
    public void What_would_change_the_answer_is_refused_by_name_or_approximated_with_a_notice(string file, string rows, string words)
    {
        var network = new Network { [file] = rows };
        Assert.StartsWith($"{file}.csv".Replace("-marginal_cost_quadratic", "", StringComparison.Ordinal), network.Problem());
        Assert.Contains(words, network.Problem());
        Assert.Contains("--approximate", network.Problem());
        Assert.Single(network.Load(new() { Approximate = true }).Notices, notice => notice.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void An_approximated_unit_may_stand_still()
    {
        var network = new Network { ["generators"] = "name,bus,p_nom,p_min_pu,committable|gas,a,9,0.5,True" };
        Assert.Equal(new Generator("gas") { Bus = "a", Max = 9 }, network.Load(new() { Approximate = true }).Scenario.Agents[0]);
    }
}
