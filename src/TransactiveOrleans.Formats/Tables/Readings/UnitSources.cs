using System.Text.RegularExpressions;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>The unit of a series, and where it is stated.</summary>
/// <param name="Source">Such as "row 2"; null for the heading.</param>
/// <param name="Column">The column that gives it row by row, if one does.</param>
internal sealed record StatedUnit(Unit Unit, string? Source = null, int? Column = null);

/// <summary>
/// The places where a sheet states units other than its headings: a column, a legend, and the lines around the table.
/// </summary>
internal sealed partial class UnitSources
{
    private const int MostNotes = 200;

    private readonly Table _table;
    private readonly int[] _values;
    private readonly Row[] _notes;
    private readonly int[] _texts;
    private readonly Dictionary<int, int> _unitColumns = [];
    private readonly Note[] _general;
    private bool? _namesMoney;

    /// <param name="values">The columns of readings.</param>
    /// <param name="texts">The columns that hold neither readings nor times.</param>
    public UnitSources(Table table, int[] values, int[] texts)
    {
        _table = table;
        _values = values;
        _texts = [.. texts.Take(MostNotes)];
        var above = table.Sheet.Rows.TakeWhile(row => row.Number < table.Body[0].Number)
            .Where(row => row.Number != table.Header.Number);
        var below = table.Sheet.Rows.SkipWhile(row => row.Number <= table.Body[^1].Number);
        _notes = [.. above.TakeLast(MostNotes), .. below.Take(MostNotes)];
        foreach (var column in _texts.Where(HoldsUnits))
        {
            // It belongs to the nearest column of readings before it, or else to the one after.
            var owners = values.Where(value => value < column).OrderDescending().Concat(values.Where(value => value > column));
            foreach (var owner in owners.Where(owner => !_unitColumns.ContainsKey(owner)).OrderBy(HoldsOneCode).Take(1))
            {
                _unitColumns[owner] = column;
            }
        }

        _general = [.. _notes.SelectMany(NotesIn).DistinctBy(note => (note.Unit.Measure, note.Unit.Watts))];
    }

    public static bool IsUnitHeading(Heading heading) => UnitWord().IsMatch(Words.Spaced(heading.Text));

    public bool HasUnitColumn(int column) => _unitColumns.ContainsKey(column);

    /// <summary>Finds the unit of a series, from the nearest place that states one.</summary>
    public StatedUnit? Of(Series series)
    {
        if (series.Heading.Unit is { } headed && (headed.Measure != Measure.Other || !HasUnitColumn(series.Column)))
        {
            return new StatedUnit(headed);
        }

        var rows = series.Channel.Rows;
        if (_unitColumns.TryGetValue(series.Column, out var column))
        {
            var first = rows.Select(row => row[column]).FirstOrDefault(cell => !cell.IsEmpty);
            return first.IsEmpty ? null : new StatedUnit(InCell(first), $"column {Sheet.Letter(column)}", column);
        }

        return (series.IsMain ? InLabels(rows) : null) ?? InLegend(series) ?? InNotes(series);
    }

    /// <summary>Where a series has no unit: something that looks like one but could not be placed, and where that stands.</summary>
    public string? Doubt(Series series)
    {
        if (series.Heading.Unit is null && UnitText.Lookalike(series.Heading.Text) is { } word)
        {
            return $"the heading holds {Quoting.Quote(word)}";
        }

        if (UnitText.IsPrice(series.Heading) && Currency().Match(series.Heading.Text) is { Success: true } money)
        {
            return $"the heading says {money.Value}, but not for how much energy";
        }

        var notes = series.Heading.Unit is null ? _general.Where(note => Suits(note.Unit, series.Heading)) : [];
        var columns = _unitColumns.Values.Select(column => (Letter: Sheet.Letter(column), Unit: InCell(_table.Body[0][column])))
            .Where(other => series.Heading.Unit is null && other.Unit.Measure != Measure.Other && Suits(other.Unit, series.Heading));
        return notes.Select(note => $"row {note.Row} mentions {note.Unit.Text}")
            .Concat(columns.Select(other => $"column {other.Letter} holds {other.Unit.Text}"))
            .FirstOrDefault();
    }

    /// <summary>Whether its heading, its layout or a title makes it likely that a series with no unit is a meter's energy.</summary>
    public bool SuggestEnergy(Series series) => UnitText.IsAboutEnergy(series.Heading)
        || (!UnitText.IsAboutMoney(series.Heading) && !UnitText.IsAboutOther(series.Heading)
            && (series.Column == Row.IntervalColumn || _notes.Any(row => UnitText.IsAboutEnergy(Heading.Of(row[0])))));

    /// <summary>The unit in a column of units. One that is not known is kept as written, so that a change of it shows.</summary>
    public static Unit InCell(Cell cell) => Unit.Find(cell.ToString()) ?? new Unit(cell.ToString(), Measure.Other);

    /// <summary>Whether some column says that it holds money. If none does, a price above the table is about them all.</summary>
    private bool NamesMoney => _namesMoney ??= _values.Any(column => column >= 0 && UnitText.IsAboutMoney(_table.Headings[column]));

    private bool Suits(Unit unit, Heading heading) => unit.Measure == Measure.Price
        ? UnitText.IsAboutMoney(heading) || (!NamesMoney && !UnitText.IsAboutOther(heading))
        : !UnitText.IsAboutMoney(heading) && !UnitText.IsAboutOther(heading);

