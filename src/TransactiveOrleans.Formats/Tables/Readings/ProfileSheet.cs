using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Tables.Times;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>A table of readings, with its columns sorted into times, labels, units and the series that may become profiles.</summary>
internal sealed class ProfileSheet
{
    private const int SampleCells = 20;

    private readonly IntervalColumns? _intervals;
    private readonly int[] _values;
    private readonly int[] _labels = [];

    private ProfileSheet(Table table, TableOptions options, IReadOnlyCollection<string> used, List<string> notices)
    {
        Options = options;
        var (taken, unheaded) = Headed(table, used);
        (_intervals, Times) = FindTimes(table, taken, options.Layout);
        Table = Footer.Remove(table, Times);
        Table.CheckWidths();
        notices.AddRange(table.Body.Skip(Table.Body.Length).Take(1).Select(row => Footer.Notice(table.Sheet, row)));

        var free = Enumerable.Range(0, table.Headings.Length)
            .Where(column => !Times.All.Contains(column) && _intervals?.Times.ContainsKey(column) != true)
            .ToArray();
        Counters = Array.FindAll(free, column => !taken.Contains(column) && RowCounter.IsHeading(table.Headings[column]));
        var numbers = free.Except(Counters)
            .Where(column => taken.Contains(column) || (table.Headings[column].Text.Length > 0 && HoldsNumbers(Table.Body, column)))
            .ToHashSet();
        var meters = numbers.Where(column => !taken.Contains(column) && (_intervals is not null || NamesMeters(column))).ToArray();
        var texts = free.Except(Counters).Where(column => !numbers.Contains(column)).ToArray();
        if ((Times.Exist || _intervals is not null) && options.Layout != TableLayout.Columns)
        {
            _labels = RowLabels.Find(Table, Times, [.. texts.Concat(meters).Order()], unheaded, options.Layout == TableLayout.Long);
        }

        _values = _intervals is not null ? [Row.IntervalColumn] : [.. numbers.Except(_labels.Length > 0 ? meters : []).Order()];
        Units = new UnitSources(Table, _values, texts);
        Series = [.. _labels.Length > 0 ? LabelledSeries() : PlainSeries()];
        if (_intervals is not null)
        {
            Times.AddIntervals(_intervals.Times, _intervals.Marks, _intervals.AreDated);
        }

        CheckLayout();
        notices.AddRange(Notices(taken));
    }

    public Table Table { get; }

    /// <summary>Those of this file.</summary>
    public TableOptions Options { get; }

    public TimeColumns Times { get; }

    public UnitSources Units { get; }

    public int[] Counters { get; }

    public Series[] Series { get; }

    public bool IsLong => _labels.Length > 0;

    public bool HasIntervalColumns => _intervals is not null;

    /// <summary>The layout in words.</summary>
    public string Layout
    {
        get
        {
            var (row, column) = _intervals switch
            {
                null => (Times.Exist ? "time" : "round", IsLong ? null : "profile"),
                { AreDated: false } => ("day", "interval"),
                _ when Times.TimeColumn != Row.IntervalColumn => ("time of day", "day"),
                _ => (IsLong ? null : "profile", "time"),
            };
            var rows = _labels.Select(label => Quoting.Quote(Table.Headings[label].Text)).Prepend(row).OfType<string>();
            return $"a row for each {string.Join(" and ", rows)}{(column is null ? "" : $", a column for each {column}")}";
        }
    }

    /// <summary>Finds the readings among a file's sheets; null if no sheet has any.</summary>
    /// <param name="used">The profiles that agents follow.</param>
    public static ProfileSheet? Find(Sheet[] sheets, TableOptions options, IReadOnlyCollection<string> used, List<string> notices)
    {
        options = sheets.Length > 0 ? options.For(sheets[0].FileName) : options;
        var tables = sheets.ToDictionary(
            sheet => sheet,
            sheet => Nem12.Find(sheet) ?? EnergyPlusWeather.Find(sheet) ?? WithUnits(ProfileLayout.Find(sheet, used)));

        // Where no heading is in use, as in a long table, a sheet of readings has more rows than one of notes.
        int Fit(Sheet sheet) => tables[sheet] is not { } table || sheet.IsHidden ? -1
            : Headed(table, used).Columns.Count is > 0 and var named ? 1 + named
            : Math.Min(1, table.Body.Length / SampleCells);
        var best = sheets.Select(Fit).DefaultIfEmpty().Max();
        var chosen = TableFile.Choose(sheets, "profile-sheet", options.ProfileSheet, sheet => best >= 0 && Fit(sheet) == best);
        return chosen is not null && tables[chosen] is { } found
            ? new ProfileSheet(SparseDates.Fill(Blocks.Join(found, notices)), options, used, notices)
            : null;
    }

