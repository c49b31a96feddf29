using System.Net.WebSockets;
using System.Text.RegularExpressions;
using TransactiveOrleans.Testing;
using TransactiveOrleans.Web.Access;
using TransactiveOrleans.Web.Api;
using TransactiveOrleans.Web.Tests.Api;

namespace TransactiveOrleans.Web.Tests.Access;

public sealed partial class TokenTests(TokenTests.Guarded guarded) : IClassFixture<TokenTests.Guarded>
{
    private const string Token = "correct horse+battery/staple=";

    private HttpClient Stranger => guarded.Stranger;

    [Fact]
    public async Task Every_route_of_the_api_needs_the_token()
    {
        foreach (var route in HttpApi.Routes)
        {
            await Stranger.Send(new HttpMethod(route.Method), route.Path.Replace("{", "").Replace("}", "")).Refused(Unauthorized);
        }
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/metrics")]
    [InlineData("/dashboard/")]
    [InlineData("/dashboard/DashboardCounters")]
    [InlineData("/openapi/v1.json")]
    [InlineData("/API/Markets")]
    public async Task The_console_metrics_and_dashboard_need_the_token_or_a_session(string path)
    {
        var refused = Stranger.GetAsync(path);

        Assert.Equal("Bearer", Assert.Single((await refused).Headers.WwwAuthenticate).Scheme);
        await refused.Refused(Unauthorized);
        await guarded.Server.Http.GetAsync(path).Text(OK);
        await Stranger.Send(HttpMethod.Get, path, await Session(Stranger)).Text(OK);
    }

    [Fact]
    public async Task The_circuit_needs_a_session()
    {
        using var stranger = await Circuit.Open(guarded.Server);
        using var signedIn = await Circuit.Open(guarded.Server, await Session(Stranger));

        Assert.Equal(Unauthorized, stranger.HttpStatusCode);
        Assert.Equal(WebSocketState.Open, signedIn.State);
        await Stranger.PostAsync("/_blazor/negotiate", null).Refused(Unauthorized);
    }

    [Fact]
    public async Task The_probes_and_the_sign_in_page_with_its_assets_are_open_under_any_host_name()
    {
        var page = await Stranger.GetAsync("/sign-in").Text();
        string[] assets = [.. Asset().Matches(page).Select(match => match.Groups[1].Value)];

        Assert.NotEmpty(assets);
        foreach (var path in assets.Append("/healthz").Append("/readyz"))
        {
            Assert.NotEmpty(await Stranger.Send(HttpMethod.Get, path, ("Host", "grid.example")).Text());
        }
    }

    [Fact]
    public async Task A_browser_is_sent_to_sign_in_and_then_back()
    {
        using var asked = await Stranger.Send(HttpMethod.Get, "/markets/a%20b?tab=log", ("Accept", "text/html"));
        using var wrong = await SignIn(Stranger, "guess", "/markets/a%20b?tab=log");
        using var right = await SignIn(Stranger, Token, "/markets/a%20b?tab=log");

        Assert.Equal("/sign-in?returnUrl=%2Fmarkets%2Fa%2520b%3Ftab%3Dlog", asked.Headers.Location.OriginalString);
        Assert.StartsWith("/sign-in?error=wrong&returnUrl=%2Fmarkets", wrong.Headers.Location.OriginalString);
        Assert.False(wrong.Headers.Contains("Set-Cookie"));
        Assert.Equal("/markets/a%20b?tab=log", right.Headers.Location.OriginalString);
        Assert.EndsWith("samesite=lax; httponly", Assert.Single(right.Headers.GetValues("Set-Cookie")));
    }

    [Theory]
    [InlineData("https://other.example/")]
    [InlineData("//other.example")]
    [InlineData("/\\other.example")]
    [InlineData("/\t/other.example")]
    [InlineData("javascript:alert(1)")]
    [InlineData("/a\r\nSet-Cookie: a=b")]
    public async Task Signing_in_never_leads_to_another_site(string returnUrl)
    {
        using var response = await SignIn(Stranger, Token, returnUrl);

        Assert.Equal("/", response.Headers.Location.OriginalString);
    }

    [Theory]
    [InlineData("broken", "multipart/form-data; boundary=x")]
    [InlineData("broken", "multipart/form-data")]
    [InlineData("token=%00", "application/x-www-form-urlencoded")]
    public Task A_broken_form_is_the_sender_s_fault(string body, string mediaType) =>
        Stranger.PostAsync("/sign-in", Body(body, mediaType)).Refused(BadRequest);

    [Fact]
    public async Task A_session_does_not_let_another_site_in()
    {
        var session = await Session(Stranger);

        await Stranger.Send(HttpMethod.Put, "/api/markets/planted?generate=2", session, ("Origin", "https://other.example"))
            .Refused(Forbidden);
    }

    [Fact]
    public async Task Signing_out_drops_the_cookie_and_cuts_what_that_session_has_open()
    {
        await guarded.Server.Http.Create("/api/markets/watched");
        var session = await Session(Stranger);
        using var own = await EventStream.Open(Stranger, "/api/markets/watched/stream", session);
        using var other = await EventStream.Open(Stranger, "/api/markets/watched/stream", await Session(Stranger));

        using var response = await Stranger.Send(HttpMethod.Post, "/sign-out", session);
        await guarded.Server.Http.Post("/api/markets/watched/step");

        Assert.StartsWith("transactive-session=; expires=Thu, 01 Jan 1970", Assert.Single(response.Headers.GetValues("Set-Cookie")));
        await Assert.ThrowsAnyAsync<IOException>(own.Next);
        Assert.Equal(0, Assert.Single(await other.Rounds(1)));
    }

    [Fact]
    public async Task A_session_holds_on_another_node_and_outlasts_a_run_of_wrong_tokens()
    {
        await using var other = await ServerProcess.Start(new ServerOptions { Environment = { ["TRANSACTIVE_TOKEN"] = $"{Token}\n" } });
        using var guesser = other.NewClient("guess");
        var session = await Session(Stranger);

        for (var guess = 0; guess < TokenAttempts.FreeFailures; guess++)
        {
            await guesser.GetAsync("/api/markets").Refused(Unauthorized);
        }

        await Eventually(async () =>
            await guesser.GetAsync("/api/markets") is { StatusCode: TooManyRequests, Headers.RetryAfter: not null });
        await Eventually(async () => (await SignIn(other.Http, "guess", "/")).Headers.Location.OriginalString == "/sign-in?error=slow");
        await other.Http.Send(HttpMethod.Get, "/", session).Text(OK);
        Assert.DoesNotContain(Token, other.Log);
        Assert.Equal([other.DataFolder], Directory.GetFileSystemEntries(other.Folder));
    }

    private static Task<HttpResponseMessage> SignIn(HttpClient http, string token, string returnUrl) =>
        http.PostAsync("/sign-in", new FormUrlEncodedContent([new("token", token), new("returnUrl", returnUrl)]));

    private static async Task<(string Name, string Value)> Session(HttpClient http)
    {
        using var response = await SignIn(http, Token, "/");
        return ("Cookie", response.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
    }

    [GeneratedRegex("""<(?:script|link)\s[^>]*(?:src|href)="(?!data:)([^"]+)""")]
    private static partial Regex Asset();

    public sealed class Guarded : IAsyncLifetime
    {
        public ServerProcess Server { get; private set; }

        public HttpClient Stranger { get; private set; }

        public async ValueTask InitializeAsync()
        {
            Server = await ServerProcess.Start(new ServerOptions { Token = Token });
            Stranger = Server.NewClient();
        }

        public ValueTask DisposeAsync()
        {
            Stranger.Dispose();
            return Server.DisposeAsync();
        }
    }
}
