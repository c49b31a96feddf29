namespace TransactiveOrleans.Web.Tests.Api;

public sealed class DownloadTests(SharedServer shared) : SharedServerTest(shared)
{
    [Theory]
    [InlineData("rounds.csv", "", "round,", 2_100)]
    [InlineData("rounds.csv", "?from=10&until=15", "round,", 5)]
    [InlineData("set-points.csv", "?from=2090&until=9999", "round,", 30)]
    [InlineData("set-points.csv", "?from=5000", "round,", 0)]
    [InlineData("accounts.csv", "", "id,", 5)]
    [InlineData("totals.csv", "?from=1&until=2", "name,", 1)]
    public async Task A_table_is_a_named_file_with_a_row_for_all_that_was_asked(string file, string query, string header, int rows)
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step?rounds=2100");

        var sent = Http.GetAsync($"{Market}/{file}{query}");
        var headers = (await sent).Content.Headers;
        var lines = (await sent.Text()).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(("text/csv", $"{Name}-{file}"), (headers.ContentType.MediaType, headers.ContentDisposition.FileName));
        Assert.StartsWith(header, lines[0]);
        Assert.Equal(rows, lines.Skip(1).Distinct().Count());
        Assert.Equal(rows + 1, lines.Length);
    }

    [Fact]
    public async Task The_template_makes_a_market_as_it_is()
    {
        var template = await Http.GetByteArrayAsync("/api/templates/agents.csv");

        await Http.PutAsync(Market, Body(template, "text/csv")).Json(Created);

        Assert.Equal("balanced", (string)(await Http.Post($"{Market}/step"))["status"]);
    }
}
