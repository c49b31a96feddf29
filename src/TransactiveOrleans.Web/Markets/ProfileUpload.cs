using System.Text.Json;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Web.Markets;

/// <summary>Adds profiles from a file to a market that exists.</summary>
internal static class ProfileUpload
{
    private static readonly JsonSerializerOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>
    /// Reads tables, or one .json file of lists by name, and stores its profiles in place of those of the same names.
    /// </summary>
    /// <remarks>Values count from the market's round 0, as in its scenario.</remarks>
    public static async Task<LoadedProfiles> Store(MarketHandle market, IReadOnlyList<InputFile> files, TableOptions options)
    {
        var settings = (await market.GetState()).Settings;
        var loaded = await Task.Run(() => Read(files, settings, options));
        await market.PutProfiles(loaded.Profiles);
        return loaded;
    }

    /// <summary>Reads the files without storing anything.</summary>
    public static LoadedProfiles Read(IReadOnlyList<InputFile> files, MarketSettings settings, TableOptions options) =>
        files is [var file] && file.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? new LoadedProfiles(ReadJson(file), Start: null, Notices: [])
            : ProfileTable.Read(files, settings, options, used: null, run: null);

    private static Profiles ReadJson(InputFile file)
    {
        const string Shape = """give one list of numbers for each name, such as {"solar": [0, 0.4, 0.9]}""";
        try
        {
            var lists = JsonSerializer.Deserialize<Dictionary<string, double[]?>>(TextDecoding.ToUtf8(file).Span, Lenient);
            return lists is { Count: > 0 }
                ? new Profiles([.. lists.Select(list => new Profile(list.Key, list.Value ?? []))])
                : throw new InvalidInputException(new Problem("Profiles", Shape));
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(new Problem($"Profiles, line {error.LineNumber + 1} ({error.Path})", Shape));
        }
    }
}
