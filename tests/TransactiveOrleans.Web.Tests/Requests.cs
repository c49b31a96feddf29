using System.Net;
using System.Net.Http.Headers;
using System.Runtime.CompilerServices;
using System.Text;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests;

/// <summary>Short ways to call the API and to say what its answer must be.</summary>
internal static class Requests
{
    public static HttpContent Body(string text, string? mediaType = "application/json") =>
        Body(Encoding.UTF8.GetBytes(text), mediaType);

    public static HttpContent Body(byte[] bytes, string? mediaType) =>
        new ByteArrayContent(bytes) { Headers = { ContentType = mediaType is null ? null : MediaTypeHeaderValue.Parse(mediaType) } };

    public static Task<JsonNode> Get(this HttpClient http, string url) => http.GetAsync(url).Json();

    public static Task<JsonNode> Post(this HttpClient http, string url) => http.PostAsync(url, null).Json();

    public static Task<JsonNode> Create(this HttpClient http, string url, string json = Samples.Town) =>
        http.PutAsync(url, Body(json)).Json(HttpStatusCode.Created);

    public static Task<HttpResponseMessage> Send(
        this HttpClient http, HttpMethod method, string url, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(method, url);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public static async Task<string> Text(this Task<HttpResponseMessage> sent, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var response = await sent;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(
            response.StatusCode == status,
            $"{response.RequestMessage?.RequestUri} gave {response.StatusCode}, not {status}: {text}");
        return text;
    }

    public static async Task<JsonNode> Json(this Task<HttpResponseMessage> sent, HttpStatusCode status = HttpStatusCode.OK) =>
        JsonNode.Parse(await sent.Text(status))!;

    /// <summary>Checks that the answer is problem details of this status, and returns its detail.</summary>
    public static async Task<string> Refused(this Task<HttpResponseMessage> sent, HttpStatusCode status)
    {
        var mediaType = (await sent).Content.Headers.ContentType?.MediaType;
        var problem = await sent.Json(status);
        Assert.Equal("application/problem+json", mediaType);
        Assert.Equal((int)status, (int)problem["status"]!);
        Assert.NotEmpty((string)problem["title"]!);
        return (string)problem["detail"]!;
    }

    public static double Number(this JsonNode node, string key) => (double)node[key]!;

    public static List<T> Each<T>(this JsonNode list, string key) => [.. list.AsArray().Select(item => item![key]!.GetValue<T>())];

    public static Task Eventually(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Wait.Until(condition, what);
}
