using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace TransactiveOrleans.Web.Api;

/// <summary>An answer written by the same code that writes files, so that the API and the command line never differ.</summary>
internal sealed class JsonAnswer(Action<Utf8JsonWriter> write, int status = StatusCodes.Status200OK) : IResult
{
    public const string MediaType = "application/json";

    /// <summary>
    /// Quotes and accents stay readable in a terminal. The answers are never taken for HTML: they are sent with "nosniff".
    /// </summary>
    public static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonAnswer Of<T>(T value, Action<Utf8JsonWriter, T> writeValue) => new(json => writeValue(json, value));

    public static JsonAnswer Array<T>(IEnumerable<T> items, Action<Utf8JsonWriter, T> writeItem) => new(json =>
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            writeItem(json, item);
        }

        json.WriteEndArray();
    });

    public static async Task Write(HttpResponse response, string mediaType, Action<Utf8JsonWriter> write)
    {
        response.ContentType = mediaType;
        await response.StartAsync();
        using (var json = new Utf8JsonWriter(response.BodyWriter, Options))
        {
            write(json);
        }

        await response.BodyWriter.WriteAsync("\n"u8.ToArray());
    }

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.StatusCode = status;
        return Write(httpContext.Response, MediaType, write);
    }
}
