namespace TransactiveOrleans.Web.Tests.Api;

public sealed class GridRouteTests(SharedServer shared) : SharedServerTest(shared)
{
    private const double Tolerance = 1e-5;

    private string Cable => $"{Market}/lines/cable%2F1";

    [Fact]
    public async Task A_full_line_parts_the_prices_and_its_earnings_balance_the_accounts()
    {
        var state = await Http.Create(Market, Samples.Valley);
        Assert.Null((await Http.Get(Cable))["lastRound"]);
        var summary = await Http.Post($"{Market}/step");

        var round = await Http.Get($"{Market}/rounds/0");
        var buses = await Http.Get($"{Market}/buses");
        var line = Assert.Single((await Http.Get($"{Market}/lines")).AsArray());
        var payments = (await Http.Get($"{Market}/settlement")).AsObject().Sum(account => account.Value.Number("payment"));

        Assert.Equal((true, 2, 1), ((bool)state["hasLines"], (int)state["busCount"], (int)state["lineCount"]));
        Assert.Equal((null, null, "cable/1"), (summary["buses"], summary["lines"], (string)summary["grid"]["binding"][0]["id"]));
        Assert.Equal(0.1, round["buses"]["dam"].Number("price"), Tolerance);
        Assert.Equal(0.2, round["lines"]["cable/1"].Number("shadowPrice"), Tolerance);
        Assert.Equal(["dam", "town"], buses.Each<string>("id"));
        Assert.Equal([1, 2], buses.Each<int>("agentCount"));
        Assert.Equal(0.3, buses[1]["lastRound"].Number("price"), Tolerance);
        Assert.Equal(6, line["lastRound"].Number("flow"), Tolerance);
        Assert.Equal(1.2, (await Http.Get($"{Market}/totals")).Number("congestion"), Tolerance);
        Assert.Equal(-1.2, payments, Tolerance);
    }

    [Fact]
    public async Task A_line_is_changed_tripped_added_and_removed_between_rounds()
    {
        await Http.Create(Market, Samples.Valley);

        await Http.PatchAsync(Cable, Body("""{"limit": null}""")).Text(NoContent);
        await Http.Post($"{Market}/step");
        var unlimited = (await Http.Get(Cable)).ToJsonString();
        await Http.PatchAsync(Cable, Body("""{"tripped": true}""")).Text(NoContent);
        await Http.Post($"{Market}/step");
        await Http.PutAsync(Cable, Body(unlimited)).Json(OK);
        var added = Http.PutAsync($"{Market}/lines/second", Body("""{"from": "town", "to": "dam", "reactance": 0.4}"""));
        await added.Json(Created);
        await Http.Post($"{Market}/step");
        await Http.DeleteAsync(Cable).Text(NoContent);
        await Http.Post($"{Market}/step");

        Assert.Equal($"{Market}/lines/second", (await added).Headers.Location.OriginalString);
        Assert.Equal([10, 0, 8], Series(await Http.Get($"{Cable}/flows"), "line", "flow"));
        Assert.Equal([-2, -10], Series(await Http.Get($"{Market}/lines/second/flows"), "line", "flow"));
        Assert.Equal([0.3, 0.1], Series(await Http.Get($"{Market}/buses/town/prices?from=1&until=3"), "bus", "price"));
        await Http.GetAsync(Cable).Refused(NotFound);
    }

    [Fact]
    public async Task An_agent_moves_to_another_bus_and_is_listed_there()
    {
        await Http.Create(Market, Samples.Valley);

        await Http.PatchAsync($"{Market}/agents/homes", Body("""{"bus": "dam"}""")).Text(NoContent);
        await Http.Post($"{Market}/step");

        var atDam = (await Http.Get($"{Market}/agents?bus=dam"))["agents"];
        Assert.Equal(["homes", "hydro"], atDam.Each<string>("id"));
        Assert.Equal(["dam", "dam"], atDam.Each<string>("bus"));
        Assert.Equal(0.1, atDam[0]["setPoint"].Number("price"), Tolerance);
    }

    [Theory]
    [InlineData("PUT", "lines/x", """{"from": "dam"}""", 400, "Line 'x': to is missing")]
    [InlineData("PUT", "lines/x", """{"from": "dam", "to": "dam"}""", 400, "Line 'x'")]
    [InlineData("PUT", "lines/x", """{"id": "y", "from": "dam", "to": "town"}""", 400, "make the two the same")]
    [InlineData("PUT", "lines/x", "[]", 400, "give an object")]
    [InlineData("PATCH", "lines/cable%2F1", "{}", 400, "give the fields to change")]
    [InlineData("PATCH", "lines/cable%2F1", """{"limt": 1}""", 400, "did you mean 'limit'?")]
    [InlineData("PATCH", "lines/cable%2F1", """{"limit": {"profile": "ghost"}}""", 400, "ghost")]
    [InlineData("PATCH", "agents/homes", """{"bus": null}""", 400, "bus")]
    [InlineData("PATCH", "lines/ghost", """{"limit": 1}""", 404, "ghost")]
    [InlineData("DELETE", "lines/ghost", "", 404, "ghost")]
    [InlineData("GET", "lines/ghost/flows", "", 404, "no line 'ghost'")]
    [InlineData("GET", "buses/ghost/prices", "", 404, "no bus 'ghost'")]
    [InlineData("GET", "plan", "", 404, "no plan yet")]
    public async Task A_refusal_names_its_cause_and_changes_nothing(string method, string path, string body, int status, string named)
    {
        await Http.Create(Market, Samples.Valley);
        var before = await Http.GetStringAsync($"{Market}/scenario");
        using var request = new HttpRequestMessage(new HttpMethod(method), $"{Market}/{path}") { Content = Body(body) };

        Assert.Contains(named, await Http.SendAsync(request).Refused((System.Net.HttpStatusCode)status));
        Assert.Equal(before, await Http.GetStringAsync($"{Market}/scenario"));
    }

    [Fact]
    public async Task A_market_without_lines_lists_none_and_takes_none()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step");

        Assert.Empty((await Http.Get($"{Market}/lines")).AsArray());
        Assert.Empty((await Http.Get($"{Market}/buses")).AsArray());
        Assert.Single(await Rows("lines.csv"));
        Assert.Null((await Http.Get($"{Market}/totals"))["congestion"]);
        Assert.Contains("lines", await Http.PutAsync(Cable, Body("""{"from": "a", "to": "b"}""")).Refused(BadRequest));
    }

    [Fact]
    public async Task Buses_lines_and_congestion_are_downloaded_as_tables()
    {
        await Http.Create(Market, Samples.Valley);
        await Http.Post($"{Market}/step?rounds=3");

        Assert.Equal(["round,time,id", "1,,dam", "1,,town", "2,,dam", "2,,town"], await Rows("buses.csv?from=1"));
        Assert.Equal(["round,time,id", "0,,cable/1"], await Rows("lines.csv?until=1"));
        Assert.Equal("(congestion),congestion,0", (await Rows("accounts.csv"))[^1]);
    }

    private static List<double> Series(JsonNode history, string key, string figure) =>
        [.. history.AsArray().Select(entry => Math.Round(entry[key].Number(figure), 4) + 0)];

    /// <summary>The first three cells of each row.</summary>
    private async Task<string[]> Rows(string file) =>
        [
            .. (await Http.GetStringAsync($"{Market}/{file}"))
                .TrimEnd()
                .Split("\r\n")
                .Select(row => string.Join(',', row.Split(',')[..3])),
        ];
}
