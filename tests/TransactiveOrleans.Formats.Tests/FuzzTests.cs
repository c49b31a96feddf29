using System.Text;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;
using TransactiveOrleans.Formats.Tests.Matpower;
using TransactiveOrleans.Formats.Tests.Pypsa;
using TransactiveOrleans.Formats.Tests.Scenarios;
using TransactiveOrleans.Formats.Tests.Tables;

namespace TransactiveOrleans.Formats.Tests;

/// <summary>
/// Seeded mutations of sound input. Each must give a result or a refusal, and allocate no more than a bound, which bounds its
/// work too.
/// The variable FUZZ_TRIALS runs more of them, and FUZZ_SEED others.
/// </summary>
public sealed class FuzzTests
{
    private const long MostBytes = 2L << 30;

    private static readonly string[] Strays =
    [
        ",", ";", "\t", "\"", "\n", "|", " ", ":", "-", "+", ".", "/", "(", ")", "[", "]", "{", "}", "'", "%", "#", "=", "e", "T",
            "Z", "٣", "\ud83d",
        "0", "1", "9", "24", "25", "31", "60", "0001", "9999", "2147483647", "-1", "1e15", "1e308", "1e-320", "NaN", "null", "kWh",
            "CET", "end",
    ];

    private static readonly string[] Options =
    [
        "", "", "", "fill-gaps=linear", "fill-gaps=previous", "time-zone=Europe/Berlin", "time-marks=end", "spacing=uneven",
        "meter-readings=register", "shift-dates=weekday", "shift-dates=start", "layout=long", "layout=day-rows", "value-unit=Wh",
    ];

    private static readonly Published[] Tables =
        [.. PublishedTimeTests.Files.Values.Concat(PublishedLayoutTests.Files.Values).Where(table => table.Text.Length < 10_000)];

    private static readonly int Trials = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_TRIALS"), out var trials)
        ? trials
        : 400;

    private readonly Random _random = new(int.TryParse(Environment.GetEnvironmentVariable("FUZZ_SEED"), out var seed) ? seed : 1);

    [Fact]
    public void Tables_of_readings() => Fuzz(2 * Trials, () =>
    {
        var table = Pick(Tables);
        table = table with { Options = $"{table.Options} {Pick(Options)}", Text = Mutated(table.Text) };
        return ($"{table}", () => table.Read());
    });

    [Fact]
    public void Tables_of_agents() => Fuzz(Trials, () =>
    {
        var text = Mutated(Encoding.UTF8.GetString(AgentTable.Template.Bytes));
        var options = new InputOptions { Tables = Sample.Options("start=2026-03-28T00:00 time-zone=Europe/Berlin") };
        return (text, () => Given.Loaded("agents.csv", text, options));
    });

    [Fact]
    public void Tables_of_lines() => Fuzz(Trials, () =>
    {
        var text = Mutated("id,from,to,limit (MW),reactance,shift,tripped\nnorth,a,b,1.5,0.125,-2,no\nsouth,b,a,,0.25,,yes\n");
        var options = new InputOptions { Grid = new GridTables(Sample.Csv(text)) };
        return (text, () => Given.Loaded("agents.csv", "id,kind,bus\nplant,generator,a\ntown,consumer,b", options));
    });

    [Fact]
    public void Scenarios() => Fuzz(Trials, () =>
    {
        var zoned = Given.EveryFeature.Replace("\"unit\"", "\"timeZone\": \"Europe/Berlin\", \"unit\"");
        var text = Mutated(Pick([zoned, Given.PlansAndLines]));
        return (text, () => Given.Json(text));
    });

    [Fact]
    public void Matpower_cases() => Fuzz(Trials, () =>
    {
        var text = Mutated(new Case { After = "mpc.bus(:, [PD QD]) = mpc.bus(:, 3:4) / 1e3 ^ 2;" }.Text);
        return (text, () => Given.Loaded("case.m", text, new InputOptions { Lines = true }));
    });

    [Fact]
    public void Pypsa_folders() => Fuzz(Trials, () =>
    {
        var name = Pick(["network", "snapshots", "buses", "generators", "loads", "loads-p_set", "lines"]);
        var text = Mutated(new Network()[name]);
        return ($"{name}: {text}", () => new Network { [name] = text }.Load());
    });

    [Fact]
    public void Workbooks() => Fuzz(Trials, () =>
    {
        var book = _random.Next(3) > 0
            ? WorkbookTests.OldBook()
            : WorkbookTests.OpenBook(Mutated("<t:table-cell o:value-type='float' o:value='3'/>"));
        var places = Enumerable.Range(0, _random.Next(6)).Select(_ => _random.Next(_random.Next(2) == 0 ? 600 : book.Bytes.Length))
            .ToArray();
        Array.ForEach(places, at => book.Bytes[at] = Pick<byte>([0, 1, 0x7F, 0xFF, (byte)_random.Next(256)]));
        return (
            $"{book.Name} at {string.Join(' ', places)}", () => ProfileTable.Read(book, Sample.Settings(), TableOptions.None, []));
    });

    [Fact]
    public void Times_and_numbers() => Fuzz(10 * Trials, () =>
    {
        var text = Mutated(Pick(["2026-06-21T13:15:00.5+02:00", "21 Jun 26 1:15 PM - 2:15 PM (CEST)", "06/21 24:00",
            "-€1'234.5e3 kWh", "(12,34,567)"]));
        void Read()
        {
            if (NumberText.Parse(text) is null && StampText.Parse(text)?.Clock(DateOrder.DayFirst) is null)
            {
                throw new InvalidInputException();
            }
        }

        return (text, Read);
    });

    private static void Fuzz(int trials, Func<(string Input, Action Read)> next)
    {
        var refused = 0;
        for (var trial = 0; trial < trials; trial++)
        {
            var (input, read) = next();
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(read);
            Assert.True(error is null or InvalidInputException, $"{error}\n{input}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostBytes, $"It took too much memory:\n{input}");
            refused += error is null ? 0 : 1;
        }

        // Mutations that all pass, or all fail at once, would try nothing.
        Assert.InRange(refused, trials / 100, trials - (trials / 100));
    }

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>
    /// Replaces, drops or copies a few short stretches. Half of the edits fall on the beginning, where the headings are.
    /// </summary>
    private string Mutated(string text)
    {
        for (var edits = _random.Next(1, 4); edits > 0; edits--)
        {
            var at = _random.Next((_random.Next(2) == 0 ? text.Length : Math.Min(text.Length, 150)) + 1);
            var length = Math.Min(text.Length - at, _random.Next(_random.Next(4) == 0 ? 30 : 3));
            text = _random.Next(5) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(_random.Next(text.Length + 1), text.Substring(at, length)),
                2 when length > 1 => text.Replace(text.Substring(at, length), Pick(Strays), StringComparison.Ordinal),
                _ => text.Remove(at, length).Insert(at, Pick(Strays)),
            };
        }

        return text;
    }
}
