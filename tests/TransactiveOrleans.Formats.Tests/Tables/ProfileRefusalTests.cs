using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

/// <summary>Each refusal names its row and column, the cause and the fix.</summary>
public sealed class ProfileRefusalTests
{
    [Theory]
    [InlineData("00:00|01:00|03:00|04:00", "row 4", "there is a gap", "add the missing row for 02:00")]
    [InlineData("2026-06-21 01:00|2026-06-21 03:00|2026-06-21 04:00", "row 3", "there is a gap", "add the missing row for 2026-06-21 02:00")]
    [InlineData("2026-03-29 11:00|2026-03-29 13:00|2026-03-29 14:00", "row 3", "there is a gap", "option time-zone")]
    [InlineData("00:00|01:00|01:00|02:00", "row 4", "duplicate of the time in row 3", "keep one row")]
    [InlineData("2026-06-21T12:00+02:00|2026-06-21T10:00Z", "row 3", "duplicate of the time in row 2", "keep one row")]
    [InlineData("01:00|02:00|03:00|00:00|01:30", "row 5", "comes before 03:00 in row 4", "sort the rows")]
    [InlineData("00:00|00:15|00:30|00:50", "row 5", "20 minutes after", "space the rows evenly")]
    [InlineData("01/02/2026 00:00|01/02/2026 01:00", "row 2", "1 February 2026 if day-first and 2 January 2026 if month-first", "option date-order")]
    [InlineData("01/01/2026|02/01/2026|03/01/2026", "row 2", "order of day and month is unclear", "option date-order")]
    [InlineData("21/06/2026 23:00|21/06/2026 23:30|06/22/2026 00:00", "row 4", "no date in the calendar when read day-first", "correct it")]
    [InlineData("2026-02-28|2026-02-29", "row 3", "'2026-02-29' is no date", "correct it")]
    [InlineData("00:00||02:00", "row 3", "the time is missing", "fill it in")]
    [InlineData("|01:00|02:00", "row 2", "the time is missing", "fill it in")]
    [InlineData("00:00|01:00|", "row 4", "the time is missing", "fill it in")]
    [InlineData("00:00|noon|02:00", "row 3", "'noon' can't be read", "write it like")]
    [InlineData("21.06. 00:00|21.06. 01:00", "row 2", "'21.06. 00:00' can't be read", "write it like")]
    [InlineData("21 Jun 13:00|21 Jun 14:00", "row 2", "'21 Jun 13:00' can't be read", "write it like")]
    [InlineData("2026-06-21|2026-06-21", "row 3", "duplicate", "add the time of day")]
    [InlineData("early|later|last", "row 2", "'early' can't be read", "write it like")]
    [InlineData("2026-06-21 00:00Z|2026-06-21 01:00", "row 3", "offset", "in every row or in none")]
    [InlineData("2026-06-21 00:00|01:00", "row 3", "has a date", "give every row one")]
    [InlineData("2026-06-21 00:00+19:00", "row 2", "more than 14 hours", "correct it")]
    [InlineData("0|1|3", "row 4", "'3' follows '1'", "fill the gap")]
    [InlineData("0|15|30", "row 3", "'15' follows '0'", "head the column 'hour' or 'minute'")]
    public void A_faulty_time_is_named(string times, string row, string cause, string fix)
    {
        // The loads are such that the last is not the sum of the others, which would make it a total.
        var csv = "time;load\n" + string.Concat(times.Split('|').Select(time => $"{time};7\n"));

        Refused(() => Read(csv), $"data.csv, {row}, column A ('time')", cause, fix);
    }

