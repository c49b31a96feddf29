using System.Net.ServerSentEvents;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Api;

/// <summary>An open stream of server-sent events.</summary>
internal sealed class EventStream(HttpResponseMessage response, IAsyncEnumerator<SseItem<string>> events) : IDisposable
{
    public static async Task<EventStream> Open(HttpClient http, string url, params (string Name, string Value)[] headers)
    {
        var response = await http.Send(HttpMethod.Get, url, headers);
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        return new EventStream(
            response, SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync().GetAsyncEnumerator());
    }

    /// <summary>The next event, or null once the stream has ended cleanly.</summary>
    public async Task<SseItem<string>?> Next() =>
        await events.MoveNextAsync().AsTask().WaitAsync(TransactiveProgram.Patience) ? events.Current : null;

    /// <summary>The rounds of the next events, each checked against its event's id.</summary>
    public async Task<int[]> Rounds(int count)
    {
        var rounds = new int[count];
        for (var i = 0; i < count; i++)
        {
            var item = (await Next()).Value;
            rounds[i] = (int)JsonNode.Parse(item.Data)["round"];
            Assert.Equal(("message", $"{rounds[i]}"), (item.EventType, item.EventId));
        }

        return rounds;
    }

    public void Dispose() => response.Dispose();
}
