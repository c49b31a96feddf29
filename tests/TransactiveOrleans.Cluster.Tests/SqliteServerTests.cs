using Microsoft.Data.Sqlite;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

public sealed class SqliteServerTests
{
    [Long]
    [Fact]
    public async Task What_was_shown_or_acknowledged_survives_kills_and_the_market_resumes_as_if_unbroken()
    {
        await using var server = await ServerProcess.Start(WithGateway());
        var scenario = await StartVillage(server, seed: 8);
        var guest = Village.Agent("guest", kind: 3, new Random(8));
        RoundResult shown = null!;

        for (var life = 0; life < 3; life++)
        {
            await RoundsGoOn(server);
            await Visit(server, async market =>
            {
                shown = await market.GetRound((await market.GetState()).NextRound - 1);
                await (life == 1 ? market.RemoveAgent("guest") : market.PutAgent(guest, null));
                await server.Kill();
            });
            await server.Restart();
            await Visit(server, async market =>
            {
                UnbrokenRun.AssertSame(shown, await market.GetRound(shown.Summary.Round));
                Assert.Equal(life == 1 ? 0 : 1, (await market.FindAgents(new AgentQuery { Search = "guest" })).Total);
            });
        }

        await Visit(server, market => UnbrokenRun.AssertEquals(
            market,
            scenario,
            (unbroken, change) => change.Action == LogAction.Removed ? unbroken.RemoveAgent("guest") : unbroken.PutAgent(guest, null)));
    }

    [Long]
    [Fact]
    public async Task A_second_server_needs_a_folder_of_its_own_and_no_other_setting()
    {
        await using var first = await ServerProcess.Start();
        await using var second = await ServerProcess.Start();

        var refused = await Serve(first.DataFolder);

        Assert.Equal(1, refused.ExitCode);
        Assert.StartsWith($"Another process is using the data folder {first.DataFolder}.", refused.Error);
        Assert.Equal("[]\n", await first.Http.GetStringAsync("/api/markets"));
        Assert.Equal("[]\n", await second.Http.GetStringAsync("/api/markets"));
    }

    [Fact]
    public async Task A_database_from_a_newer_release_is_refused_untouched()
    {
        await using var server = await ServerProcess.Start();
        Assert.Equal(0, await server.Stop());
        await Run(server, "PRAGMA user_version = 999");
        var before = await File.ReadAllBytesAsync(DatabaseOf(server));

        var refused = await Serve(server.DataFolder);

        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("was written by a newer release", Assert.Single(refused.Error.Trim().Split('\n')));
        Assert.Equal(before, (await File.ReadAllBytesAsync(DatabaseOf(server))).AsEnumerable());
    }

    [Long]
    [Fact]
    public async Task A_backup_taken_while_a_market_runs_carries_on_as_if_unbroken()
    {
        await using var server = await ServerProcess.Start(WithGateway());
        var scenario = await StartVillage(server, seed: 12);
        await RoundsGoOn(server);

        var backup = Path.Combine(server.Folder, "backup.db");
        await Run(server, $"VACUUM INTO '{backup}'");
        await Restore(server, backup);

        await RoundsGoOn(server);
        await Visit(server, market => UnbrokenRun.AssertEquals(market, scenario));
    }

    private static ServerOptions WithGateway() => new() { Arguments = ["--gateway-port", $"{PostgresServer.FreePort()}"] };

    private static async Task<Scenario> StartVillage(ServerProcess server, int seed)
    {
        var scenario = Village.Create(seed);
        await Visit(server, async market =>
        {
            await market.Create(scenario);
            await market.Start(RunningVillage.Interval);
        });
        return scenario;
    }

    private static async Task Restore(ServerProcess server, string backup)
    {
        await server.Kill();
        Directory.Delete(server.DataFolder, recursive: true);
        Directory.CreateDirectory(server.DataFolder);
        File.Copy(backup, DatabaseOf(server));
        await server.Restart();
    }

    private static async Task RoundsGoOn(ServerProcess server)
    {
        var before = await StoredRounds(server);
        await Wait.Until(async () => await StoredRounds(server) > before + 20, "the market runs with no visitor");
    }

    private static string DatabaseOf(ServerProcess server) => Path.Combine(server.DataFolder, "transactive.db");

    private static Task<ProgramResult> Serve(string folder) =>
        TransactiveProgram.Run("serve", "--urls", "http://127.0.0.1:0", "--data", folder);

    private static async Task Visit(ServerProcess server, Func<IMarketGrain, Task> visit)
    {
        await using var client = await FrontEndClient.Start(LocalCluster.GatewayOf(server));
        await visit(client.Grains.GetGrain<IMarketGrain>("village"));
    }

    private static async Task<long> StoredRounds(ServerProcess server) =>
        (long)(await Run(server, "SELECT coalesce(max(number), 0) FROM rounds"))!;

    private static async Task<object?> Run(ServerProcess server, string sql)
    {
        await using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = DatabaseOf(server), Pooling = false }.ConnectionString);
        await connection.OpenAsync();
        await using var command = new SqliteCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }
}
