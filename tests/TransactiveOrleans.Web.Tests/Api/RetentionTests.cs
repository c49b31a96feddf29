using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Api;

public sealed class RetentionTests
{
    [Fact]
    public async Task Rounds_that_are_no_longer_kept_are_never_left_out_in_silence()
    {
        const string Market = "/api/markets/town";
        await using var server = await ServerProcess.Start(new ServerOptions { Environment = { ["TRANSACTIVE_KEEP_ROUNDS"] = "5" } });
        await server.Http.Create(Market);
        await server.Http.Post($"{Market}/step?rounds=400");
        var first = (int)(await server.Http.Get(Market))["firstRound"];

        using var stream = await EventStream.Open(server.Http, $"{Market}/stream", ("Last-Event-ID", "2"));
        var gap = (await stream.Next()).Value;

        Assert.InRange(first, 4, 395);
        Assert.Equal(("gap", $$"""{"from":3,"until":{{first}}}"""), (gap.EventType, gap.Data));
        Assert.Equal([first, first + 1], await stream.Rounds(2));
        Assert.Contains($"round {first}", await server.Http.GetAsync($"{Market}/rounds.csv?from=0").Refused(BadRequest));
        await server.Http.GetAsync($"{Market}/rounds/0").Refused(NotFound);
        Assert.Equal(4_000, (await server.Http.Get($"{Market}/settlement"))["plant"].Number("energy"), 1e-5);
    }
}
