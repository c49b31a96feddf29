using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

[Long]
public sealed class FrontEndTests(PostgresServer postgres, ITestOutputHelper output)
{
    private const string Token = "a-token-for-the-tests";

    [Fact]
    public async Task A_front_end_has_no_silo_shares_sign_in_and_runs_files_on_the_cluster()
    {
        await using var cluster = new LocalCluster(await postgres.NewDatabase());

        // Whichever starts first, the front end waits for a silo.
        var nodes = await Task.WhenAll(
            cluster.Add(new ServerOptions { Token = Token, Arguments = ["--frontend"] }),
            cluster.Add(new ServerOptions { Token = Token }));
        var (frontEnd, silo) = (nodes[0], nodes[1]);

        var view = await frontEnd.Http.GetFromJsonAsync<JsonObject>("/api/cluster");
        Assert.Equal(LocalCluster.AddressOf(silo), (string)Assert.Single(view!["silos"]!.AsArray())!["address"]!);

        using var atSilo = silo.NewClient();
        using var atFrontEnd = frontEnd.NewClient();
        using var signedIn = await atSilo.PostAsync("/sign-in", new FormUrlEncodedContent([KeyValuePair.Create("token", Token)]));
        Assert.NotEqual(HttpStatusCode.OK, (await atFrontEnd.GetAsync("/")).StatusCode);
        atFrontEnd.DefaultRequestHeaders.Add("Cookie", signedIn.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        Assert.Equal(HttpStatusCode.OK, (await atFrontEnd.GetAsync("/")).StatusCode);

        var alone = await SetPointsOfRun();
        var served = await SetPointsOfRun("--server", frontEnd.Address.ToString());
        Assert.Equal(20, alone.Length);
        Assert.Equal(alone, served);
    }

    [Fact]
    public async Task A_front_ends_stream_misses_no_round_while_every_silo_is_replaced()
    {
        await using var cluster = await LocalCluster.Start(await postgres.NewDatabase(), silos: 2);
        var frontEnd = await cluster.Add(new ServerOptions { Arguments = ["--frontend"] });
        using var scenario = new StringContent(
            ScenarioWriter.ToJson(Village.Create(seed: 10, rounds: 1_000)), null, "application/json");
        (await frontEnd.Http.PutAsync("/api/markets/village", scenario)).EnsureSuccessStatusCode();
        using var stream = new StreamReader(await frontEnd.Http.GetStreamAsync("/api/markets/village/stream"));
        (await cluster.Silos[0].Http.PostAsync("/api/markets/village/start?intervalMs=100", null)).EnsureSuccessStatusCode();
        var next = 0;
        await Follow();

        foreach (var silo in cluster.Silos)
        {
            await silo.Kill();
            var clock = Stopwatch.StartNew();
            await (cluster.Silos.Length == 0 ? cluster.Add() : Task.CompletedTask);
            await Follow();
            output.WriteLine($"The stream had caught up {clock.Elapsed.TotalSeconds:F1} s after the kill.");
        }

        async Task Follow()
        {
            await cluster.RoundsGoOn("village");
            var stored = await cluster.LastRound("village");
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            while (next <= stored)
            {
                var line = await stream.ReadLineAsync(patience.Token);
                Assert.NotNull(line);
                if (line.StartsWith("data:", StringComparison.Ordinal) && JsonNode.Parse(line["data:".Length..])!["round"] is { } round)
                {
                    Assert.Equal(next++, (int)round);
                }
            }
        }
    }

    private static async Task<string[]> SetPointsOfRun(params string[] more)
    {
        var command = TransactiveProgram.Command(
            TransactiveProgram.Path, ["run", "join-and-leave", "--json", "--rounds", "20", .. more]);
        command.Environment["TRANSACTIVE_TOKEN"] = Token;
        var result = await TransactiveProgram.Run(command);
        Assert.True(result.ExitCode == 0, result.Error);
        return [.. JsonNode.Parse(result.Output)!["rounds"]!.AsArray().Select(round => round!["agents"]!.ToJsonString())];
    }
}
