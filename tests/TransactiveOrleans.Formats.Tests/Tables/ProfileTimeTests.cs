using System.Globalization;
using static TransactiveOrleans.Formats.Tests.Tables.Sample;

namespace TransactiveOrleans.Formats.Tests.Tables;

public sealed class ProfileTimeTests
{
    private static readonly DateTime Noon = new(2026, 6, 21, 12, 0, 0);

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm")]
    [InlineData("yyyy-MM-ddTHH:mm:ss")]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fff'Z'")]
    [InlineData("yyyy-MM-dd HH:mm:ss 'UTC'")]
    [InlineData("yyyy/M/d H:mm")]
    [InlineData("yyyyMMdd'T'HHmmss")]
    [InlineData("yyyyMMdd:HHmm")]
    [InlineData("yyyyMMddHHmm")]
    [InlineData("yyyy年M月d日 H:mm")]
    [InlineData("dd/MM/yyyy HH:mm")]
    [InlineData("dd/MM/yy HH:mm")]
    [InlineData("M/d/yyyy h:mm tt")]
    [InlineData("M/d/yy h tt")]
    [InlineData("dd-MM-yyyy HH:mm")]
    [InlineData("dd-MM-yy HH:mm")]
    [InlineData("yy-MM-dd HH:mm")]
    [InlineData("dd.MM.yyyy HH:mm 'Uhr'")]
    [InlineData("d.M.yyyy H.mm")]
    [InlineData("dd/MM/yyyy HH'h'mm")]
    [InlineData("d MMM yyyy HH:mm")]
    [InlineData("dd-MMM-yy HH:mm")]
    [InlineData("d. 'Juni' yyyy, HH:mm")]
    [InlineData("d 'juin' yyyy HH:mm")]
    [InlineData("MMMM d, yyyy h:mm:ss tt")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'")]
    public void A_usual_spelling_gives_the_same_times(string format) =>
        AssertFromNoon(Counting(Hours().Select(time => time.ToString(format, CultureInfo.InvariantCulture))));

    [Theory]
    [InlineData("date;time", "{0:dd.MM.yyyy};{0:HH:mm}")]
    [InlineData("Uhrzeit;Datum", "{0:HH:mm:ss};{0:yyyy-MM-dd} 00:00:00")]
    [InlineData("date;hour", "{0:yyyy-MM-dd};{0:%H}")]
    [InlineData("Year;Month;Day;Hour;Minute", "{0:yyyy};{0:%M};{0:%d};{0:%H};0")]
    [InlineData("end;start", "{1:s};{0:s}")]
    [InlineData("date;from;to", "{0:yyyy-MM-dd};{0:HH:mm};{1:HH:mm}")]
    [InlineData("MTU", "{0:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH:mm}")]
    [InlineData("date;slot", "{0:yyyy-MM-dd};{0:HH:mm}-{1:HH:mm}")]
    [InlineData("interval", "{0:yyyy-MM-dd HH:mm}-{1:HH:mm}")]
    [InlineData("IntervalEnd", "{1:s}")]
    [InlineData("time", "{2:F4}")]
    [InlineData("timestamp", "{3}")]
    [InlineData("timestamp", "{3}000")]
    public void Times_may_be_split_or_be_ranges_or_numbers(string headings, string format)
    {
        var rows = Hours().Select((time, i) =>
            string.Format(CultureInfo.InvariantCulture, format, time, time.AddHours(1), time.ToOADate(), (time - DateTime.UnixEpoch).TotalSeconds) + $";{i + 1}\n");

        AssertFromNoon($"{headings};load\n{string.Concat(rows)}");
    }

    [Theory]
    [InlineData("+02:00", 120)]
    [InlineData("+02:00[Europe/Berlin]", 120)]
    [InlineData(" +0200", 120)]
    [InlineData("+02", 120)]
    [InlineData(" CEST", 120)]
    [InlineData(" UTC+2", 120)]
    [InlineData("-03:30", -210)]
    [InlineData(" -05:00", -300)]
    public void An_offset_is_kept_as_the_markets_own(string offset, int minutes)
    {
        var start = Read(Counting($"2026-06-21 12:00{offset}", $"2026-06-21 13:00{offset}")).Start!.Value;

        Assert.Equal((Noon, minutes), (start.DateTime, start.TotalOffsetMinutes));
    }

    [Theory]
    [InlineData("", "2026-06-21T13:00+02:00", "", 2)]
    [InlineData("Z", "2026-06-21T16:00+02:00", "", 3)]
    [InlineData("", "2026-06-21T11:00Z", "time-zone=europe/berlin", 2)]
    [InlineData("", "2026-06-21T11:00Z", "time-zone=+03:00", 3)]
    [InlineData("", "2026-06-21T11:00Z", "time-marks=end", 1)]
    [InlineData("", "2026-06-21T12:30Z", "", 1.5)]
    public void Round_zero_takes_the_reading_at_start(string offset, string start, string options, double expected)
    {
        var loaded = Read(Counting(Hours().Select(time => $"{time:s}{offset}")), Settings(start: start), options);

        Assert.Equal(expected, loaded.Of()[0]);
        Assert.True(Instant(start).EqualsExact(loaded.Start!.Value));
    }

    [Fact]
    public void A_heading_can_say_that_times_are_in_utc() =>
        Assert.Equal(
            [2], Read("time (UTC),load\n2026-06-21 12:00,1\n2026-06-21 13:00,2\n", Settings(start: "2026-06-21T15:00+02:00")).Of());

    [Fact]
    public void The_time_zone_also_sets_the_clock_of_a_market_without_start() =>
        Assert.True(Instant("2026-06-21T14:00+02:00").EqualsExact(
            Read(Counting("2026-06-21T12:00Z"), options: "time-zone=Europe/Berlin").Start!.Value));

    [Theory]
    [InlineData("date-order=day-first", null, "2026-02-01T00:00Z")]
    [InlineData("date-order=month-first", null, "2026-01-02T00:00Z")]
    [InlineData("", "2026-01-02T00:00Z", "2026-01-02T00:00Z")]
    public void An_unclear_date_is_settled_by_the_option_or_by_start(string options, string? start, string expected) =>
        Assert.Equal(Instant(expected), Read(Counting("01/02/2026 00:00", "01/02/2026 01:00"), Settings(start: start), options).Start);

    [Theory]
    [InlineData("02/02/2026", "2026-02-01T22:00Z")]
    [InlineData("01/03/2026", "2026-01-02T22:00Z")]
    public void An_unclear_date_is_settled_by_the_day_that_follows(string next, string expected) =>
        Assert.Equal(Instant(expected), Read(Counting("01/02/2026 22:00", "01/02/2026 23:00", $"{next} 00:00")).Start);

    [Theory]
    [InlineData("2026-03-29", 23, 60, "zzz", null, "")]
    [InlineData("2026-10-25", 25, 15, "zzz", null, "")]
    [InlineData("2026-03-29", 23, 15, "", null, "time-zone=Europe/Berlin")]
    [InlineData("2026-10-25", 25, 60, "", null, "time-zone=Europe/Berlin")]
    [InlineData("2026-03-29", 23, 60, "", "2026-03-29T00:00+01:00", "")]
    [InlineData("2026-10-25", 25, 15, "", "2026-10-25T00:00+02:00", "")]
    [InlineData("2026-03-29", 23, 15, "", null, "")]
    [InlineData("2026-10-25", 25, 60, "", null, "")]
    public void A_day_on_which_the_clocks_change_has_its_true_length(
        string day, int hours, int minutes, string offsetFormat, string? start, string options)
    {
        var (before, after) = hours == 23 ? (1, 2) : (2, 1);
        var first = Instant($"{day}T00:00+0{before}:00");
        var times = Enumerable.Range(0, hours * 60 / minutes)
            .Select(i => first.AddMinutes(i * minutes))
            .Select(time => time.ToOffset(TimeSpan.FromHours(time < Instant($"{day}T01:00Z") ? before : after)))
            .Select(time => time.ToString("yyyy-MM-dd HH:mm" + offsetFormat, CultureInfo.InvariantCulture))
            .ToArray();

        var loaded = Read(Counting(times), Settings(minutes: minutes, start: start), options);

        Assert.Equal(Enumerable.Range(1, times.Length).Select(count => (double)count), loaded.Of());
        Assert.Equal(first.DateTime, loaded.Start!.Value.DateTime);
        Assert.Equal(offsetFormat.Length + options.Length == 0, loaded.Notices.Any(notice => notice.Contains("clock change")));
    }

    [Fact]
    public void A_start_after_a_clock_change_finds_its_row() =>
        Assert.Equal([4], Read(Counting("2026-03-08 00:00", "2026-03-08 01:00", "2026-03-08 03:00", "2026-03-08 04:00"), Settings(start: "2026-03-08T04:00-04:00")).Of());

    [Fact]
    public void Ends_of_intervals_run_through_a_clock_change()
    {
        var ends = "01:30 02:00 02:30 03:00 02:30 03:00 03:30".Split(' ').Select(time => $"2026-10-25 {time}");

        var loaded = Read(Counting(ends), Settings(minutes: 30), "time-zone=Europe/Berlin time-marks=end");

        Assert.Equal([1, 2, 3, 4, 5, 6, 7], loaded.Of());
        Assert.Equal(Instant("2026-10-25T01:00+02:00"), loaded.Start);
    }

    [Fact]
    public void Hours_from_1_to_24_end_their_intervals()
    {
        var loaded = Read("date,hour,load\n" + string.Concat(Enumerable.Range(1, 24).Select(hour => $"2026-06-21,{hour},{hour}\n")));

        Assert.Equal(Instant("2026-06-21T00:00Z"), loaded.Start);
        Assert.Equal(24, loaded.Of().Length);
    }

    [Fact]
    public void Times_of_day_alone_run_over_midnight_and_give_no_start()
    {
        var loaded = Read(Counting("23:00", "23:30", "0:00", "0:30"));

        Assert.Equal([1.5, 3.5], loaded.Of());
        Assert.Null(loaded.Start);
    }

    [Fact]
    public void A_typical_day_is_turned_to_begin_at_start() =>
        Assert.Equal([4, 1, 2, 3], Read(Counting("00:00", "06:00", "12:00", "18:00"), Settings(4, 360, "2026-06-21T18:00+02:00")).Of());

    [Fact]
    public void Dates_alone_are_whole_days_even_across_a_clock_change() =>
        Assert.Equal(
            [1, 1, 2, 2, 3, 3],
            Read(Counting("2026-03-28", "2026-03-29", "2026-03-30"), Settings(minutes: 720), "time-zone=Europe/Berlin").Of());

    [Fact]
    public void A_loggers_jitter_of_seconds_is_no_fault() =>
        Assert.Equal(
            [1, 2, 3],
            Read(Counting("2026-06-21 12:00:02", "2026-06-21 12:14:59", "2026-06-21 12:30:01"), Settings(minutes: 15)).Of());

    [Theory]
    [InlineData(60, new[] { 2.5 })]
    [InlineData(20, new[] { 1.25, 2.5, 3.75 })]
    [InlineData(7.5, new[] { 1.0, 1, 2, 2, 3, 3, 4, 4 })]
    [InlineData(45, new[] { 2.0 })]
    public void A_round_takes_the_mean_over_its_interval(double minutes, double[] expected) =>
        Assert.Equal(expected, Read(Counting("12:00", "12:15", "12:30", "12:45"), Settings(minutes: minutes)).Of());

    [Fact]
    public void Resampling_keeps_energy()
    {
        var random = new Random(5);
        int[] lengths = [1, 5, 8, 10, 15, 18, 30, 45, 60, 120, 360];
        for (var trial = 0; trial < 60; trial++)
        {
            var step = random.GetItems(lengths, 1)[0];
            var round = random.GetItems(lengths, 1)[0];
            var energies = Enumerable.Range(0, 720 / step).Select(_ => Math.Round(random.NextDouble() * 9, 2) - 2).ToArray();
            var rows = string.Concat(energies.Select((energy, i) => $"{Noon.AddMinutes(i * step):s},{energy}\n"));

            var powers = Read($"time,load (kWh)\n{rows}", Settings(minutes: round)).Of();

            Assert.Equal(720 / round, powers.Length);
            Assert.Equal(energies.Sum(), powers.Sum() * round / 60, 1e-8);
        }
    }

    private static IEnumerable<DateTime> Hours() => Enumerable.Range(0, 14).Select(hour => Noon.AddHours(hour));

    private static void AssertFromNoon(string csv)
    {
        var loaded = Read(csv);

        Assert.Equal(Instant("2026-06-21T12:00Z"), loaded.Start);
        Assert.Equal(Enumerable.Range(1, 14).Select(count => (double)count), Assert.Single(loaded.Profiles.All).Values);
    }
}