    private static Table? WithUnits(Table? table) =>
        table is null ? null : table with { Headings = Array.ConvertAll(table.Headings, UnitText.InHeading) };

    /// <summary>The columns whose headings are in use, and the names in use that head none.</summary>
    private static (HashSet<int> Columns, string[] Unheaded) Headed(Table table, IReadOnlyCollection<string> used)
    {
        var index = new NameIndex<int>(table.Headings.Select((heading, column) => (heading, column)));
        var found = used.Select(name => (Name: name, Columns: index.Exactly(name.Trim()))).ToArray();
        return (
            [.. found.SelectMany(entry => entry.Columns).Select(entry => entry.Item)],
            [.. found.Where(entry => entry.Columns.Length == 0).Select(entry => entry.Name)]);
    }

    private static (IntervalColumns? Intervals, TimeColumns Times) FindTimes(Table table, HashSet<int> taken, TableLayout? layout)
    {
        // Meters may be numbered as hours are, and then an agent follows one of them.
        var found = layout is null or TableLayout.DayRows ? IntervalColumns.Find(table.Headings, isAsked: layout is not null) : null;
        if (found is not null && (layout is not null || !found.Times.Keys.Any(taken.Contains))
            && new TimeColumns(table, found.Times.Keys.ToHashSet()) is var times
            && (found.AreDated ? !times.Exist || !times.HasDate(table.Body[0]) : times.AreDays))
        {
            return (found, times);
        }

        return (null, new TimeColumns(table, taken));
    }

    private static bool HoldsNumbers(Row[] rows, int column)
    {
        var sample = rows.Select(row => row[column]).Where(cell => !Words.IsNoReading(cell)).Take(SampleCells).ToArray();
        return sample.Length > 0 && 2 * sample.Count(cell => NumberText.Parse(cell) is not null) >= sample.Length;
    }

    private static Heading Joined(Heading one, Heading other) =>
        new($"{one.Text} {other.Text}".Trim(), $"{one.Name} {other.Name}".Trim(), one.Unit ?? other.Unit);

    /// <summary>Whether a column of numbers names meters or numbers the periods, and so holds no readings in a long table.</summary>
    private bool NamesMeters(int column) =>
        (RowLabels.NamesMeters(Table.Headings[column]) || TimeHeadings.MentionsPeriod(Table.Headings[column]))
        && Table.Body.Take(SampleCells).All(row => NumberText.Parse(row[column]) is not { } number || double.IsInteger(number.Value));

    private Channel ChannelOf(Row[] rows) =>
        new(() => _intervals?.Unfold(rows) ?? rows, (long)rows.Length * (_intervals?.Times.Count ?? 1));

    private Heading HeadingOf(int column) =>
        column == Row.IntervalColumn
            ? new Heading("", "", Table.Headings[_intervals!.Times.Keys.First()].Unit)
            : Table.Headings[column];

    private bool HasReadings(Row[] rows, int column) =>
        _intervals is null ? HoldsNumbers(rows, column) : _intervals.Times.Keys.Any(interval => HoldsNumbers(rows, interval));

    /// <summary>The column that a row's labels speak of: the only one, or the one with a unit or a heading such as "value".</summary>
    private int? MainColumn()
    {
        string[] plain =
            ["value", "values", "volume", "state", "reading", "readvalue", "quantity", "usage", "wert", "waarde", "valeur", "valor"];
        int[][] choices =
        [
            _values,
            [.. _values.Where(Units.HasUnitColumn)],
            [.. _values.Where(column => plain.Contains(HeadingOf(column).Key))],
            [.. _values.Where(column => HeadingOf(column).Unit is { Measure: not Measure.Other })],
        ];
        return Array.Find(choices, choice => choice.Length == 1)?[0];
    }

