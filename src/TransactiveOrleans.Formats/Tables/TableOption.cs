using System.Globalization;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Tables;

/// <summary>One of the <see cref="TableOptions"/>, declared once for flags, query parameters, forms and messages.</summary>
public sealed class TableOption
{
    private readonly Func<TableOptions, string, TableOptions> _apply;

    private TableOption(string name, string description, Func<TableOptions, string, TableOptions> apply)
    {
        Name = name;
        Description = description;
        _apply = apply;
    }

    public static IReadOnlyList<TableOption> All { get; } =
    [
        Choice<DecimalMark>(
            "decimal-mark",
            "The mark in a number such as 1.234, where the file does not show it.",
            (options, value) => options with { DecimalMark = value }),
        Choice<DateOrder>(
            "date-order",
            "The order in a date such as 01/02/2026, where the file does not show it.",
            (options, value) => options with { DateOrder = value }),
        new(
            "time-zone",
            "The market's time zone, and that of times with no offset, such as Europe/Berlin or +01:00.",
            (options, text) => options with { TimeZone = text }),
        Choice<TimeMarks>(
            "time-marks",
            "Whether a row's time is the start or the end of its interval.",
            (options, value) => options with { TimeMarks = value }),
        Choice<ProfileUnits>(
            "profile-units",
            "Whether a profile headed with a unit, such as W or kWh, is converted to the market's.",
            (options, value) => options with { ProfileUnits = value }),
        new(
            "value-unit",
            "The unit of readings that state none, such as Wh, or of one profile, such as price=EUR/MWh.",
            (options, text) => options with { ValueUnit = options.ValueUnit is null ? text : $"{options.ValueUnit},{text}" }),
        Choice<TableLayout>(
            "layout",
            "Whether there is a column for each profile, a row for each time and meter, or a row for each day.",
            (options, value) => options with { Layout = value }),
        Choice<RowSpacing>(
            "spacing",
            "Whether rows keep a step, or each holds until the next.",
            (options, value) => options with { Spacing = value }),
        Choice<MeterReadings>(
            "meter-readings",
            "Whether energy is given for each interval, or by a register that keeps counting.",
            (options, value) => options with { MeterReadings = value }),
        Choice<GapFill>(
            "fill-gaps",
            "What to put where readings are missing. Without it, a gap in the run is refused.",
            (options, value) => options with { FillGaps = value }),
        Choice<DateShift>(
            "shift-dates",
            "Moves readings onto the market's dates: to the same date, to the same weekday, or to its first day.",
            (options, value) => options with { ShiftDates = value }),
        new(
            "encoding",
            "The code page of a file that is not Unicode, such as windows-1250.",
            (options, text) => options with { Encoding = text }),
        new(
            "profile-sheet",
            "The sheet that holds the profiles, where several could.",
            (options, text) => options with { ProfileSheet = text }),
        .. OfAgentTables(
            new(
                "agent-sheet",
                "The sheet that holds the agents, where several could.",
                (options, text) => options with { AgentSheet = text }),
            new(
                "line-sheet",
                "The sheet that holds the lines, where several could.",
                (options, text) => options with { LineSheet = text }),
            new(
                "bus-sheet",
                "The sheet that holds the buses, where several could.",
                (options, text) => options with { BusSheet = text }),
            Number(
                "base-power",
                "The power on which a table's reactances are per unit; 100 by default.",
                (options, value) => options with { BasePower = value }),
            Choice<PowerUnit>(
                "unit",
                "The unit of a table of agents. By default that of its headings, or kW.",
                (options, value) => options with { Unit = value }),
            Number(
                "minutes-per-round",
                "The length of a round for a table of agents. By default the step of its profiles, or 60.",
                (options, value) => options with { MinutesPerRound = value }),
            new(
                "start",
                "When round 0 begins for a table of agents, such as 2026-06-21T06:00. By default the first time of its profiles.",
                (options, text) => options with { Start = text }),
            Number("price-cap", "The highest price for a table of agents.", (options, value) => options with { PriceCap = value }),
            Number("price-floor", "The lowest price for a table of agents.", (options, value) => options with { PriceFloor = value })),
    ];

    /// <summary>As a flag spells it, without the leading dashes.</summary>
    public string Name { get; }

    /// <summary>As a form shows it.</summary>
    public string Label => char.ToUpperInvariant(Name[0]) + Name[1..].Replace('-', ' ');

    public string Description { get; }

    /// <summary>The values allowed; empty where it takes free text or a number.</summary>
    public IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>Whether it means something only to a table of agents, and nothing to a scenario's profiles.</summary>
    public bool ForAgentTable { get; private set; }

    /// <summary>
    /// Sets this option from what a user typed: a value, or "a.csv=one;b.csv=other" for single files. Blank text changes
    /// nothing.
    /// </summary>
    /// <exception cref="InvalidInputException">The text is not a value of this option.</exception>
    public TableOptions Apply(TableOptions options, string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return options;
        }

        var parts = Array.ConvertAll(
            text.Split(';', StringSplitOptions.RemoveEmptyEntries), part => part.Split('=', 2, StringSplitOptions.TrimEntries));
        return !ForAgentTable && parts.Length > 0 && Array.TrueForAll(parts, part => part is [var file, _] && TableFile.IsTable(file))
            ? parts.Aggregate(options, (soFar, part) => ApplyTo(part[0], soFar, part[1]))
            : _apply(options, text.Trim());
    }

    /// <summary>Sets this option for one file of readings alone.</summary>
    /// <exception cref="InvalidInputException">The text is not a value of this option.</exception>
    public TableOptions ApplyTo(string fileName, TableOptions options, string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return options;
        }

        // A faulty value is refused now, not when the file is read.
        _ = _apply(options, text.Trim());
        return options with { ByFile = [.. options.ByFile, (fileName.Split('/', '\\')[^1], this, text.Trim())] };
    }

    internal static InvalidInputException Refusal(string name, string message) => new(new Problem($"Option {name}", message, name));

    private static TableOption[] OfAgentTables(params TableOption[] options)
    {
        Array.ForEach(options, option => option.ForAgentTable = true);
        return options;
    }

    private static TableOption Choice<T>(string name, string description, Func<TableOptions, T, TableOptions> set)
        where T : struct, Enum
    {
        TableOptions Apply(TableOptions options, string text) => Spelling.TryRead<T>(text, out var choice)
            ? set(options, choice)
            : throw Refusal(name, $"'{text}' is not a choice; give {string.Join(" or ", Spelling.Choices<T>())}");

        return new TableOption(name, description, Apply) { Choices = Spelling.Choices<T>() };
    }

    private static TableOption Number(string name, string description, Func<TableOptions, double, TableOptions> set) =>
        new(name, description, (options, text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? set(options, number)
            : throw Refusal(name, $"'{text}' is not a number; write it like 15 or 0.5"));
}