    /// <summary>Whether a column has the same long number in every row, such as a meter's.</summary>
    private bool HoldsOneCode(int column) => column >= 0 && NumberText.Parse(_table.Body[0][column])?.Value >= 1e6
        && _table.Body.Take(MostNotes).All(row => row[column].ToString() == _table.Body[0][column].ToString());

    private bool HoldsUnits(int column)
    {
        var cells = _table.Body.Take(MostNotes).Select(row => row[column]).Where(cell => !cell.IsEmpty).ToArray();
        var known = cells.Count(cell => InCell(cell).Measure != Measure.Other);
        if (cells.Length == 0 || !IsUnitHeading(_table.Headings[column]))
        {
            return known > 0 && known == cells.Length && cells[0].Text.Length > 1;
        }

        // A column "unit" with many unknown words names the units of a power station.
        return known > 0 || Array.TrueForAll(cells, cell => cell.Text.SequenceEqual(cells[0].Text));
    }

    /// <summary>A label in every row, such as "Import (kW)".</summary>
    private StatedUnit? InLabels(Row[] rows) => _texts
        .Where(column => !UnitText.IsAboutMoney(_table.Headings[column]))
        .Select(column => (column, Found: UnitText.Mentions(rows[0][column].ToString()).Take(2).ToArray()))
        .Where(entry => entry.Found.Length == 1
            && rows.All(row => row[entry.column].Text.Contains(entry.Found[0].Unit.Text, StringComparison.Ordinal)))
        .Select(entry => new StatedUnit(entry.Found[0].Unit, $"column {Sheet.Letter(entry.column)}"))
        .FirstOrDefault();

    /// <summary>A line such as "P: PV system power (W)", or a second heading right over or under the column's own.</summary>
    private StatedUnit? InLegend(Series series)
    {
        foreach (var row in series.Column == Row.IntervalColumn ? [] : _notes)
        {
            var isSubheading = row.Number > _table.Header.Number && row.Number < _table.Body[0].Number;
            var isAbove = row.Number == _table.Header.Number - 1 && series.Column > 0 && row[0].IsEmpty;
            var text = isSubheading || isAbove ? row[series.Column].ToString()
                : LegendOf(row) is var (column, rest) && column == series.Column ? rest
                : "";
            var unit = UnitText.InHeading(Heading.Of(new Cell(text))).Unit ?? Unit.Find(text);
            if (unit is not null)
            {
                return new StatedUnit(unit, $"row {row.Number}");
            }
        }

        return null;
    }

    /// <summary>The column that a line explains, and what it says of it.</summary>
    private (int Column, string Text)? LegendOf(Row row)
    {
        var line = string.Join(": ", row.Filled.Take(10)).TrimStart('#', ' ');
        var name = line.Split([':', '='], 2)[0];
        var column = name.Length == line.Length ? -1
            : Array.FindIndex(
                _table.Headings,
                heading => heading.Text.Length > 0 && name.AsSpan().Trim().Equals(heading.Text, StringComparison.OrdinalIgnoreCase));
        return column < 0 ? null : (column, line[(name.Length + 1)..].Trim());
    }

    private StatedUnit? InNotes(Series series) => Array.FindAll(_general, note => Suits(note.Unit, series.Heading)) is [var note]
        && (note.IsAboutAll || _values.Length == 1)
            ? new StatedUnit(note.Unit, $"row {note.Row}")
            : null;

    private IEnumerable<Note> NotesIn(Row row, int index)
    {
        var isDetail = row.Number < _table.Header.Number || row.Number > _table.Body[^1].Number;
        var width = isDetail && LegendOf(row) is null ? Math.Min(row.Cells.Length, MostNotes) : 0;
        for (var column = 0; column < width; column++)
        {
            var text = row[column].ToString();
            var before = column > 0 ? row[column - 1] : default;
            var over = index > 0 ? _notes[index - 1][column] : default;
            var isLabelled = IsUnitHeading(Heading.Of(before)) || IsUnitHeading(Heading.Of(over))
                || IsUnitHeading(Heading.Of(new Cell(text.Split(':')[0])));
            if (isLabelled && Unit.Find(text.Split(':')[^1]) is { Measure: not (Measure.Other or Measure.Percent) } labelled)
            {
                yield return new Note(labelled, row.Number, IsAboutAll: true);
                continue;
            }

            // "System size (kW): 4" and "Total, 12, kWh" give the unit of a figure of their own.
            var hasFigure = NumberText.Parse(row[column + 1]) is not null || NumberText.Parse(before) is not null;
            foreach (var (unit, match) in hasFigure ? [] : UnitText.Mentions(text))
            {
                if (!OwnFigure().IsMatch(text.AsSpan(match.Index + match.Length)))
                {
                    yield return new Note(
                        unit, row.Number, IsAboutAll: match.Value.StartsWith("in ", StringComparison.OrdinalIgnoreCase));
                }
            }
        }
    }

    [GeneratedRegex(@"^(?:(?:\w+ )?(?:units?|uom|einheit|eenheid|unit[eéà]|unidad|unidade|enhed|enhet)(?: of \w+)?|\w+(?:einheit|enhed))$")]
    private static partial Regex UnitWord();

    [GeneratedRegex("EUR|USD|GBP|CHF|DKK|NOK|SEK|PLN|[€$£]")]
    private static partial Regex Currency();

    [GeneratedRegex(@"^\s*[:=]\s*[-+]?[0-9]")]
    private static partial Regex OwnFigure();

    /// <summary>A unit in a line around the table.</summary>
    /// <param name="IsAboutAll">Whether it is worded to cover every column, as in "Unit: kWh" or "Readings in kWh".</param>
    private sealed record Note(Unit Unit, int Row, bool IsAboutAll);
}