    private IEnumerable<Series> PlainSeries()
    {
        var channel = ChannelOf(Table.Body);
        var main = MainColumn();
        var file = Path.GetFileNameWithoutExtension(Table.Sheet.FileName);
        return _values.Where(column => _intervals is null || HasReadings(Table.Body, column)).Select(column =>
            new Series(
                this,
                channel,
                column,
                HeadingOf(column),
                _intervals is null ? UnitText.Names(HeadingOf(column)) : [new Heading(file, file, null)])
            {
                IsMain = column == main,
                IsNameless = _intervals is not null,
            });
    }

    private IEnumerable<Series> LabelledSeries()
    {
        var main = MainColumn();
        var channels = new Dictionary<Row[], Channel>();
        foreach (var group in RowLabels.Split(Table, Times, _labels))
        {
            // Tariff registers that take turns share their rows.
            var channel = channels[group.Rows] = channels.GetValueOrDefault(group.Rows) ?? ChannelOf(group.Rows);
            var parts = Array.ConvertAll(group.Labels, text => UnitText.InHeading(Heading.Of(new Cell(text))));
            var label = parts.Aggregate(Joined);
            foreach (var column in _values.Where(column => HasReadings(group.Rows, column)))
            {
                var heading = HeadingOf(column);
                Heading[] alone = column == main ? [label, parts.Reverse().Aggregate(Joined), .. parts] : [];
                Heading[] names = [.. alone, Joined(label, heading), Joined(heading, label), .. UnitText.Names(heading)];
                if (names.Where(name => name.Text.Length > 0).Distinct().ToArray() is { Length: > 0 } written)
                {
                    yield return new Series(this, channel, column, heading, written) { IsMain = column == main, Owns = group.Owns };
                }
            }
        }
    }

    private void CheckLayout()
    {
        var lacking = Options.Layout switch
        {
            TableLayout.DayRows when _intervals is null =>
                "a column of dates, and columns headed with the times or the numbers of a day's intervals",
            TableLayout.Long when !IsLong => "a column of times, and one that tells apart the rows of one time",
            _ => null,
        };
        if (lacking is not null)
        {
            throw TableFile.Refusal(
                $"{Table.Sheet.Place}, row {Table.Header.Number}",
                $"the option layout needs {lacking}; add those, or leave the option out");
        }
    }

    private IEnumerable<string> Notices(HashSet<int> taken)
    {
        if ((_intervals is not null || IsLong) && Options.Layout is null)
        {
            yield return $"{Table.Sheet.Place}: it is read as {Layout}; set the option layout to columns if that is wrong.";
        }

        var isDated = Times.Exist && Table.Body.Take(1).Any(row => Times.HasDate(row));
        var unread = Enumerable.Range(0, isDated ? 0 : Table.Headings.Length)
            .Where(column => !taken.Contains(column) && !Times.All.Contains(column)
                && TimeHeadings.IsCalendar(Table.Headings[column]))
            .ToArray();
        if (unread.Length > 0)
        {
            yield return $"{Table.Sheet.Place}: no dates could be made of "
                + $"{Quoting.List(unread.Select(column => Table.Headings[column].Text))}, "
                + "so the rows count from the top; add a column of dates such as 2026-06-21 to place them.";
        }

        // Without times, nothing else would show that an empty row was a missing reading.
        var rounds = Enumerable.Range(0, Times.Exist || Counters.Length > 0 ? 0 : Table.Body.Length);
        foreach (var round in rounds.Where(round =>
            Table.Body[round].Number > (round == 0 ? Table.Header : Table.Body[round - 1]).Number + 1).Take(1))
        {
            var number = Table.Body[round].Number;
            yield return $"{Table.Sheet.Place}: row {number - 1} holds no readings and is passed over, "
                + $"so row {number} is round {round}.";
        }
    }
}
