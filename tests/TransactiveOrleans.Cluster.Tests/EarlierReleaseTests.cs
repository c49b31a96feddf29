using System.IO.Compression;
using TransactiveOrleans.Cluster.Tests.Releases;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Grains;
using TransactiveOrleans.Storage;
using TransactiveOrleans.Storage.Postgres;
using TransactiveOrleans.Storage.Sqlite;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

/// <summary>What users have stored must keep working. See Releases/README.md.</summary>
public sealed class EarlierReleaseTests(PostgresServer postgres) : IDisposable
{
    private const int StoredRounds = 12;

    /// <summary>Enough for the accounts to have been stored.</summary>
    private const int LongRounds = 260;

    /// <summary>A later engine may find the same answer by other steps.</summary>
    private const double Tolerance = 1e-4;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("transactive-release-");

    public static TheoryData<string> Versions => [.. Release.Versions];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Its_SQLite_database_opens_whole_and_carries_on_like_a_new_market(string version)
    {
        Unpack(version);

        await using var store = SqliteMarketStore.Open(_folder.FullName);

        await AssertCarriesOn(store, version);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Its_PostgreSQL_dump_opens_whole_and_carries_on_like_a_new_market(string version)
    {
        var restored = await postgres.Restore(Release.File(version, "dump"));

        await using var database = await PostgresDatabase.Open(restored);

        await AssertCarriesOn(new PostgresMarketStore(database), version);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static async Task AssertCarriesOn(IMarketStore store, string version)
    {
        await using var silo = await PrivateSilo.Start(store);
        var file = new InputFile("kept.json", await File.ReadAllBytesAsync(Release.File(version, "json")));
        var scenario = ScenarioInput.Read(file).Scenario;
        var kept = silo.Grains.GetGrain<IMarketGrain>("kept");
        var fresh = silo.Grains.GetGrain<IMarketGrain>("fresh");
        await fresh.Create(scenario);

        var state = await kept.GetState();
        Assert.Equal(StoredRounds, state.NextRound);
        Assert.Equal(scenario.Settings, state.Settings);
        await kept.Step(scenario.Settings.Rounds - StoredRounds);
        await fresh.Step(scenario.Settings.Rounds);

        for (var round = 0; round < scenario.Settings.Rounds; round++)
        {
            var expected = await fresh.GetRound(round);
            var actual = await kept.GetRound(round);
            Assert.Equal(expected.Summary.Welfare, actual.Summary.Welfare, Tolerance);
            Assert.Equal(expected.Agents, actual.Agents, (x, y) =>
                x.Id == y.Id && Near(x.Power, y.Power) && Near(x.Price, y.Price) && Near(x.Stored ?? 0, y.Stored ?? 0));
        }

        await AssertSameAccounts(fresh, kept);
        await AssertBillsSinceItsLastChange(kept);
        var logs = await Task.WhenAll(fresh.GetLog(null, 100), kept.GetLog(null, 100));
        Assert.Equal(logs[0], logs[1], (x, y) => x.Round == y.Round && x.Action == y.Action && x.Agent == y.Agent);
        Assert.Equal((await fresh.GetState()).LinkCount, (await kept.GetState()).LinkCount);

        await fresh.Step(LongRounds - scenario.Settings.Rounds);
        await AssertSameAccounts(fresh, silo.Grains.GetGrain<IMarketGrain>("long"));
    }

    private static async Task AssertSameAccounts(IMarketGrain expected, IMarketGrain actual) => Assert.Equal(
        (await expected.GetSettlement(null, null)).Accounts,
        (await actual.GetSettlement(null, null)).Accounts,
        (x, y) =>
            (x.Id, x.Kind) == (y.Id, y.Kind) && Near(x.Energy, y.Energy) && Near(x.Payment, y.Payment)
                && Near(x.Surplus, y.Surplus) && Near(x.Curtailed, y.Curtailed));

    private static async Task AssertBillsSinceItsLastChange(IMarketGrain market)
    {
        var savings = await SavingsReport.CatchUp(market.GetSavings);
        var accounts = (await market.GetSettlement(savings.From, savings.Until)).Accounts;

        Assert.True(savings.Until > savings.From);
        Assert.NotNull(savings.Alone);
        Assert.Equal(
            accounts.Where(account => account.Kind == "grid").Sum(grid => grid.Cost),
            savings.Owners.Sum(owner => owner.Bill),
            Tolerance);
    }

    private static bool Near(double x, double y) => Math.Abs(x - y) <= Tolerance;

    private void Unpack(string version)
    {
        using var packed = new GZipStream(File.OpenRead(Release.File(version, "db.gz")), CompressionMode.Decompress);
        using var database = File.Create(Path.Combine(_folder.FullName, "transactive.db"));
        packed.CopyTo(database);
    }
}
