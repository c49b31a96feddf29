using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Formats.Results;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Api;

/// <summary>A market's rounds as server-sent events, from round <paramref name="next"/> on.</summary>
/// <remarks>
/// The feed only says that there are new rounds. They are read from the history, so a slow reader misses none and delays nobody.
/// </remarks>
internal sealed class RoundStream(MarketHandle market, MarketState opened, int next) : IResult
{
    public const string MediaType = "text/event-stream";

    private const int RoundsPerRead = 500;

    // Proxies close a connection that is silent for long, and a reader that has vanished shows only when it is written to.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private int _next = next;
    private DataLoss? _loss = opened.LastLoss;
    private long _lastSent;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        using var end = httpContext.UntilAbortedOrStopping();
        httpContext.Response.ContentType = MediaType;
        httpContext.Response.Headers["X-Accel-Buffering"] = "no";
        var output = httpContext.Response.BodyWriter;
        try
        {
            // With an id from the start, a reader that is cut off before its first round resumes at that round.
            await Send(output, $": connected\nretry: 1000\n{IdLine(_next - 1)}\n", end.Token);
            await Follow(output, httpContext.RequestServices.GetRequiredService<MarketFeed>(), end);
            await Send(output, "event: deleted\ndata: {}\n\n", httpContext.RequestAborted);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            // The reader left, or will resume from another node or after the restart.
        }
    }

    private static string IdLine(int round) => string.Create(CultureInfo.InvariantCulture, $"id: {round}\n");

    private static void Write(PipeWriter output, string text) => Encoding.UTF8.GetBytes(text, output);

    private async Task Send(PipeWriter output, string text, CancellationToken cancellation)
    {
        Write(output, text);
        _lastSent = Stopwatch.GetTimestamp();
        await output.FlushAsync(cancellation);
    }

    /// <summary>Returns when the market is gone.</summary>
    private async Task Follow(PipeWriter output, MarketFeed feed, CancellationTokenSource end)
    {
        await using var updates = feed.Watch(market.Name, end.Token).GetAsyncEnumerator();
        while (await WithHeartbeats(output, updates.MoveNextAsync().AsTask(), end) && !updates.Current.IsGone)
        {
            if (updates.Current.State is not { } state)
            {
                continue;
            }

            if (state.Instance != opened.Instance)
            {
                return;
            }

            await GoBack(output, state.LastLoss, end.Token);
            if (!await CatchUp(output, state.NextRound, end.Token))
            {
                return;
            }
        }
    }

    /// <summary>After a new loss, says so, and sends the lost rounds again as they are cleared anew.</summary>
    private async Task GoBack(PipeWriter output, DataLoss? loss, CancellationToken cancellation)
    {
        if (loss is null || loss == _loss)
        {
            return;
        }

        _loss = loss;
        _next = Math.Min(_next, loss.From);
        Write(output, $"event: lost\n{IdLine(_next - 1)}data: ");
        using (var json = new Utf8JsonWriter(output, JsonAnswer.Options))
        {
            MarketJson.WriteLoss(json, loss);
        }

        await Send(output, "\n\n", cancellation);
    }

    private async Task<bool> WithHeartbeats(PipeWriter output, Task<bool> update, CancellationTokenSource end)
    {
        while (true)
        {
            try
            {
                // Counted from the last write, since a change to a paused market is an update that sends nothing.
                var silence = Stopwatch.GetElapsedTime(_lastSent);
                return await update.WaitAsync(silence < Heartbeat ? Heartbeat - silence : TimeSpan.Zero);
            }
            catch (TimeoutException)
            {
                await Beat(output, end);
            }
        }
    }

    // It never throws, because the feed can't be let go of while an update is awaited. Ending the stream ends that wait.
    private async Task Beat(PipeWriter output, CancellationTokenSource end)
    {
        try
        {
            await Send(output, ": waiting\n\n", end.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            await end.CancelAsync();
        }
    }

    /// <summary>Sends the rounds before <paramref name="until"/>. Returns false if the market is gone.</summary>
    private async Task<bool> CatchUp(PipeWriter output, int until, CancellationToken cancellation)
    {
        while (_next < until)
        {
            try
            {
                await SendSome(output, until, cancellation);
            }
            catch (NotFoundException)
            {
                return false;
            }
            catch (MarketUnavailableException)
            {
                await Send(output, ": waiting\n\n", cancellation);
                await Task.Delay(RetryPause, cancellation);
            }
        }

        return true;
    }

    private async Task SendSome(PipeWriter output, int until, CancellationToken cancellation)
    {
        var rounds = await market.GetRounds(new RoundRange { From = _next, Until = until, Limit = RoundsPerRead })
            .WaitAsync(cancellation);
        var first = rounds.Length > 0 ? rounds[0].Round : until;
        if (first > _next)
        {
            Write(output, string.Create(CultureInfo.InvariantCulture, $"event: gap\ndata: {{\"from\":{_next},\"until\":{first}}}\n\n"));
        }

        foreach (var round in rounds)
        {
            Write(output, $"{IdLine(round.Round)}data: ");
            using (var json = new Utf8JsonWriter(output, JsonAnswer.Options))
            {
                ResultJson.WriteRound(json, round);
            }

            output.Write("\n\n"u8);
        }

        _next = rounds.Length > 0 ? rounds[^1].Round + 1 : until;
        await Send(output, "", cancellation);
    }
}
