using System.Globalization;
using System.Text;
using ClosedXML.Excel;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Tables;

/// <summary>Makes the files that the tests of tables read.</summary>
internal static class Sample
{
    public static InputFile Csv(string text, string name = "data.csv") => new(name, Encoding.UTF8.GetBytes(text));

    public static InputFile Csv(string text, Encoding encoding) =>
        new("data.csv", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);

    public static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    public static InputFile Workbook(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        fill(book);
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        return new InputFile("data.xlsx", stream.ToArray());
    }

    public static IXLWorksheet Sheet(this XLWorkbook book, string name, params XLCellValue[][] rows)
    {
        var sheet = book.AddWorksheet(name);
        for (var row = 0; row < rows.Length; row++)
        {
            for (var column = 0; column < rows[row].Length; column++)
            {
                sheet.Cell(row + 1, column + 1).Value = rows[row][column];
            }
        }

        return sheet;
    }

    public static DateTimeOffset Instant(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    public static MarketSettings Settings(int rounds = 1, double minutes = 60, string? start = null) =>
        new() { Rounds = rounds, MinutesPerRound = minutes, Start = start is null ? null : Instant(start) };

    /// <summary>Options as a user gives them: "date-order=day-first unit=MW".</summary>
    public static TableOptions Options(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('=', 2))
        .Aggregate(TableOptions.None, (options, pair) =>
            TableOption.All.Single(option => option.Name == pair[0]).Apply(options, pair[1]));

    /// <summary>Reads a file whose profile "load" an agent follows.</summary>
    public static LoadedProfiles Read(string csv, MarketSettings? settings = null, string options = "") =>
        ProfileTable.Read(Csv(csv), settings ?? Settings(), Options(options), ["load"]);

    public static double[] Of(this LoadedProfiles loaded, string name = "load") => loaded.Profiles.Find(name)!.Values;

    /// <summary>A table whose load counts 1, 2, 3 … down the given times.</summary>
    public static string Counting(params IEnumerable<string> times) =>
        "time;load\n" + string.Concat(times.Select((time, i) => $"{time};{i + 1}\n"));

    /// <summary>Asserts that input is refused, first of all with a message that holds each phrase.</summary>
    public static void Refused(Action read, params string[] phrases)
    {
        var message = Assert.Throws<InvalidInputException>(read).Problems[0].ToString();
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }
}
