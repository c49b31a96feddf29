using System.Net;
using System.Net.Sockets;

namespace TransactiveOrleans.Host.Tests.Commands;

public sealed class CompareTests : CommandTest
{
    [Fact, Long]
    public async Task Two_files_are_run_and_set_side_by_side()
    {
        var result = await Run("compare", Save("a.json", Village), Save("b.json", Village.Replace("\"max\": 25", "\"max\": 10")));

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Matches(@"Cost +4 +2\r?\n", result.Output);
        Assert.Matches(@"Unserved, kWh +0 +5\r?\n", result.Output);
        Assert.Contains("Changes agent 'diesel': max from 25 to 10.", result.Output);
    }

    [Theory]
    [InlineData("--horizon", "compared as they stand")]
    [InlineData("--horizn", "--horizn")]
    public async Task An_option_that_would_have_no_effect_is_refused(string option, string reason)
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();

        var result = await Run("compare", "a", "b", option, "4", "--server", $"http://{server.LocalEndpoint}");

        Assert.False(server.Pending());
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(reason, result.Error);
    }

    [Fact]
    public async Task Markets_of_two_units_are_refused()
    {
        var result = await Run("compare", Save("a.json", Village), Save("b.m", Feeders));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("'b.m' is in MW", result.Error);
    }
}
