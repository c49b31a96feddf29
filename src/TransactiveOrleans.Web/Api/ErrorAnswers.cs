using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Api;

/// <summary>Turns exceptions, and errors that routing answers with no body, into problem details.</summary>
internal sealed partial class ErrorAnswers(RequestDelegate next, ILogger<ErrorAnswers> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await Problems.Write(context, context.Response.StatusCode, Explain(context));
            }
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await Answer(context, error);
        }
        catch (Exception)
        {
            // The caller has gone, and whatever failed did so for that reason or concerns nobody now.
        }
    }

    private static string Explain(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => "There is nothing at this address. /openapi/v1.json lists the routes.",
        StatusCodes.Status405MethodNotAllowed => $"This address takes {context.Response.Headers.Allow}, not {context.Request.Method}.",
        _ => "The request was refused.",
    };

    private static int StatusOf(Exception error) => error switch
    {
        InvalidInputException => StatusCodes.Status400BadRequest,
        NotFoundException => StatusCodes.Status404NotFound,
        MarketExistsException or MarketFaultException => StatusCodes.Status409Conflict,
        MarketUnavailableException => StatusCodes.Status503ServiceUnavailable,
        BadHttpRequestException refusal => refusal.StatusCode,
        _ => StatusCodes.Status500InternalServerError,
    };

    private async Task Answer(HttpContext context, Exception error)
    {
        var status = StatusOf(error);
        var unforeseen = status == StatusCodes.Status500InternalServerError;
        if (unforeseen)
        {
            LogFailure(error, context.Request.Method, context.Request.Path);
        }

        if (context.Response.HasStarted)
        {
            // A download that ends early must not look whole.
            context.Abort();
            return;
        }

        context.Response.Clear();
        if (error is MarketUnavailableException)
        {
            context.Response.Headers.RetryAfter = "2";
        }

        var detail = unforeseen ? "The server failed. Its log says why." : error.Message;
        await Problems.Write(
            context, status, detail, (error as InvalidInputException)?.Problems, (error as MarketFaultException)?.Fault);
    }

    [LoggerMessage(LogLevel.Error, "{Method} {Path} failed")]
    private partial void LogFailure(Exception error, string method, PathString path);
}
