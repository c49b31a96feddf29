using static TransactiveOrleans.Formats.Tests.Tables.Published;

namespace TransactiveOrleans.Formats.Tests.Tables;

/// <summary>The ways in which publishers say when a reading applies.</summary>
public sealed class PublishedTimeTests
{
    private const string Gap =
        "time,load|2025-01-15 00:00,1|2025-01-15 01:00,2|2025-01-15 04:00,8|2025-01-15 05:00,NaN|2025-01-15 06:00,4";

    internal static readonly Dictionary<string, Published> Files = new()
    {
        ["a zone in the heading"] =
            new("price", [2, 3], "MTU (CET/CEST),price" + Rows(4, i => $"15.07.2025 0{i}:00 - 15.07.2025 0{i + 1}:00,{i + 1}"))
            { Start = "2025-07-15T02:00+03:00", Options = "time-zone=Europe/Helsinki" },
        ["CET that means local time"] = new(
            "price",
            [1],
            "Delivery Start (CET);Delivery End (CET);price"
                + Rows(2, i => $"15.07.2025 0{i}:00:00;15.07.2025 0{i + 1}:00:00;{i + 1}"))
        { Begins = "2025-07-14T22:00Z", Says = "summer time" },
        ["CET that is kept all year"] =
            new("load", Counting(5), "time CET,load" + Rows(5, i => $"2025-03-30 0{i}:00,{i}")) { Begins = "2025-03-29T23:00Z" },
        ["an offset in the heading"] =
            new("load", [0], "Time (UTC+10),load" + Rows(2, i => $"2025-01-15 0{i}:00,{i}")) { Begins = "2025-01-14T14:00Z" },
        ["a zone above the table"] = new(
            "load",
            [0],
            "Time zone: Europe/Berlin|time,load" + Rows(2, i => $"2025-01-15 0{i}:00,{i}"))
        { Begins = "2025-01-14T23:00Z" },
        ["a zone among the details"] = new(
            "sun", [0], "latitude,timezone,abbreviation|52.5,Europe/Berlin,CET|time,sun" + Rows(2, i => $"2025-01-15T0{i}:00,{i}"))
        { Begins = "2025-01-14T23:00Z" },
        ["an offset in hours among the details"] = new(
            "GHI",
            [0],
            "Source,Time Zone,Elevation|NSRDB,-7,2168|Year,Month,Day,Hour,Minute,GHI" + Rows(3, i => $"2017,1,1,{i},0,{i}"))
        { Begins = "2017-01-01T07:00Z" },
        ["an offset in seconds, beside a zone whose clocks change"] = InBerlin(
            "latitude,utc_offset_seconds,timezone|52.5,3600,Europe/Berlin|time,load", "2025-07-14T23:00Z"),
        ["a zone in a title"] = InBerlin("Load (UTC)|time,load", "2025-07-15T00:00Z"),
        ["a zone among the units"] = InBerlin("# Units: time in UTC, local_time in Europe/Berlin|time,load", "2025-07-15T00:00Z"),
        ["the zone of the export's own time"] = InBerlin("Saved at 10:15 (UTC)|time,load", "2025-07-14T22:00Z"),
        ["a zone in words"] = InBerlin("Time (Eastern Time),load", "2025-07-15T04:00Z"),
        ["a word that holds the letters of UTC"] = InBerlin("Time (Dutch),load", "2025-07-14T22:00Z"),
        ["a name that zones share"] = InBerlin("Time (CST),load", "2025-07-14T22:00Z") with { Says = "several zones are called CST" },
        ["a zone below the table"] = new("load", [1], "time,load|2025-07-15 00:00,1||All times are in UTC")
        { Options = "time-zone=Europe/Berlin", Begins = "2025-07-15T00:00Z" },
        ["a zone after each range"] = new(
            "load", [0], "MTU,load" + Rows(2, i => $"15.07.2025 0{i}:00 - 15.07.2025 0{i + 1}:00 (CET/CEST),{i}"))
        { Begins = "2025-07-14T22:00Z" },
        ["UTC after each range"] = new("load", [0], "MTU,load" + Rows(2, i => $"15.07.2025 0{i}:00 - 15.07.2025 0{i + 1}:00 (UTC),{i}"))
        { Options = "time-zone=Europe/Berlin", Begins = "2025-07-15T00:00Z" },
        ["local times beside UTC"] = new(
            "load", [1, 2], "Local time,Time (UTC),load|2025-10-26 02:00,2025-10-26 00:00,1|2025-10-26 02:00,2025-10-26 01:00,2")
        { Options = "time-zone=Europe/London", Begins = "2025-10-26T00:00Z" },
        ["settlement dates written as midnight in UTC"] = new(
            "ND", [0], "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND" + Rows(4, i => $"2025-07-15T00:00:00Z,{i + 1},{i}"))
        { Minutes = 30, Options = "time-zone=Europe/London", Begins = "2025-07-14T23:00Z" },
        ["times that end their settlement periods"] = new(
            "wind", [1, 2], "DATE_GMT,TIME_GMT,SETTLEMENT_PERIOD,wind|2025-01-15,09:30,19,1|2025-01-15,10:00,20,2")
        { Minutes = 30, Begins = "2025-01-15T09:00Z" },
        ["a time of revision beside the date"] = new(
            "load", [1], "DATE,REVISION_DATE,START,load|2025-01-15,2025-01-16 07:41,00:00,1|2025-01-15,2025-01-16 07:42,01:00,2")
        { Begins = "2025-01-15T00:00Z" },
        ["times that may be ends"] = new("load", [0], "time,load" + Rows(30, i => $"{new DateTime(2025, 1, 15).AddHours(i + 1):s},{i}"))
        { Says = "one step after midnight" },
        ["a year of hours with no dates"] = new("load", [0], "hour,load" + Rows(8760, i => $"{i},{i}"))
        { Start = "2025-06-01T00:00Z", Says = "a year of times but no dates" },
        ["dates on lines of their own, latest first"] = new(
            "load", [1, 2, 3], "Date et heure;load|16/01/2025;|01:00:00;3|15/01/2025;|00:00:00;2|23:00:00;1")
        { Begins = "2025-01-15T22:00Z" },
        ["a date in each day's first row"] = new(
            "load", [2, 3, 4], "Date,Time,load|2025-01-15,22:00,1|,23:00,2|2025-01-16,00:00,3|,01:00,4|,02:00,5")
        { Start = "2025-01-15T23:00Z" },
        ["a word before the time"] = new("load", [1], "time,load|15.01.2025 kl. 06:00,1") { Begins = "2025-01-15T06:00Z" },
        ["times as JavaScript prints them"] = new("load", [1], "time,load|Wed Jan 15 2025 06:00:00 GMT+0100 (Central European Time),1")
        { Begins = "2025-01-15T05:00Z" },
        ["nanoseconds"] = new("load", [1], "time,load|1736899200000000000,1") { Begins = "2025-01-15T00:00Z" },
        ["days of the year"] =
            new("load", [24], "DOY,Hour,load" + Rows(48, i => $"{172 + (i / 24)},{i % 24},{i}")) { Start = "2028-06-22T00:00Z" },
        ["hours of the year"] =
            new("load", [24], "Hour of year,load" + Rows(48, i => $"{i + 1},{i}")) { Start = "2026-01-02T00:00Z" },
        ["Unix times under any heading"] =
            new("load", [1], "when,load" + Rows(3, i => $"{1_736_899_200 + (3_600 * i)},{i}")) { Start = "2025-01-15T01:00Z" },
        ["a zone in a column"] =
            new("load", [1, 2, 3], "Time Stamp,Time Zone,load|2025-11-02 01:00,EDT,1|2025-11-02 01:00,EST,2|2025-11-02 02:00,EST,3")
            { Begins = "2025-11-02T05:00Z" },
        ["a zone given for the file, against its heading"] =
            new("load", [0], "time (UTC),load" + Rows(2, i => $"2025-01-15 0{i}:00,{i}"))
            { Options = "time-zone=data.csv=+03:00", Begins = "2025-01-14T21:00Z" },
        ["zone labels on some rows"] = new("price", [1, 2, 3, 4], "MTU,price|26/10/2025 01:00:00 - 26/10/2025 02:00:00 (CEST),1"
            + "|26/10/2025 02:00:00 (CEST) - 26/10/2025 02:00:00 (CET),2|26/10/2025 02:00:00 (CET) - 26/10/2025 03:00:00,3"
            + "|26/10/2025 03:00:00 - 26/10/2025 04:00:00,4")
        { Begins = "2025-10-25T23:00Z" },
        ["a blank row for the skipped hour"] = new(
            "price",
            [0, 1, 3, 4],
            "MTU (CET/CEST),price" + Rows(5, i => $"30.03.2025 0{i}:00 - 30.03.2025 0{i + 1}:00,{(i == 2 ? "" : i)}")),
        ["hours as ranges, with a blank skipped hour and no zone"] =
            new("SE3", [0, 1, 3, 4], "Prices|,Hours,SE3" + Rows(5, i => $"28-03-2021,0{i}\u00a0-\u00a00{i + 1},{(i == 2 ? "" : i)}"))
            { Says = "clock change" },
        ["the repeated hour interleaved"] =
            new("load", [1, 2, 4, 3, 5, 6], "Data,Hora,load|2025/10/26,00:30,1|2025/10/26,01:00,2|2025/10/26,01:00,3"
            + "|2025/10/26,01:30,4|2025/10/26,01:30,5|2025/10/26,02:00,6")
            { Minutes = 30, Options = "time-zone=Europe/Lisbon" },
        ["the repeated hour interleaved, with no zone"] =
            new("load", [1, 2, 4, 3, 5, 6], "time,load|2025-10-26 01:30,1|2025-10-26 02:00,2|2025-10-26 02:00,3"
            + "|2025-10-26 02:30,4|2025-10-26 02:30,5|2025-10-26 03:00,6")
            { Minutes = 30 },
        ["starts and ends through the repeated hour"] = new(
            "load",
            [1, 2, 3, 4, 5],
            "Datum von;Datum bis;load|26.10.2025 02:00;26.10.2025 02:30;1|26.10.2025 02:30;26.10.2025 02:00;2"
            + "|26.10.2025 02:00;26.10.2025 02:30;3|26.10.2025 02:30;26.10.2025 03:00;4|26.10.2025 03:00;26.10.2025 03:30;5")
        { Minutes = 30, Start = "2025-10-26T02:00+02:00" },
        ["a clock change before a start at another offset"] =
            new("load", [4], "time,load" + Rows(5, i => $"2025-03-30 0{(i < 2 ? i : i + 1)}:00,{i}"))
            { Start = "2025-03-30T05:00Z", Says = "no such zone is at the start's offset" },
        ["ends through both changes, latest first"] =
            new("load", [14_999, 14_998], "end,load" + Rows(15_000, i => $"{IrishTime((15_000 - i) / 2.0):dd-MM-yyyy HH:mm},{i}"))
            { Minutes = 30, Begins = "2025-01-01T00:00Z", Says = "clock change" },
        ["periods from 1"] = new(
            "wind",
            Counting(3, 24),
            "Year,Month,Day,Period,wind" + Rows(48,
                i => $"2020,1,{1 + (i / 24)},{1 + (i % 24)},{i}"))
        { Start = "2020-01-02T00:00Z" },
        ["settlement periods through a short day"] = new(
            "ND",
            Counting(50),
            "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND" + Rows(94, i => $"{(i < 46 ? 30 : 31)}-MAR-2025,{(i < 46 ? i + 1 : i - 45)},{i}"))
        { Minutes = 30, Begins = "2025-03-30T00:00Z" },
        ["settlement periods after a long day"] = new(
            "ND",
            [50, 51],
            "SettlementDate,SettlementPeriod,ND" + Rows(98, i => $"2025-10-{(i < 50 ? 26 : 27)},{(i < 50 ? i + 1 : i - 49)},{i}"))
        { Minutes = 30, Start = "2025-10-27T00:00Z", Options = "time-zone=Europe/London" },
        ["periods that go from hours to quarter hours"] = new(
            "price",
            [23, 25.5],
            "date,period,price" + Rows(120, i => $"{(i < 24 ? "2025-09-30" : "2025-10-01")},{(i < 24 ? i + 1 : i - 23)},{i}"))
        { Start = "2025-09-30T23:00Z" },
        ["half a day of settlement periods"] =
            new("ND", [0.5], "Date,Settlement Period,ND" + Rows(24, i => $"2025-01-15,{i + 1},{i}")),
        ["a few periods, as long as rounds"] = new("load", [4],
            "Date,Period,load" + Rows(6, i => $"2025-01-15,{i + 1},{i}"))
        { Minutes = 15, Start = "2025-01-15T01:00Z" },
        ["changes of state at even times"] = new("state", [0, 1, 2], "state,last_changed" + Rows(3, i => $"{i},2025-01-15T0{i}:00Z")),
        ["hours from 1 to 25"] = new(
            "AE",
            Counting(27),
            "CUPS;Fecha;Hora;AE_kWh;Metodo" + Rows(49, i => $"ES00;{(i < 25 ? 26 : 27)}/10/2025;{(i < 25 ? i + 1 : i - 24)};{i};R"))
        { Options = "time-zone=Europe/Madrid", Begins = "2025-10-25T22:00Z" },
        ["hours from 1 that skip 3"] =
            new("load", Counting(23), "date,hour,load" + Rows(23, i => $"2025-03-30,{(i < 2 ? i + 1 : i + 2)},{i}"))
            { Options = "time-zone=Europe/Madrid", Begins = "2025-03-29T23:00Z" },
        ["ends from 01:00 to 25:00"] = new(
            "load",
            Counting(26),
            "fecha;hora;load" + Rows(49, i => $"2025/10/{(i < 25 ? 26 : 27)};{(i < 25 ? i + 1 : i - 24):00}:00;{i}"))
        { Start = "2025-10-26T00:00+02:00" },
        ["a few hours from 1"] = new("load", [0, 1],
            "date,hour,load" + Rows(3, i => $"2025-01-15,{i + 1},{i}"))
        {
            Begins = "2025-01-15T00:00Z",
            Says = "end of its interval"
        },
        ["hours and their quarters"] = new(
            "price",
            [1.5, 5.5],
            "Delivery Date,Delivery Hour,Delivery Interval,price" + Rows(8, i => $"01/15/2025,{1 + (i / 4)},{1 + (i % 4)},{i}"))
        { Begins = "2025-01-15T00:00Z" },
        ["a whole day from 01:00 to midnight"] = new(
            "load",
            [0],
            "time,load" + Rows(24, i => $"{new DateTime(2025, 1, 15).AddHours(i + 1):s},{i}"))
        { Begins = "2025-01-15T00:00Z" },
        ["a time of publication beside the periods"] = new(
            "load",
            [0, 1],
            "PublishTime,Settlement Date,Settlement Period,load" + Rows(4, i => $"2025-01-14T09:45Z,2025-01-15,{i + 1},{i}"))
        { Minutes = 30, Begins = "2025-01-15T00:00Z", Says = "30 minutes" },
        ["dates and hours with no separators"] =
            new("wind", [2], "STATIONS_ID;MESSUNG;wind" + Rows(4, i => $"44;202501150{i};{i}")) { Start = "2025-01-15T02:00Z" },
        ["a date with no separators and its hour"] =
            new("wind", [2], "STN,YYYYMMDD,HH,wind" + Rows(4, i => $"260,20250115,{i + 1},{i}")) { Start = "2025-01-15T02:00Z" },
        ["a date that ends in its year, and a time in digits"] =
            new("load", [2], "Datum;Zeit;load" + Rows(4, i => $"15012025;{(100 * (i / 2)) + (30 * (i % 2)):0000};{i}"))
            { Minutes = 30, Start = "2025-01-15T01:00Z" },
        ["month, day and hour with no year"] = new(
            "AC",
            [24, 25],
            "DC System Size (kW):,4|Month,Day,Hour,AC" + Rows(48, i => $"6,{20 + (i / 24)},{i % 24},{i}") + "|Totals,,,1128")
        { Start = "2026-06-21T00:00-06:00", Says = "no year" },
        ["no year, in a zone with summer time"] =
            new("sun", [23, 24], "Month,Day,Hour,sun" + Rows(48, i => $"6,{20 + (i / 24)},{i % 24},{i}"))
            { Start = "2026-06-21T00:00+02:00", Options = "time-zone=Europe/Berlin", Says = "standard time" },
        ["no year, through a leap day"] =
            new("sun", [0, 0, 1], "Month,Day,sun|2,28,0|3,1,1|3,2,2") { Minutes = 1440, Start = "2028-02-28T00:00Z" },
        ["no year, over the new year"] = new(
            "sun",
            [364, 0],
            "Month,Day,sun" + Rows(365, i => $"{new DateTime(2001, 1, 1).AddDays(i):M,d},{i}"))
        {
            Minutes = 1440,
            Start = "2026-12-31T00:00Z"
        },
        ["no year, as a building simulator writes it"] = new(
            "load",
            [24],
            "Date/Time,load" + Rows(48, i => $" 01/{1 + (i / 24):00}  {1 + (i % 24):00}:00:00,{i}"))
        { Start = "2026-01-02T00:00Z" },
        ["months from different years"] =
            new("G(h)", [2, 3], "time(UTC),G(h)|20180131:2200,1|20180131:2300,2|20070201:0000,3|20070201:0100,4")
            { Start = "2026-02-01T00:00+01:00", Says = "typical year" },
        ["months from different years, by their ends"] =
            new("GHI", [1, 2, 3], "Date (MM/DD/YYYY),Time (HH:MM),GHI|02/28/1996,23:00,1|02/28/1996,24:00,2|03/01/1990,01:00,3"),
        ["satellite times"] = new("P", [1, 2], "time,P" + Rows(3, i => $"20200621:1{i}10,{i}")) { Start = "2020-06-21T13:00+02:00" },
        ["a step that changes, with ranges"] =
            new("price", [1, 2.5], "MTU (UTC),price|30/09/2025 23:00 - 01/10/2025 00:00,1|01/10/2025 00:00 - 01/10/2025 00:30,2"
            + "|01/10/2025 00:30 - 01/10/2025 01:00,3"),
        ["a step that changes, without ranges"] = new(
            "load", [1, 1, 1, 4], "time,load (kWh)" + Rows(7, i => $"2025-01-15 0{Math.Min(i, 3)}:{15 * Math.Max(0, i - 3):00},1"))
        { Says = "from 60 minutes to 15 minutes" },
        ["uneven times"] = new(
            "load",
            [2.5, 5],
            "time,load|2025-01-15 00:00,1|2025-01-15 00:15,3|2025-01-15 00:52,3|2025-01-15 01:00,5"
                + "|2025-01-15 02:03,0")
        { Says = "holds until the next" },
        ["a tariff by its times of change"] =
            new("rate", [.. Enumerable.Repeat(1.0, 7), .. Enumerable.Repeat(3.0, 16), 2, 1], "from,rate|00:00,1|07:00,3|23:00,2"),
        ["rows out of order"] = new(
            "load",
            [1, 2, 3, 4],
            "time,load|2025-01-15 02:00,3|2025-01-15 03:00,4|2025-01-15 00:00,1|2025-01-15 01:00,2")
        { Says = "sorted" },
        ["a copied row and a stray blank one"] =
            new("load", [1, 2, 3, 4], "time,load|2025-01-15 00:00,1|2025-01-15 00:00,1|2025-01-15 01:00,2|2025-01-15 01:13:27,Null"
            + "|2025-01-15 02:00,3|2025-01-15 03:00,4")
            { Says = "row 3 and 1 more are left out" },
        ["a gap after the run"] = new("load", [1, 2], Gap) { Says = "only the first 2 rounds" },
        ["a gap and a NaN before the run"] = new("load", [4], Gap) { Start = "2025-01-15T06:00Z" },
        ["gaps filled along a line"] = new("load", [1, 2, 4, 6, 8, 6, 4], Gap)
        {
            Options = "fill-gaps=linear",
            Says = "2 gaps of 180 minutes in all, the first before row 4"
        },
        ["gaps filled with the reading before"] = new("load", [1, 2, 2, 2, 8, 8, 4], Gap) { Options = "fill-gaps=previous" },
        ["gaps filled with zero"] = new("load", [1, 2, 0, 0, 8, 0, 4], Gap) { Options = "fill-gaps=zero" },
        ["another year, by date"] = new("load", [9],
            "date,load" + Rows(20, i => $"2019-06-{i + 1:00},{i}"))
        {
            Start = "2026-06-10T00:00Z",
            Options = "shift-dates=year",
            Says = "moved"
        },
        ["another year, by weekday"] = new("load", [11],
            "date,load" + Rows(20, i => $"2019-06-{i + 1:00},{i}"))
        { Start = "2026-06-10T00:00Z", Options = "shift-dates=weekday" },
        ["another season"] = new("load", [6], "time,load"
            + Rows(9, i => $"2019-01-15 0{i}:00,{i}"))
        {
            Start = "2026-06-10T06:00+02:00",
            Options = "shift-dates=start time-zone=Europe/Berlin"
        },
        ["a day and a month that make no date"] =
            new("load", [1, 2], "Month,Hour,load|6,0,1|6,1,2") { Says = "no dates could be made of 'Month'" },
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_gives_its_values_at_their_times(string name) => Files[name].Check();

    [Theory]
    [InlineData(3, null, "", "row 4, column A", "there is a gap", "option fill-gaps")]
    [InlineData(2, "2025-01-15T04:00Z", "", "row 5, column B", "'NaN' is not a number", "option fill-gaps")]
    [InlineData(1, "2026-01-15T00:00Z", "", "row 6, column A", "the readings end at", "option shift-dates, such as data.csv=year")]
    [InlineData(1, null, "fill-gaps=other.csv=zero", "Option fill-gaps", "no such file is read", "'data.csv'")]
    public void A_fault_inside_the_run_is_refused_with_the_way_out(
        int rounds, string? start, string options, string place, string cause, string fix) =>
        Sample.Refused(
            () => new Published("load", new double[rounds], Gap) { Start = start, Options = options }.Read(), place, cause, fix);

    [Fact]
    public void A_mistyped_number_is_never_filled() => Sample.Refused(
        () => new Published("load", new double[7], Gap.Replace("NaN", "4o")) { Options = "fill-gaps=zero" }.Read(),
            "'4o' is not a number");

    private static Published InBerlin(string head, string begins) =>
        new("load", [0], head + Rows(2, i => $"2025-07-15 0{i}:00,{i}")) { Options = "time-zone=Europe/Berlin", Begins = begins };

    /// <summary>The clock in Ireland so many hours into 2025.</summary>
    private static DateTime IrishTime(double hours) =>
        new DateTime(2025, 1, 1).AddHours(hours is >= 2113 and < 7153 ? hours + 1 : hours);
}
