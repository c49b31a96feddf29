using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using TransactiveOrleans.Cluster.Tests.Rig;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Host.Clustering;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Cluster.Tests;

/// <summary>
/// Reading options opens no socket, so the address beyond loopback here, one set aside for documentation, is never used.
/// </summary>
public sealed class ClusterFlagsTests(PostgresServer postgres)
{
    [Theory]
    [InlineData("--postgres Host=db --advertise 192.0.2.1", "--no-silo-tls on a network that you trust")]
    [InlineData("--advertise 192.0.2.1 --no-silo-tls", "SQLite stays on loopback")]
    [InlineData("--postgres Host=db --advertise 0.0.0.0 --no-silo-tls", "not an address at which others can reach")]
    [InlineData("--postgres Host=db --advertise 127.0.0.1:11111", "with no port")]
    [InlineData("--frontend", "Give --postgres")]
    [InlineData("--silo-port 70000", "from 1 to 65535")]
    [InlineData("--silo-port 5000 --gateway-port 5000", "must differ")]
    [InlineData("--silo-tls absent --no-silo-tls", "contradicts")]
    [InlineData("--silo-tls absent", "tls.crt is missing")]
    [InlineData("--postgres ", "its value is empty")]
    public void Options_that_can_not_work_are_refused_with_the_fix(string line, string fix) =>
        Assert.Contains(fix, Refusal(line.Split(' ')));

    [Fact]
    public void Beyond_loopback_either_choice_about_TLS_will_do()
    {
        using var authority = new Authority();
        string[] beyond = ["--postgres", "Host=db", "--advertise", "192.0.2.1"];

        Assert.Equal(IPAddress.Parse("192.0.2.1"), Read([.. beyond, "--no-silo-tls"]).Address);
        Assert.NotNull(Read([.. beyond, "--silo-tls", authority.Issue()]).Tls);
    }

    [Fact]
    public void A_certificate_that_the_others_would_refuse_is_refused_at_the_start()
    {
        using var authority = new Authority();
        using var other = new Authority();

        Assert.Contains("expired", Refusal("--silo-tls", authority.Issue(daysLeft: -1)));
        Assert.Contains("serverAuth and clientAuth", Refusal("--silo-tls", authority.Issue(uses: [Authority.ServerUse])));
        Assert.Contains("not signed by an authority in ca.crt", Refusal("--silo-tls", WithAnothers("ca.crt")));
        Assert.Contains("fits the certificate", Refusal("--silo-tls", WithAnothers("tls.key")));

        string WithAnothers(string file)
        {
            var folder = authority.Issue();
            File.Copy(Path.Combine(other.Issue(), file), Path.Combine(folder, file), overwrite: true);
            return folder;
        }
    }

    [Fact]
    public void A_certificate_from_an_intermediate_authority_is_taken_if_its_chain_reaches_one_in_the_folder()
    {
        using var root = new Authority();
        using var intermediate = new Authority(root);
        using var sibling = new Authority(root);
        using var impostor = new Authority(root, intermediate.Name);

        Assert.NotNull(Read("--silo-tls", intermediate.Issue()).Tls);
        Assert.NotNull(Read("--silo-tls", intermediate.Issue(trusted: intermediate)).Tls);
        Assert.NotNull(Read("--silo-tls", intermediate.Issue(trusted: intermediate, withIntermediates: false)).Tls);
        Assert.Contains(
            "add its certificate to the end of tls.crt", Refusal("--silo-tls", intermediate.Issue(withIntermediates: false)));
        Assert.Contains("expired", Refusal("--silo-tls", intermediate.Issue(daysLeft: -1, trusted: intermediate)));
        Assert.Contains("not signed", Refusal("--silo-tls", sibling.Issue(trusted: intermediate)));
        Assert.Contains("not signed", Refusal("--silo-tls", impostor.Issue(trusted: intermediate)));
        Assert.Contains("not signed", Refusal("--silo-tls", impostor.Issue(trusted: intermediate, withIntermediates: false)));
    }

    [Fact]
    public void Silos_that_start_at_once_are_never_given_the_same_port()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Ports are reserved on Linux alone.");

        // Enough that free ports, drawn at random, would meet.
        var chosen = Enumerable.Range(0, 300).Select(_ => SiloEndpoints.Choose(new ClusterSettings { Postgres = "Host=db" })).ToList();
        chosen.ForEach(endpoints => endpoints.Dispose());

        Assert.Distinct(chosen.SelectMany(endpoints => new[] { endpoints.Silo, endpoints.Gateway }));
    }

    [Fact]
    public void A_port_in_use_is_named_and_a_silo_on_SQLite_opens_no_gateway_unasked()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        var refusal = Assert.Throws<InvalidInputException>(() =>
            SiloEndpoints.Choose(Read("--gateway-port", $"{((IPEndPoint)taken.LocalEndpoint).Port}")));

        Assert.StartsWith("--gateway-port: port", refusal.Message);
        using var alone = SiloEndpoints.Choose(Read());
        Assert.Null(alone.Gateway);
    }

    [Theory]
    [InlineData("Password=wrong-tests-own-secret", 1, "refused the user name or password")]
    [InlineData("Database=absent", 1, "does not exist")]
    [InlineData("Pasword=tests-own-secret", 2, "can't be read")]
    public async Task Serve_says_in_one_line_with_no_secret_why_it_can_not_use_a_database(string change, int exitCode, string reason)
    {
        var result = await TransactiveProgram.Run(
            "serve", "--urls", "http://127.0.0.1:0", "--postgres", $"{await postgres.NewDatabase()};{change}");

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(reason, Assert.Single(result.Error.Trim().Split('\n')));
        Assert.DoesNotContain(PostgresServer.Password, result.Output + result.Error);
    }

    private static string Refusal(params string[] arguments) => Assert.Throws<InvalidInputException>(() => Read(arguments)).Message;

    private static ClusterSettings Read(params string[] arguments)
    {
        var flags = new ClusterFlags();
        var command = new Command("serve");
        Array.ForEach(flags.Options, command.Options.Add);
        return flags.Read(command.Parse(arguments));
    }
}
