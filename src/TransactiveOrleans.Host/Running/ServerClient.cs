using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Host.Running;

/// <summary>Calls a server's HTTP API, and words whatever goes wrong for the user.</summary>
internal sealed class ServerClient(Uri server, string? token) : IDisposable
{
    private const int Attempts = 30;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    // A round takes as long as it takes. Only connecting has a deadline, and the user has Ctrl-C.
    private readonly HttpClient _http = new(
        new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(15), AllowAutoRedirect = false })
    {
        BaseAddress = new Uri(server.GetLeftPart(UriPartial.Path).TrimEnd('/') + "/"),
        Timeout = Timeout.InfiniteTimeSpan,
    };

    /// <summary>The address without any password in it.</summary>
    public string Name => server.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    /// <summary>
    /// Repeats work for about a minute while the server says to try again, as it does when a silo or its database is lost.
    /// </summary>
    public static async Task<T> Patiently<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await work();
            }
            catch (HttpRequestException error) when (error.StatusCode == HttpStatusCode.ServiceUnavailable && attempt < Attempts)
            {
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }

    public Task<T> Get<T>(string path, Func<JsonElement, T> read, CancellationToken cancellation) =>
        Patiently(() => Send(HttpMethod.Get, path, body: null, read, cancellation), cancellation);

    /// <param name="read">Is given an undefined element where the answer has no body.</param>
    public async Task<T> Send<T>(
        HttpMethod method, string path, HttpContent? body, Func<JsonElement, T> read, CancellationToken cancellation)
    {
        using var response = await Answer(method, path, body, HttpCompletionOption.ResponseContentRead, cancellation);
        return await Read(response, read, cancellation);
    }

    /// <summary>Passes an answer on as it arrives, however large it is.</summary>
    public async Task Copy(string path, Stream output, CancellationToken cancellation)
    {
        using var response = await Patiently(Open, cancellation);
        await using var body = await response.Content.ReadAsStreamAsync(cancellation);
        await body.CopyToAsync(output, cancellation);

        async Task<HttpResponseMessage> Open()
        {
            var answer = await Answer(HttpMethod.Get, path, body: null, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (answer.IsSuccessStatusCode)
            {
                return answer;
            }

            // Reading a refusal throws it.
            using var refusal = answer;
            return await Read(refusal, _ => refusal, cancellation);
        }
    }

    public void Dispose() => _http.Dispose();

    private async Task<T> Read<T>(HttpResponseMessage response, Func<JsonElement, T> read, CancellationToken cancellation)
    {
        try
        {
            var bytes = await response.Content.ReadAsByteArrayAsync(cancellation);
            using var json = response.StatusCode == HttpStatusCode.NoContent ? null : JsonDocument.Parse(bytes);
            var answer = json?.RootElement ?? default;
            return response.IsSuccessStatusCode ? read(answer) : throw Refusal(response.StatusCode, answer);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new HttpRequestException(
                $"{Name} did not answer as a Transactive Orleans server does (status {(int)response.StatusCode}). Give the address that 'transactive serve' prints.",
                error,
                response.StatusCode);
        }
    }

    private AuthenticationHeaderValue? Authorization() => token?.Trim() switch
    {
        null or "" => null,
        var text when text.All(letter => letter is >= ' ' and <= '~') => new AuthenticationHeaderValue("Bearer", text),
        _ => throw new InvalidInputException(new Problem("--token", "a server's token has only ASCII letters, digits and punctuation")),
    };

    private async Task<HttpResponseMessage> Answer(
        HttpMethod method, string path, HttpContent? body, HttpCompletionOption completion, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        request.Headers.Authorization = Authorization();
        try
        {
            return await _http.SendAsync(request, completion, cancellation);
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new HttpRequestException($"{Name} can't be reached: {error.GetBaseException().Message}", error);
        }
    }

    private Exception Refusal(HttpStatusCode status, JsonElement refusal)
    {
        if (refusal.TryGetProperty("problems", out var problems))
        {
            return new InvalidInputException(
                [
                    .. problems.EnumerateArray().Select(problem =>
                        new Problem(problem.GetProperty("place").GetString()!, problem.GetProperty("message").GetString()!)),
                ]);
        }

        if (refusal.TryGetProperty("fault", out var fault))
        {
            return new MarketFaultException(new MarketFault(
                fault.GetProperty("name").GetString()!,
                fault.GetProperty("message").GetString()!,
                fault.GetProperty("round").GetInt32()));
        }

        var detail = refusal.GetProperty("detail").GetString();
        var message = status switch
        {
            HttpStatusCode.Unauthorized when Authorization() is null =>
                $"{Name} needs its token. Give it with --token or TRANSACTIVE_TOKEN.",
            _ => $"{Name} answered {(int)status}: {detail}",
        };
        return new HttpRequestException(message, inner: null, status);
    }
}
