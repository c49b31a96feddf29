// Drives a market through its grain: creates it, clears rounds, adds a load, follows the clock and reads the accounts.
// Then it runs a second market, with a plan and a line.
using System.Net;
using MarketClient;
using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

if (args.Length is not (1 or 2) || !IPEndPoint.TryParse(args[0], out var gateway) || gateway.Port == 0)
{
    Console.Error.WriteLine(
        "Give a silo's gateway, such as 127.0.0.1:30000, and after it a folder of TLS files if the cluster uses them.");
    return 2;
}

using var host = Connection.To(gateway, tlsFolder: args.ElementAtOrDefault(1));
try
{
    await host.StartAsync();
}
catch (OrleansException error)
{
    Console.Error.WriteLine(
        $"No gateway at {gateway} lets this client in. Was the server given --gateway-port? {error.GetBaseException().Message}");
    return 1;
}

var grains = host.Services.GetRequiredService<IGrainFactory>();
var market = grains.GetGrain<IMarketGrain>($"sample-{Guid.NewGuid():N}");
await market.Create(new Scenario
{
    Agents =
    [
        new Generator("turbine") { Max = 100, Cost = new QuadraticCurve(Linear: 0.05, Quadratic: 0.001) },
        new Consumer("homes") { BaseLoad = 20 },
    ],
});
try
{
    var first = await market.Step(1);
    Console.WriteLine($"Round {first.Round}: {first.Generation:F1} kW at {first.Price:F3} a kWh");

    // A change is stored when its call returns, and counts from the next round.
    await market.PutAgent(new Consumer("workshop") { BaseLoad = 10 }, links: ["homes"]);
    var second = await market.Step(1);
    Console.WriteLine($"Round {second.Round}: {second.Generation:F1} kW at {second.Price:F3} a kWh");

    try
    {
        await market.PutAgent(new Generator("diesel") { Min = 40, Max = 10 }, links: null);
    }
    catch (InvalidInputException refusal)
    {
        Console.WriteLine($"Refused: {refusal.Problems[0]}");
    }

    var state = await market.Start(TimeSpan.FromMilliseconds(100));
    while (state.NextRound < 5)
    {
        state = await market.WaitForChange(state.Mark);
    }

    await market.Pause();
    foreach (var account in (await market.GetSettlement(from: 0, until: 5)).Accounts)
    {
        Console.WriteLine($"{account.Id}: {account.Energy:F1} kWh, payment {account.Payment:F2}");
    }

    await PlannedStreet.Run(grains.GetGrain<IMarketGrain>($"street-{Guid.NewGuid():N}"));
}
finally
{
    await market.Delete();
    await host.StopAsync();
}

return 0;