    [Theory]
    [InlineData("a,load\n1,1\n2,\n3,3\n", "row 3, column B ('load')", "it is empty", "fill in a number")]
    [InlineData("a,load\n1,\n2,2\n3,3\n", "row 2, column B ('load')", "it is empty", "fill in a number")]
    [InlineData("load\nn/a\n2\n3\n", "row 2, column A", "'n/a' is not a number", "put one in its place")]
    [InlineData("load\n1\n2\nabout 3\n", "row 4, column A", "'about 3' is not a number", "put one in its place")]
    [InlineData("load\nabout 1\n2\n3\n", "row 2, column A", "'about 1' is not a number", "put one in its place")]
    [InlineData("Title\n\na,load\n1,1\n2,#DIV/0!\n", "row 5, column B", "'#DIV/0!' is not a number", "put one in its place")]
    [InlineData("a,load\n1,1\n2,NaN\n", "row 3, column B", "'NaN' is not a number", "put one in its place")]
    [InlineData("a,load\n1,1\n2,1e999\n", "row 3, column B", "too large", "within ±1e15")]
    [InlineData("a;load\n1;1\n2;1,23,4\n", "row 3, column B", "is not a number", "put one in its place")]
    [InlineData("a;load\n1;12\n2;1.234\n", "row 3, column B", "1.234 with a decimal point and 1234 with a decimal comma", "option decimal-mark")]
    [InlineData("a,load\n1,\"1,234\"\n", "row 2, column B", "1234 with a decimal point and 1.234 with a decimal comma", "option decimal-mark")]
    [InlineData("a;load\n0.5;1\n0,5;1.234\n", "row 3, column B", "don't settle which", "option decimal-mark")]
    [InlineData("load\n987\n1.234\n", "row 3, column A", "don't settle which", "option decimal-mark")]
    [InlineData("time,load\n00:00,1,5\n01:00,2,5\n", "row 2, column C", "has no heading", "in quotes")]
    [InlineData("a,load\n1,\"2\n3,4\n", "row 2, column B", "never closes", "close it")]
    [InlineData("Load,LOAD\n1,2\n", "row 1, column B", "column A could both be the profile 'load'", "rename one")]
    [InlineData("Title\ntime,laod\n00:00,1\n", "row 2", "no column is headed 'load'", "did you mean 'laod'?")]
    [InlineData("slot,load\nday 1 00:00,1\nday 1 00:15,2\n", "row 2, column A ('slot')", "can't be read as a date or time", "write it like")]
    [InlineData("time,load\n", "data.csv", "no profiles were found", "give a row of names")]
    [InlineData("1,2\n3,4\n", "data.csv", "no profiles were found", "give a row of names")]
    [InlineData("", "data.csv", "no profiles were found", "give a row of names")]
    public void A_faulty_cell_is_named(string csv, string place, string cause, string fix) =>
        Refused(() => Read(csv), place, cause, fix);

    [Theory]
    [InlineData("a,load\n1,1\n2,2\n", "row 3, column B ('load')", "covers 2 of 3 rounds")]
    [InlineData("a,load\n1,1\n2,\n3,\n", "row 3, column B ('load')", "empty from here on, and covers 1 of 3 rounds")]
    [InlineData("time,load\n00:00,1\n00:30,2\n01:00,3\n", "row 4, column B ('load')", "covers 1 of 3 rounds")]
    public void A_profile_that_is_too_short_is_named(string csv, string place, string cause) =>
        Refused(() => Read(csv, Settings(rounds: 3)), place, "too short", cause, "lower rounds");

    [Theory]
    [InlineData("2026-06-20T12:00Z", "row 2", "begin at 2026-06-21 12:00", "move start")]
    [InlineData("2026-06-21T11:00Z", "row 2", "begin at 2026-06-21 12:00", "option time-marks")]
    [InlineData("2026-06-21T14:00Z", "row 3", "end at 2026-06-21 14:00", "move start")]
    public void A_start_outside_the_readings_is_named(string start, string row, string cause, string fix) =>
        Refused(() => Read(Counting("2026-06-21 12:00", "2026-06-21 13:00"), Settings(start: start)), $"{row}, column A", cause, fix);

