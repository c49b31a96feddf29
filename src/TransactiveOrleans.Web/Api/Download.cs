using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace TransactiveOrleans.Web.Api;

internal delegate Task FileWriter(Stream stream, CancellationToken cancellation);

/// <summary>A file that is sent as it is written.</summary>
/// <param name="fileName">What a browser saves it as; null to have it shown.</param>
internal sealed class Download(string mediaType, string? fileName, FileWriter write) : IResult
{
    public const string Csv = "text/csv; charset=utf-8";

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = mediaType;
        if (fileName is not null)
        {
            httpContext.Response.GetTypedHeaders().ContentDisposition =
                new ContentDispositionHeaderValue("attachment") { FileName = fileName };
        }

        return write(httpContext.Response.Body, httpContext.RequestAborted);
    }
}
