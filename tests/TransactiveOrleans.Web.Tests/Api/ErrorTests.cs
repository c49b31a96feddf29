using System.Net;

namespace TransactiveOrleans.Web.Tests.Api;

public sealed class ErrorTests(SharedServer shared) : SharedServerTest(shared)
{
    [Theory]
    [InlineData("GET", "x", NotFound, "no market")]
    [InlineData("POST", "x/step", NotFound, "no market")]
    [InlineData("GET", "x/stream", NotFound, "no market")]
    [InlineData("GET", "x/rounds.csv", NotFound, "no market")]
    [InlineData("GET", "%20x", NotFound, "no market")]
    [InlineData("GET", "/nothing", NotFound, "openapi")]
    [InlineData("GET", "/agents/nobody", NotFound, "nobody")]
    [InlineData("DELETE", "/agents/nobody", NotFound, "nobody")]
    [InlineData("PUT", "/links/home/nobody", NotFound, "nobody")]
    [InlineData("GET", "/rounds/7", NotFound, "7")]
    [InlineData("GET", "/rounds/last", NotFound, "last")]
    [InlineData("GET", "/step", MethodNotAllowed, "POST")]
    [InlineData("POST", "", MethodNotAllowed, "PUT")]
    [InlineData("PATCH", "", BadRequest, "empty")]
    [InlineData("PUT", "", BadRequest, "exactly one")]
    [InlineData("PUT", "?example=smart-loads", Conflict, "There is a market")]
    [InlineData("PUT", "?example=smart-loads&generate=5", BadRequest, "exactly one")]
    [InlineData("PUT", "?generate=1000001", BadRequest, "1000000")]
    [InlineData("PUT", "%20x?generate=5", BadRequest, "letters, digits")]
    [InlineData("PUT", "/links/home/home", BadRequest, "itself")]
    [InlineData("POST", "/step?rounds=0", BadRequest, "from 1 to 10000")]
    [InlineData("POST", "/step?rounds=10001", BadRequest, "from 1 to 10000")]
    [InlineData("POST", "/step?rounds=1.5", BadRequest, "whole number")]
    [InlineData("POST", "/step?rounds=1&rounds=2", BadRequest, "more than once")]
    [InlineData("POST", "/step?round=2", BadRequest, "takes rounds")]
    [InlineData("POST", "/start?intervalMs=-1", BadRequest, "intervalMs")]
    [InlineData("POST", "/start?intervalMs=NaN", BadRequest, "intervalMs")]
    [InlineData("GET", "/settlement?from=3&until=1", BadRequest, "before")]
    public async Task A_refusal_is_problem_details_that_name_the_cause(string method, string path, HttpStatusCode status, string cause)
    {
        await Http.Create(Market);

        var detail = await Http.Send(new HttpMethod(method), Market + path, ("Accept", "text/html")).Refused(status);

        Assert.Contains(cause, detail);
        Assert.Equal(0, (int)(await Http.Get(Market))["nextRound"]);
    }

    [Fact]
    public async Task Every_problem_of_a_scenario_is_listed_with_its_place_and_field()
    {
        const string Faulty = """{"agents": [{"id": "diesel", "kind": "generator", "min": 40, "max": 10}, {"id": "home", "kind": "consumer", "baseLaod": 1}]}""";

        var refusal = await Http.PutAsync(Market, Body(Faulty)).Json(BadRequest);

        Assert.Equal(2, (int)refusal["problemCount"]);
        Assert.Contains(refusal["problems"].AsArray(), problem =>
            (string)problem["place"] == "Generator 'diesel'" && (string)problem["field"] == "min");
        Assert.Contains("baseLoad", (string)refusal["detail"]);
        await Http.GetAsync(Market).Refused(NotFound);
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("[]")]
    [InlineData("""{"kind": "consumer",""")]
    [InlineData("""{"kind": "consumer", "id": "other"}""")]
    [InlineData("""{"kind": "consumer", "max": 1e999}""")]
    [InlineData("""{"kind": "consumer", "baseLoad": {"profile": "none"}}""")]
    [InlineData("""{"kind": "consumer", "links": [null]}""")]
    [InlineData("""{"kind": "consumer\ud800"}""")]
    public async Task A_faulty_agent_is_refused_and_changes_nothing(string body)
    {
        await Http.Create(Market);

        await Http.PutAsync($"{Market}/agents/home", Body(body)).Refused(BadRequest);

        Assert.Equal(4, (await Http.Get($"{Market}/agents/home")).Number("baseLoad"));
    }

    [Theory]
    [InlineData("", "application/xml")]
    [InlineData("/agents/home", "text/csv")]
    [InlineData("/profiles", "image/png")]
    public async Task A_content_type_that_the_route_does_not_take_is_named(string path, string mediaType) =>
        Assert.Contains(mediaType, await Http.PutAsync(Market + path, Body("{}", mediaType)).Refused(UnsupportedMediaType));

    [Theory]
    [InlineData("", 256, false)]
    [InlineData("/agents/home", 16, false)]
    [InlineData("/agents/home", 16, true)]
    public async Task A_body_beyond_its_limit_is_refused(string path, int megabytes, bool chunked)
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, Market + path)
        {
            Content = Body(new byte[(megabytes << 20) + 1], "application/json"),
        };
        request.Headers.ExpectContinue = true;
        request.Headers.TransferEncodingChunked = chunked;
        using var http =
            new HttpClient(new SocketsHttpHandler { Expect100ContinueTimeout = Timeout.InfiniteTimeSpan, UseProxy = false })
            {
                BaseAddress = Server.Address,
            };

        Assert.Contains($"{megabytes} MB", await http.SendAsync(request).Refused(RequestEntityTooLarge));
    }
}
