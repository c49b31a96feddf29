using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tests.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Matpower;

public class CaseMarketTests
{
    [Fact]
    public void Units_in_service_and_buses_with_load_become_agents()
    {
        var loaded = new Case
        {
            Bus = "1 3 0 5 0; 2 1 70 0 2; 7 1 -4 0 0; 8 4 30 0 0; 9 1 3 0 -3",
            Gen = $"{Case.Unit(1, min: "10")}; {Case.Unit(1, status: 0)}; {Case.Unit(8)}; {Case.Unit(7, max: "0", min: "-25")}",
            Cost = $"1 0 0 2 10 150 50 750; 2 0 0 4 1 1 1 1; 2 0 0 1 0 0 0 0; 2 9 9 2 60 0 0 0; {string.Concat(Enumerable.Repeat("2 0 0 2 99 0 0 0;", 4))}",
        }.Load();
        Agent[] expected =
        [
            new Generator("g1") { Min = 10, Max = 100, Cost = new PiecewiseCurve([new(10, 150), new(50, 750)]) },
            new Generator("g4") { Min = -25, Cost = new QuadraticCurve(Linear: 60) },
            new Consumer("d2") { BaseLoad = 72 },
            new Consumer("d7") { BaseLoad = -4 },
        ];
        Assert.Equal(expected, loaded.Scenario.Agents);
        Assert.Equal(new MarketSettings { Name = "three_buses", Unit = PowerUnit.Megawatt }, loaded.Scenario.Settings);
        Assert.Contains("DC lines are not modelled", Assert.Single(loaded.Notices));
    }

    [Theory]
    [InlineData("2 0 0 0", 0, 0, 0)]
    [InlineData("2 0 0 1 7", 7, 0, 0)]
    [InlineData("2 0 0 2 20 7 0 0", 7, 20, 0)]
    [InlineData("2 0 0 5 0 0 0.5 20 7", 7, 20, 0.5)]
    [InlineData("2 0 0 2 20 7; 2 0 0 3 1 1 1", 7, 20, 0)]
    [InlineData("1 0 0 3 50 9 50 9 50 9", 9, 0, 0)]
    public void A_cost_row_gives_its_coefficients(string row, double constant, double linear, double quadratic) =>
        Assert.Equal(new QuadraticCurve(constant, linear, quadratic), new Case { Cost = row }.Generators().Single().Cost);

    [Theory]
    [InlineData("2 0 0 4 1e-6 0.5 20 7", "mpc.gencost row 1 (line 10): the cost of g1 is a polynomial of degree 3")]
    [InlineData("3 0 0 2 20 0", "MODEL is 3")]
    [InlineData("1 0 0 3 0 0 10 200", "NCOST 3 calls for 6 numbers after it, and there are 4")]
    [InlineData("2 0 0 3 -0.1 20 0", "Generator 'g1': cost is not convex")]
    [InlineData("2 0 0 1 0; 2 0 0 1 0; 2 0 0 1 0", "has 3 rows and mpc.gen has 1")]
    public void A_cost_that_the_market_cannot_take_is_refused(string rows, string expected) =>
        Assert.Contains(expected, new Case { Cost = rows }.Problem());

    [Fact]
    public void Faults_in_the_tables_are_listed_together()
    {
        var faulty = new Case { Bus = "1 3 0 0 0\n1 1 5 0 0", Gen = Case.Unit(1, max: "1", min: "2"), Branch = Case.Line(1, 6) };
        Assert.Collection(
            Given.Problems("case.m", faulty.Text),
            problem => Assert.StartsWith("mpc.bus row 2 (line 7): bus 1 is in row 1 already", problem),
            problem => Assert.StartsWith("mpc.branch row 1 (line 10): bus 6 is not in mpc.bus", problem),
            problem => Assert.StartsWith("Generator 'g1': min 2 is above max 1", problem));
        Assert.Contains("mpc.gencost is missing", Given.Problems("case.m", new Case().Text.Replace("mpc.gencost", "%")).Single());
        Assert.Contains("mpc.gen has 3 columns", new Case { Gen = "1 0 0" }.Problem());
    }

    [Fact]
    public void An_infinite_maximum_becomes_one_above_all_load()
    {
        var loaded = new Case { Gen = Case.Unit(1, max: "Inf") }.Load();
        Assert.Equal(2_000, ((Generator)loaded.Scenario.Agents[0]).Max);
        Assert.Contains(loaded.Notices, notice => notice.StartsWith("g1 has an infinite PMAX", StringComparison.Ordinal));
    }

