using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace MarketClient;

/// <summary>A market that plans ahead: a heat pump behind a thin cable warms its house before the tariff's peak.</summary>
internal static class PlannedStreet
{
    private static readonly Scenario Scenario = new()
    {
        Settings = new MarketSettings { Rounds = 3, Horizon = 3 },
        Profiles = new Profiles(new Profile("tariff", [0.10, 0.15, 0.40])),
        Agents =
        [
            new GridConnection("grid") { Bus = "substation", MaxImport = 20, ImportPrice = new Quantity(1, "tariff") },
            new Consumer("lights") { Bus = "street", BaseLoad = 1 },
            new Thermal("heat pump") { Bus = "street", Max = 5, Cop = 3, Loss = 0.3, Inertia = 6, Outside = 0, Low = 20, High = 23 },
        ],
        Lines = [new Line("cable", From: "substation", To: "street") { Limit = 5 }],
    };

    public static async Task Run(IMarketGrain market)
    {
        await market.Create(Scenario);
        try
        {
            await market.Step(1);
            await PrintPlan(market);

            // Any change makes the next round plan again.
            await market.UpdateLine("cable", [new FieldChange("limit", new FieldValue(2.5))]);
            await market.Step(1);
            await PrintPlan(market);
        }
        finally
        {
            await market.Delete();
        }
    }

    private static async Task PrintPlan(IMarketGrain market)
    {
        var plan = (await market.GetPlan(new PlanQuery { Agents = ["heat pump"] }))!;
        var pump = plan.Agents[0];
        Console.WriteLine($"Plan of round {plan.From}:");
        foreach (var (step, grid) in plan.Grid!.Index())
        {
            var cable = grid.Lines[0];
            Console.WriteLine(
                $"  round {grid.Round}: cable {cable.Flow:F1} of {cable.Limit:F1} kW, "
                + $"{pump.Price[step]:F3} a kWh, {pump.Temperature![step]:F1} degrees, {pump.Reason[step]}");
        }
    }
}
