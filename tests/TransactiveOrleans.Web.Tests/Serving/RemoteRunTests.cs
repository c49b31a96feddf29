using System.Diagnostics;
using System.Text.RegularExpressions;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Serving;

/// <summary>
/// <c>run --server</c>, against a server that keeps far fewer rounds than the runs have, and fewer still as agents join.
/// </summary>
public sealed partial class RemoteRunTests(RemoteRunTests.Forgetful forgetful) : IClassFixture<RemoteRunTests.Forgetful>
{
    private const string Token = "secret";

    private ServerProcess Server => forgetful.Server;

    private string[] OnServer => ["--server", Server.Address.AbsoluteUri, "--token", Token];

    [Long]
    [Theory]
    [InlineData("neighbourhood", "exact")]
    [InlineData("join-and-leave", "projected")]
    public Task An_example_gives_the_result_of_a_local_run(string example, string method) =>
        Compare("run", example, "--json", "--method", method);

    [Fact, Long]
    public Task A_crowd_that_joins_and_shortens_the_history_costs_no_round()
    {
        var scenario = JsonNode.Parse(Samples.Town);
        scenario["rounds"] = 120;
        scenario["events"] = new JsonArray([.. Enumerable.Range(0, 100).Select(number =>
            JsonNode.Parse($$"""{"round": 70, "action": "add", "agent": {"id": "flat/{{number}}", "kind": "consumer", "baseLoad": 0.5} }"""))]);

        return Compare("run", Save("crowd.json", scenario.ToJsonString()), "--json");
    }

    [Fact]
    public Task Plans_buses_and_lines_are_those_of_a_local_run() =>
        Compare("run", Save("valley.json", Samples.Valley), "--json", "--plans", "--rounds", "9", "--horizon", "4", "--replan-every", "3");

    [Fact]
    public Task Savings_are_those_of_a_local_run_though_the_history_is_shorter() =>
        Compare("run", "smart-loads", "--json", "--savings", "--rounds", "120");

    [Fact]
    public async Task The_report_takes_its_examples_from_the_servers_plan()
    {
        var run = await TransactiveProgram.Run(["run", Save("evening.json", Samples.Evening), "--horizon", "3", .. OnServer]);

        Assert.Contains("saving its charge for round 2", run.Output);
    }

    [Fact]
    public async Task An_interrupted_run_leaves_no_market()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var run = Process.Start(
            TransactiveProgram.Command(TransactiveProgram.Path, ["run", "smart-loads", "--rounds", "1000000", .. OnServer]));
        var ended = TransactiveProgram.Finish(run);
        await Eventually(async () => (await Server.Http.Get("/api/markets")).Each<int>("nextRound") is [> 0]);

        // The program takes this as it does Ctrl-C, which a test run in the background would be deaf to.
        await run.Signal("TERM");

        Assert.Contains("Stopped after", (await ended).Error);
        Assert.Empty((await Server.Http.Get("/api/markets")).AsArray());
    }

    [Theory]
    [InlineData("", "", "--token")]
    [InlineData("", "guess", "not this server's token")]
    [InlineData("markets/demo", Token, "Give the address")]
    public async Task A_wrong_token_or_address_is_one_plain_line(string path, string token, string named)
    {
        var result = await TransactiveProgram.Run("run", "smart-loads", "--server", Server.Address + path, "--token", token);

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(named, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    [GeneratedRegex("\"milliseconds\":[^,]+")]
    private static partial Regex Timing();

    private string Save(string name, string text)
    {
        var file = Path.Combine(Server.Folder, name);
        File.WriteAllText(file, text);
        return file;
    }

    private async Task Compare(params string[] arguments)
    {
        var local = await TransactiveProgram.Run(arguments);
        var remote = await TransactiveProgram.Run([.. arguments, .. OnServer]);

        Assert.Equal((0, local.Error), (remote.ExitCode, remote.Error));
        Assert.Equal(Timing().Replace(local.Output, ""), Timing().Replace(remote.Output, ""));
        Assert.Empty((await Server.Http.Get("/api/markets")).AsArray());
    }

    public sealed class Forgetful : IAsyncLifetime
    {
        public ServerProcess Server { get; private set; }

        public async ValueTask InitializeAsync() =>
            Server = await ServerProcess.Start(
                new ServerOptions { Token = Token, Arguments = ["--keep-rounds", "40", "--keep-agents", "10"] });

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
