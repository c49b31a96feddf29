using System.Net;
using System.Net.WebSockets;

namespace TransactiveOrleans.Web.Tests.Access;

public sealed class SiteTests(SharedServer shared) : SharedServerTest(shared)
{
    [Theory]
    [InlineData("localhost:5080", OK)]
    [InlineData("LOCALHOST", OK)]
    [InlineData("[::1]:5080", OK)]
    [InlineData("rebound.example", BadRequest)]
    [InlineData("localhost.example", BadRequest)]
    [InlineData("127.0.0.1.example:5080", BadRequest)]
    public async Task With_no_token_only_loopback_names_are_served(string host, HttpStatusCode status)
    {
        foreach (var path in new[] { "/", "/api/markets", "/metrics", "/dashboard/" })
        {
            await Http.Send(HttpMethod.Get, path, ("Host", host)).Text(status);
        }
    }

    [Theory]
    [InlineData("Origin", "https://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task Another_site_can_neither_step_nor_read_a_market(string header, string value)
    {
        await Http.Create(Market);

        await Http.Send(HttpMethod.Post, $"{Market}/step", (header, value)).Refused(Forbidden);
        await Http.Send(HttpMethod.Get, Market, (header, value)).Refused(Forbidden);

        Assert.Equal(0, (int)(await Http.Get(Market))["nextRound"]);
    }

    [Fact]
    public async Task Our_own_pages_and_links_from_elsewhere_are_served()
    {
        await Http.Create(Market);

        await Http.Send(HttpMethod.Post, $"{Market}/step", ("Origin", $"http://{Server.Address.Authority}"), ("Sec-Fetch-Site", "same-origin")).Text(OK);
        await Http.Send(HttpMethod.Post, $"{Market}/step", ("Origin", "https://localhost"), ("Host", "localhost:443")).Text(OK);
        await Http.Send(HttpMethod.Get, "/", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document")).Text(OK);
    }

    [Fact]
    public async Task The_circuit_opens_only_from_our_own_pages()
    {
        using var own = await Circuit.Open(Server, ("Origin", $"http://{Server.Address.Authority}"));
        using var foreign = await Circuit.Open(Server, ("Origin", "https://other.example"));

        Assert.Equal(WebSocketState.Open, own.State);
        Assert.Equal(Forbidden, foreign.HttpStatusCode);
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/dashboard/")]
    [InlineData("/api/markets/none")]
    public async Task Pages_and_errors_alike_may_not_be_framed_sniffed_or_stored(string path)
    {
        using var response = await Http.GetAsync(path);

        Assert.Contains("frame-ancestors 'none'", Assert.Single(response.Headers.GetValues("Content-Security-Policy")));
        Assert.Equal(["nosniff"], response.Headers.GetValues("X-Content-Type-Options"));
        Assert.False(response.Headers.Contains("Access-Control-Allow-Origin"));
        Assert.True(response.Headers.CacheControl is { NoStore: true } or { NoCache: true });
    }
}
