using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Text;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Api;

/// <summary>Reads a request's body into memory, within its limit, as files whose names tell their formats.</summary>
internal static class Uploads
{
    public const string Multipart = "multipart/form-data";
    public const string Workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    public const string Zip = "application/zip";
    public const int AgentBytes = 16 * 1024 * 1024;

    private const string CurlDefault = "application/x-www-form-urlencoded";
    private const string ByContent = "";

    private static readonly Dictionary<string, string> Extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        [JsonAnswer.MediaType] = ".json",
        ["text/json"] = ".json",
        ["text/csv"] = ".csv",
        ["text/tab-separated-values"] = ".tsv",
        [Workbook] = ".xlsx",
        [Zip] = ".zip",
        ["application/x-zip-compressed"] = ".zip",

        // Clients send these when nobody told them otherwise. Windows gives the last to CSV files too.
        [""] = ByContent,
        [CurlDefault] = ByContent,
        ["text/plain"] = ByContent,
        ["application/octet-stream"] = ByContent,
        ["application/vnd.ms-excel"] = ByContent,
    };

    public static async Task<InputFile> ReadJson(HttpContext http) => ExtensionOf(http.Request) is ".json" or ByContent
        ? new InputFile("agent.json", await Read(http, Limit(http, AgentBytes), http.Request.Body))
        : throw Unsupported(http.Request, JsonAnswer.MediaType);

    /// <summary>
    /// The parts of a multipart body, or else the body as one file called <paramref name="name"/>; none if there is no body.
    /// </summary>
    public static async Task<InputFile[]> ReadFiles(HttpContext http, string name)
    {
        var limit = Limit(http, Limits.FileBytes);
        if (MediaTypeOf(http.Request).Equals(Multipart, StringComparison.OrdinalIgnoreCase))
        {
            return await ReadParts(http, limit);
        }

        var extension = ExtensionOf(http.Request)
            ?? throw Unsupported(http.Request, $"{JsonAnswer.MediaType}, text/plain, text/csv, {Workbook}, {Zip} or {Multipart}");
        var bytes = await Read(http, limit, http.Request.Body);
        return bytes.Length == 0 ? [] : [new InputFile(name + (extension == ByContent ? Guess(bytes) : extension), bytes)];
    }

    /// <summary>Whether the body looks like a file sent by <c>curl -d @file</c>, which drops its line breaks.</summary>
    public static bool LostItsLines(HttpRequest request, InputFile file) =>
        MediaTypeOf(request).Equals(CurlDefault, StringComparison.OrdinalIgnoreCase) && !file.Bytes.Contains((byte)'\n');

    private static string MediaTypeOf(HttpRequest request) => (request.ContentType ?? "").Split(';')[0].Trim();

    private static string? ExtensionOf(HttpRequest request) =>
        MediaTypeOf(request).EndsWith("+json", StringComparison.OrdinalIgnoreCase)
            ? ".json"
            : Extensions.GetValueOrDefault(MediaTypeOf(request));

    // A .txt file is MATPOWER or a table, and an .xlsx a workbook or a zipped PyPSA folder. The readers tell them apart.
    private static string Guess(byte[] bytes) => bytes.AsSpan().StartsWith("PK\u0003\u0004"u8) ? ".xlsx"
        : TextDecoding.Decode(new InputFile("", bytes[..Math.Min(bytes.Length, 256)])).TrimStart() is ['{' or '[' or '/', ..] ? ".json"
        : ".txt";

    private static int Limit(HttpContext http, int bytes)
    {
        if (http.Request.Headers.ContentEncoding.Count > 0)
        {
            throw new BadHttpRequestException("The body must not be compressed.", StatusCodes.Status415UnsupportedMediaType);
        }

        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = bytes;
        return http.Request.ContentLength > bytes ? throw TooLarge(bytes) : bytes;
    }

    // It grows with what arrives, never with what the request says will.
    private static async Task<byte[]> Read(HttpContext http, int limit, Stream body)
    {
        using var bytes = new MemoryStream();
        try
        {
            await body.CopyToAsync(bytes, http.RequestAborted);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw TooLarge(limit);
        }

        return bytes.ToArray();
    }

    // Read part by part, since the framework's form reader would put large files on the server's disk.
    private static async Task<InputFile[]> ReadParts(HttpContext http, int limit)
    {
        var files = new List<InputFile>();
        try
        {
            var boundary = http.Request.GetMultipartBoundary();
            var reader = new MultipartReader(
                boundary is { Length: > 0 and <= 128 } ? boundary : throw new InvalidDataException(), http.Request.Body);
            while (files.Count <= ScenarioSources.MostFiles && await reader.ReadNextSectionAsync(http.RequestAborted) is { } part)
            {
                var name = NameOf(part.GetContentDispositionHeader());
                var bytes = await Read(http, limit, part.Body);
                files.Add(new InputFile(Path.HasExtension(name) ? name : name + Guess(bytes), bytes));
            }
        }
        catch (Exception error)
            when (error is InvalidDataException or InvalidOperationException or IOException and not BadHttpRequestException)
        {
            throw new InvalidInputException(
                new Problem("Upload", $"the body is not whole {Multipart} with the boundary that its Content-Type names"));
        }

        return [.. files];
    }

    private static string NameOf(ContentDispositionHeaderValue? part) =>
        (part?.FileNameStar.Value ?? part?.FileName.Value) is { Length: > 0 } path
            ? ScenarioSources.LastPart(path)
            : throw new InvalidInputException(new Problem(
                $"Part '{part?.Name}'",
                "it is not a file; send files, as with curl -F file=@scenario.json, and options in the query"));

    private static BadHttpRequestException TooLarge(int limit) =>
        new($"The body is larger than this route's limit of {limit >> 20} MB.", StatusCodes.Status413PayloadTooLarge);

    private static BadHttpRequestException Unsupported(HttpRequest request, string wanted) =>
        new($"This route takes {wanted}, not {MediaTypeOf(request)}.", StatusCodes.Status415UnsupportedMediaType);
}