    [Fact]
    public void A_missing_hour_is_a_gap_where_the_offset_of_start_has_no_clock_change() =>
        Refused(
            () =>
                Read(
                    Counting("2026-03-29 00:00", "2026-03-29 01:00", "2026-03-29 03:00"),
                    Settings(start: "2026-03-29T00:00+09:00")),
            "row 4",
            "gap",
            "option time-zone");

    [Fact]
    public void A_gap_after_a_clock_change_is_the_only_problem()
    {
        var csv = Counting("2026-03-29 00:00", "2026-03-29 01:00", "2026-03-29 03:00", "2026-03-29 04:00", "2026-03-29 06:00");

        Assert.Contains("row 6", Assert.Single(Assert.Throws<InvalidInputException>(() => Read(csv)).Problems).Place);
    }

    [Fact]
    public void A_time_that_the_given_zone_skips_is_named() =>
        Refused(
            () => Read(Counting("2026-03-29 01:00", "2026-03-29 02:00"), options: "time-zone=Europe/Berlin"),
            "row 3, column A",
            "skip 2026-03-29 02:00",
            "+01:00");

    [Theory]
    [InlineData("time-zone=Mars/Olympus", "Option time-zone", "such as Europe/Berlin")]
    [InlineData("encoding=runes", "Option encoding", "such as windows-1250")]
    [InlineData("decimal-mark=dot", "Option decimal-mark", "point or comma")]
    [InlineData("minutes-per-round=soon", "Option minutes-per-round", "not a number")]
    public void A_faulty_option_is_named(string options, string place, string fix) =>
        Refused(() => Read(Counting("2026-06-21 12:00"), options: options), place, fix);

    [Fact]
    public void Faults_in_several_columns_are_listed_together_and_each_columns_are_cut_short()
    {
        var csv = "a,b\n1,1\n" + string.Concat(Enumerable.Repeat("1,n/a\nn/a,1\n", 50));

        var problems = Assert.Throws<InvalidInputException>(() => ProfileTable.Read(Csv(csv), Settings(), TableOptions.None)).Problems;

        Assert.Equal(
            [5, 5],
            problems.CountBy(problem => problem.Place.EndsWith("('a')", StringComparison.Ordinal)).Select(count => count.Value));
    }

    [Fact]
    public void Too_many_cells_are_refused() =>
        Refused(() => Read("a,load\n" + new string(',', TableFile.MostCells)), "limit of 25,000,000 cells");

    [Theory]
    [InlineData("")]
    [InlineData("Title\ntime;load\n00:00;1\n")]
    public void Too_many_columns_are_refused(string above) =>
        Refused(() => Read(above + string.Join(';', Enumerable.Range(0, TableFile.MostColumns + 1))), "limit of 250,000 columns");

    [Fact]
    public void Resampling_to_too_many_values_is_refused() =>
        Refused(
            () => Read(Counting("2026-01-01", "2027-01-01"), Settings(minutes: 0.01)),
            "limit of 20,000,000 values",
            "make rounds longer");

    [Fact, Long]
    public void A_mangled_file_is_read_or_refused_and_never_crashes()
    {
        const string Clean = "Title\ndate;hour;load (kWh);b\n29/03/2026;0;1,5;\"x\"\n29/03/2026;1;1.234;2026-06-21T01:00+02:00\n29/03/2026;3;(2);24:00\nTotal;;5;\n";
        const string Marks = "\";,.:-+/ \n\t0123456789eTZ#%(٣";
        var random = new Random(11);
        var refused = 0;
        for (var trial = 0; trial < 3_000; trial++)
        {
            var text = Clean;
            for (var edits = random.Next(1, 6); edits > 0; edits--)
            {
                var at = random.Next(text.Length - 3);
                text = text.Remove(at, random.Next(3)).Insert(at, random.GetString(Marks, random.Next(4)));
            }

            var error = Record.Exception(() =>
                Read(text, Settings(minutes: 1440 / random.Next(24, 49), start: trial % 2 == 0 ? null : "2026-03-29T00:00+01:00")));
            Assert.True(error is null or InvalidInputException, $"{text}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 2_900);
    }
}
