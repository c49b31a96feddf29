using System.Reflection;
using System.Text.RegularExpressions;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

/// <summary>Runs examples/client and the scripts in infra as the docs tell users to.</summary>
public sealed partial class SampleAndScriptTests : IDisposable
{
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"transactive infra {Guid.NewGuid():N}");

    [Theory, Long]
    [InlineData(false)]
    [InlineData(true)]
    [InlineData(true, true)]
    public async Task The_sample_client_prints_what_its_page_shows(bool withTls, bool byIntermediates = false)
    {
        using var root = new Authority();
        using var forSilos = new Authority(root);
        using var forClients = new Authority(root);
        string[] tls = byIntermediates ? [forSilos.Issue()] : withTls ? [Path.Combine(_folder, "node")] : [];
        if (withTls && !byIntermediates)
        {
            await Script("make-certificates.sh", [], _folder);
        }

        var gateway = PostgresServer.FreePort();
        await using var server = await ServerProcess.Start(
            new ServerOptions { Arguments = ["--gateway-port", $"{gateway}", .. tls.Select(folder => $"--silo-tls={folder}")] });
        if (byIntermediates)
        {
            tls = [forClients.Issue()];
        }
        else if (withTls)
        {
            // A renewed certificate gets in where an older one is still in use.
            await Script("make-certificates.sh", [], _folder);
        }

        var configuration = typeof(SampleAndScriptTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        var sample = Path.Combine(TransactiveProgram.Repository, "examples", "client", "bin", configuration, "net10.0");
        var result = await TransactiveProgram.Run(TransactiveProgram.Command(
            Path.Combine(sample, TransactiveProgram.FileNameOf("market-client")), [LocalCluster.GatewayOf(server), .. tls]));

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.StartsWith("Round 0: 20.0 kW at 0.090 a kWh", result.Output);
        var page = await File.ReadAllTextAsync(Path.Combine(TransactiveProgram.Repository, "docs", "dotnet-client.md"));
        Assert.Contains($"```text\n{result.Output.ReplaceLineEndings("\n")}```", page);
        Assert.Equal("[]\n", await server.Http.GetStringAsync("/api/markets"));
    }

    [Long]
    [Fact]
    public async Task The_local_cluster_script_starts_silos_adds_one_and_stops_them_all()
    {
        PostgresServer.Require();
        var settings = new Dictionary<string, string>
        {
            ["CLUSTER_DIR"] = _folder,
            ["CLUSTER_PROGRAM"] = TransactiveProgram.Path,
            ["CLUSTER_HTTP_PORT"] = $"{PostgresServer.FreePort()}",
            ["CLUSTER_POSTGRES_PORT"] = $"{PostgresServer.FreePort()}",
        };
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        string[] consoles;
        try
        {
            var one = await Script("local-cluster.sh", settings, "start", "1");
            var two = await Script("local-cluster.sh", settings, "start", "2");
            consoles = [.. ConsoleAddress().Matches(two).Select(match => match.Value)];

            Assert.StartsWith(one, two);
            Assert.Equal(2, consoles.Length);
            Assert.Equal(2, (await http.GetStringAsync($"{consoles[1]}/api/cluster")).Split("\"active\"").Length - 1);
        }
        finally
        {
            Assert.Equal("PostgreSQL is stopped\n", await Script("local-cluster.sh", settings, "stop"));
        }

        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetAsync($"{consoles[0]}/healthz"));
    }

    public void Dispose()
    {
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex ConsoleAddress();

    private static async Task<string> Script(string name, Dictionary<string, string> settings, params string[] arguments)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The scripts in infra need a Unix shell.");
        var command = TransactiveProgram.Command(Path.Combine(TransactiveProgram.Repository, "infra", name), arguments);
        foreach (var (variable, value) in settings)
        {
            command.Environment[variable] = value;
        }

        var result = await TransactiveProgram.Run(command);
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        return result.Output;
    }
}
