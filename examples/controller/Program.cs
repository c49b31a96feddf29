// A water heater that runs when power is cheaper than usual. It uses the HTTP API and nothing else of this project.
//
//     dotnet run --project examples/controller -- http://localhost:5080/api/markets/demo "Elm Street"
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

const double HeatingLoad = 3;
const double IdleLoad = 0.1;

if (args is not [var market, ..] || args.Length > 2 || !Uri.IsWellFormedUriString(market, UriKind.Absolute))
{
    Console.Error.WriteLine("Give a market's address, such as http://localhost:5080/api/markets/demo, and a bus if it has lines.");
    return 2;
}

var bus = args.ElementAtOrDefault(1);
using var http = new HttpClient { BaseAddress = new Uri(market.TrimEnd('/') + "/") };
if (Environment.GetEnvironmentVariable("TRANSACTIVE_TOKEN") is { Length: > 0 } token)
{
    http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
}

string? lastRound = null;
double? usualPrice = null;
while (true)
{
    try
    {
        await Follow();
    }
    catch (HttpRequestException error) when (error.StatusCode is >= HttpStatusCode.BadRequest and < HttpStatusCode.InternalServerError)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
    catch (Exception error) when (error is HttpRequestException or IOException or TaskCanceledException)
    {
        Console.Error.WriteLine("The server is away. Trying again.");
    }

    await Task.Delay(TimeSpan.FromSeconds(1));
}

async Task Follow()
{
    // The server goes on after the last round that we handled, so a restart costs us none.
    using var request = new HttpRequestMessage(HttpMethod.Get, "stream");
    request.Headers.TryAddWithoutValidation("Last-Event-ID", lastRound);
    using var response = await Checked(http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead));
    Console.WriteLine($"Following {market}");
    await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync())
    {
        if (item.EventType == SseParser.EventTypeDefault)
        {
            await React(item.EventId, price: (double)JsonNode.Parse(item.Data)!["price"]!);
            lastRound = item.EventId;
        }
    }
}

async Task React(string? round, double price)
{
    var usual = usualPrice ?? price;
    var load = price < usual ? HeatingLoad : IdleLoad;

    // PUT adds the agent the first time and replaces it afterwards. The change counts from the next round.
    using var response = await Checked(http.PutAsJsonAsync("agents/water-heater", new { kind = "consumer", baseLoad = load, bus }));
    Console.WriteLine($"Round {round}: price {price:G4}, usually {usual:G4}, so drawing {load}");
    usualPrice = usual + (0.1 * (price - usual));
}

static async Task<HttpResponseMessage> Checked(Task<HttpResponseMessage> sent)
{
    var response = await sent;
    return response.IsSuccessStatusCode
        ? response
        : throw new HttpRequestException(await response.Content.ReadAsStringAsync(), null, response.StatusCode);
}
