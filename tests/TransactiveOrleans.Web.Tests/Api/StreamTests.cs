using System.Globalization;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Api;

public sealed class StreamTests(SharedServer shared) : SharedServerTest(shared)
{
    [Fact]
    public async Task Every_new_round_comes_once_however_fast_the_market_and_however_late_the_reader()
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step?rounds=2");
        using var prompt = await EventStream.Open(Http, $"{Market}/stream");
        using var late = await EventStream.Open(Http, $"{Market}/stream");

        var reading = prompt.Rounds(1_200);
        await Http.Post($"{Market}/step?rounds=1200");

        Assert.Equal(Enumerable.Range(2, 1_200), await reading);
        Assert.Equal(Enumerable.Range(2, 1_200), await late.Rounds(1_200));
    }

    [Theory]
    [InlineData("", "1", new[] { 2, 3, 4 })]
    [InlineData("?from=0", "2", new[] { 3, 4 })]
    [InlineData("?from=1", "", new[] { 1, 2, 3, 4 })]
    [InlineData("", "99999999999", new[] { 4 })]
    public async Task It_resumes_after_the_last_id_and_goes_on_live(string query, string lastId, int[] rounds)
    {
        await Http.Create(Market);
        await Http.Post($"{Market}/step?rounds=4");

        using var stream = await EventStream.Open(Http, $"{Market}/stream{query}", ("Last-Event-ID", lastId));
        await Http.Post($"{Market}/step");

        Assert.Equal(rounds, await stream.Rounds(rounds.Length));
    }

    [Theory]
    [InlineData(0, "", "-1")]
    [InlineData(3, "", "2")]
    [InlineData(3, "?from=1", "0")]
    public async Task A_reader_that_is_cut_off_before_its_first_round_misses_none(int cleared, string query, string id)
    {
        await Http.Create(Market);
        await (cleared > 0 ? Http.Post($"{Market}/step?rounds={cleared}") : Task.CompletedTask);
        List<string> opening = [];
        using (var lines = new StreamReader(await Http.GetStreamAsync($"{Market}/stream{query}")))
        {
            while (await lines.ReadLineAsync() is { Length: > 0 } line)
            {
                opening.Add(line);
            }
        }

        await Http.Post($"{Market}/step?rounds=2");

        Assert.Contains($"id: {id}", opening);
        using var resumed = await EventStream.Open(Http, $"{Market}/stream", ("Last-Event-ID", id));
        Assert.Equal(int.Parse(id, CultureInfo.InvariantCulture) + 1, (await resumed.Rounds(1))[0]);
    }

    [Long]
    [Fact]
    public async Task When_the_database_goes_back_it_says_so_and_sends_the_lost_rounds_anew()
    {
        await using var postgres = new PostgresServer();
        await using var server =
            await ServerProcess.Start(new ServerOptions { Arguments = ["--postgres", await postgres.NewDatabase()] });
        await server.Http.Create(Market);
        await server.Http.Post($"{Market}/step?rounds=2");
        await postgres.TakeBaseBackup();
        using var stream = await EventStream.Open(server.Http, $"{Market}/stream");
        await server.Http.Post($"{Market}/step?rounds=3");
        Assert.Equal(Enumerable.Range(2, 3), await stream.Rounds(3));

        await postgres.FailOver();

        var lost = (await stream.Next()).Value;
        var data = JsonNode.Parse(lost.Data);
        Assert.Equal(("lost", "1", 2, 5), (lost.EventType, lost.EventId, (int)data["from"], (int)data["until"]));
        await server.Http.Post($"{Market}/step?rounds=2");
        Assert.Equal(Enumerable.Range(2, 2), await stream.Rounds(2));
    }

    [Fact]
    public async Task An_id_that_is_no_round_is_refused()
    {
        await Http.Create(Market);

        Assert.Contains(
            "Last-Event-ID", await Http.Send(HttpMethod.Get, $"{Market}/stream", ("Last-Event-ID", "soon")).Refused(BadRequest));
    }

    [Fact]
    public async Task It_ends_when_the_market_is_deleted_even_if_another_takes_its_name()
    {
        await Http.Create(Market);
        using var stream = await EventStream.Open(Http, $"{Market}/stream");

        await Http.DeleteAsync(Market).Text(NoContent);
        await Http.Create(Market);
        await Http.Post($"{Market}/step");

        Assert.Equal("deleted", (await stream.Next())?.EventType);
        Assert.Null(await stream.Next());
    }

    [Long]
    [Fact]
    public async Task A_quiet_stream_has_a_heartbeat_and_still_delivers()
    {
        await Http.Create(Market);
        using var lines = new StreamReader(await Http.GetStreamAsync($"{Market}/stream"));
        using var patience = new CancellationTokenSource(TransactiveProgram.Patience);

        await Eventually(async () => await lines.ReadLineAsync(patience.Token) == ": waiting");
        await Http.Post($"{Market}/step");

        await Eventually(async () => await lines.ReadLineAsync(patience.Token) == "id: 0");
    }
}
