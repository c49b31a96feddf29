using System.Diagnostics;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Serving;

public sealed class ControllerTests
{
    private const string Market = "/api/markets/day";

    [Fact, Long]
    public async Task The_example_heats_when_the_price_falls_and_carries_on_after_a_restart()
    {
        await using var server = await ServerProcess.Start(new ServerOptions { Token = "secret" });
        await server.Http.Create(Market, Samples.Day("""{"load": [30, 10, 60]}"""));
        var program = Path.Combine(AppContext.BaseDirectory, TransactiveProgram.FileNameOf("controller"));
        var command = TransactiveProgram.Command(program, new Uri(server.Address, Market).AbsoluteUri);
        command.Environment["TRANSACTIVE_TOKEN"] = "secret";
        using var controller = Process.Start(command);
        try
        {
            await Said(controller, "Following");
            var usual = await LoadAfterRound(0);
            var cheap = await LoadAfterRound(1);
            await server.Restart();
            var dear = await LoadAfterRound(2);
            await server.Http.DeleteAsync(Market).Text(NoContent);

            Assert.Equal([0.1, 3, 0.1], [usual, cheap, dear]);
            Assert.Contains("no market", (await TransactiveProgram.Finish(controller)).Error);
        }
        finally
        {
            controller.Kill();
        }

        async Task<double> LoadAfterRound(int round)
        {
            await server.Http.Post($"{Market}/step");
            await Said(controller, $"Round {round}:");
            return (await server.Http.Get($"{Market}/agents/water-heater")).Number("baseLoad");
        }
    }

    private static Task Said(Process controller, string start) => Eventually(async () =>
        (await controller.StandardOutput.ReadLineAsync().WaitAsync(TransactiveProgram.Patience))
            .StartsWith(start, StringComparison.Ordinal));
}