    [Fact]
    public void Infinite_limits_leave_room_for_all_the_trade_that_pays()
    {
        // g2 values power at 50, and g1's marginal cost 10 + 0.002·P reaches that at 20,000 MW, far beyond the load.
        var trading = new Case
        {
            Gen = $"{Case.Unit(1, max: "Inf")}; {Case.Unit(2, max: "0", min: "-Inf")}",
            Cost = "2 0 0 3 0.001 10 0; 2 0 0 3 0 50 0",
        };
        var units = trading.Generators();
        Assert.InRange(units[0].Max.Value, 20_001, 100_000);
        Assert.InRange(-units[1].Min.Value, 20_001, 100_000);
        Assert.Contains("no optimum", (trading with { Cost = "2 0 0 2 10 0; 2 0 0 2 50 0" }).Problem());
        Assert.Equal(2, (trading with { Cost = "2 0 0 2 1 0; 2 0 0 2 1 0" }).Generators().Length);
    }

    [Theory]
    [InlineData("2 0 0 3 3 1000 0", 30_000.0, null)]
    [InlineData("2 0 0 2 -12000 0", null, -20_000.0)]
    [InlineData("1 0 0 3 0 0 4000 4000 4001 1e6", null, null)]
    public void The_price_range_widens_to_fit_the_curves_within_their_limits(string cost, double? cap, double? floor)
    {
        var settings = new Case { Cost = cost }.Load().Scenario.Settings;
        Assert.Equal((cap, floor), (settings.PriceCap, settings.PriceFloor));
    }

    [Fact]
    public void Constraints_that_are_left_out_are_named() =>
        Assert.Contains("mpc.reserves is not modelled, and is left out.", new Case { After = "mpc.reserves.req = 5;" }.Load().Notices);

    [Fact]
    public void A_hub_with_no_agent_makes_no_clique()
    {
        var leaves = Enumerable.Range(2, 500).ToArray();
        var star = new Case
        {
            Bus = $"1 3 0 0 0; {string.Join(';', leaves.Select(bus => $"{bus} 1 5 0 0"))}",
            Gen = Case.Unit(2),
            Branch = string.Join(';', leaves.Select(bus => Case.Line(1, bus))),
        };
        Assert.Equal(500, star.Load().Scenario.Links.Length);
    }

    [Fact]
    public void Agents_are_connected_exactly_when_their_buses_are()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 200; trial++)
        {
            var buses = Enumerable.Range(1, random.Next(1, 30)).ToArray();
            var isolated = buses.Where(_ => random.Next(10) == 0).ToHashSet();
            var unitBuses = random.GetItems(buses, random.Next(1, 6));
            var lines = Enumerable.Range(0, random.Next(40))
                .Select(_ =>
                    (From: random.GetItems(buses, 1)[0], To: random.GetItems(buses, 1)[0], Status: random.Next(4) == 0 ? 0 : 1))
                .ToArray();
            var scenario = new Case
            {
                Bus = string.Join(';', buses.Select(bus => $"{bus} {(isolated.Contains(bus) ? 4 : 1)} {random.Next(3) / 2} 0 0")),
                Gen = string.Join(';', unitBuses.Select(bus => Case.Unit(bus))),
                Cost = string.Join(';', unitBuses.Select(_ => "2 0 0 1 0")),
                Branch = string.Join(';', lines.Select(line => Case.Line(line.From, line.To, line.Status))),
            }.Load().Scenario;

            var electrical = Parts(
                buses,
                lines.Where(line => line.Status == 1 && !isolated.Overlaps([line.From, line.To]))
                    .Select(line => (line.From, line.To)));
            var market = Parts(scenario.Agents.Select(agent => agent.Id), scenario.Links.Select(link => (link.A, link.B)));
            int BusOf(string id) => id[0] == 'g' ? unitBuses[int.Parse(id[1..], null) - 1] : int.Parse(id[1..], null);
            Assert.Equal(
                market.Keys.GroupBy(id => electrical[BusOf(id)], (_, ids) => ids.ToArray()),
                market.Keys.GroupBy(id => market[id], (_, ids) => ids.ToArray()));
            Assert.InRange(scenario.Links.Length, 0, lines.Length + scenario.Agents.Length);
        }
    }

    /// <summary>For each node, one node that stands for its connected part.</summary>
    private static Dictionary<T, T> Parts<T>(IEnumerable<T> nodes, IEnumerable<(T A, T B)> edges)
    {
        var parts = nodes.ToDictionary(node => node);
        foreach (var (a, b) in edges)
        {
            parts = parts.ToDictionary(entry => entry.Key, entry => entry.Value.Equals(parts[a]) ? parts[b] : entry.Value);
        }

        return parts;
    }
}
