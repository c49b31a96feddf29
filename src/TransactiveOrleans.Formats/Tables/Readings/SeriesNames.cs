using System.Text;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Gives the series of some sheets their names as profiles: those that agents use, and to the rest their own.</summary>
internal sealed class SeriesNames
{
    /// <summary>A long table may hold thousands of meters. Past so many readings, those that no agent follows are not read.</summary>
    private const int MostSpareReadings = 500_000;

    private readonly ProfileSheet[] _sheets;
    private readonly Series[] _series;
    private readonly List<NamedSeries> _named = [];

    /// <param name="used">The profiles that agents follow; null where any may be.</param>
    public SeriesNames(ProfileSheet[] sheets, IReadOnlyCollection<string>? used, List<string> notices)
    {
        _sheets = sheets;
        _series = [.. sheets.SelectMany(sheet => sheet.Series)];
        var own = new NameIndex<Series>(_series.SelectMany(series => series.Names.Select(name => (name, series))));
        var byFile = new NameIndex<Series>(_series.Where(_ => sheets.Length > 1)
            .SelectMany(series => WithFile(series).Select(name => (name, series))));
        var names = (used ?? []).Select(name => name.Trim()).Distinct(StringComparer.OrdinalIgnoreCase);
        var missing = names.Where(name => !Take(name, own.Exactly(name)) && !Take(name, byFile.Exactly(name))).ToList();

        // A series that is in use under its whole name is not what a shorter name means.
        var taken = _named.Select(named => named.Series).ToHashSet();
        foreach (var name in missing.ToArray())
        {
            var found = Array.FindAll(own.Beginning(name), entry => !taken.Contains(entry.Item));
            if (Take(name, found))
            {
                missing.Remove(name);
                notices.Add($"{PlaceOf(found[0].Item)}: the profile "
                    + $"{Quoting.Quote(name)} is read from {Quoting.Quote(found[0].Name.Text)}.");
            }
        }

        var unnamed = Array.FindAll(_series, series => series.IsNameless && !taken.Contains(series));
        if (missing is [var last] && unnamed is [var nameless])
        {
            _named.Add(new NamedSeries(nameless, last, IsNeeded: true));
            missing.Clear();
            notices.Add($"{PlaceOf(nameless)}: its readings have no name, and are taken as the profile {Quoting.Quote(last)}.");
        }

        Missing = [.. missing];
        NameOthers(isNeeded: used is null, notices);
        var place = _series.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        All = [.. _named.OrderBy(named => place[named.Series])];
    }

    public NamedSeries[] All { get; }

    /// <summary>The names in use that no series has.</summary>
    public string[] Missing { get; }

    /// <summary>All the sheets, as a message names them.</summary>
    public string Place => string.Join(" and ", _sheets.Select(sheet => sheet.Table.Sheet.Place));

    /// <summary>The keys by which an agent may name a label.</summary>
    public static IEnumerable<string> Spellings(string label) => NameIndex<Series>.Beginnings(label).Append(Words.Key(label));

    /// <summary>Ends a message about a profile that is not here.</summary>
    public string Advice(string missing)
    {
        var names = All.Select(named => named.Name).ToArray();
        var what = Array.Exists(_sheets, sheet => sheet.IsLong) ? "profiles" : "columns of numbers";
        var advice = Names.Nearest(missing, names.Take(1_000)) is { } nearest ? $"did you mean {Quoting.Quote(nearest)}?"
            : names.Length > 0 ? $"{(_sheets.Length > 1 ? "their" : "its")} {what} are {Quoting.List(names)}"
            : "it has no columns of numbers";
        var isCodePageAssumed = Array.Exists(_sheets, sheet => sheet.Table.Sheet.IsCodePageAssumed);
        return isCodePageAssumed && !Ascii.IsValid(missing) ? $"{CodePage.Advice}; {advice}" : advice;
    }

    private static string PlaceOf(Series series) => series.Sheet.Table.Sheet.Place;

    /// <summary>
    /// Among several files, a series may be named after its file: "roof P", or "roof" where it is the file's only one.
    /// </summary>
    private static IEnumerable<Heading> WithFile(Series series)
    {
        var file = Path.GetFileNameWithoutExtension(series.Sheet.Table.Sheet.FileName);
        var names = series.Names.Select(name => new Heading($"{file} {name.Text}", $"{file} {name.Name}", name.Unit));
        return series.Sheet.Series.Length == 1 ? names.Append(new Heading(file, file, null)) : names;
    }

    private static InvalidInputException Unclear(string name, Series[] found)
    {
        var (first, second) = (found[0], found[1]);
        var table = second.Sheet.Table;
        if (first.Sheet != second.Sheet)
        {
            var choices = Quoting.List(found.Select(series => WithFile(series).First().Name));
            return TableFile.Refusal(
                PlaceOf(second), $"it and {PlaceOf(first)} both have the profile {Quoting.Quote(name)}; name one of {choices}");
        }

        return first.Sheet.IsLong
            ? TableFile.Refusal(
                PlaceOf(first),
                $"{Quoting.Quote(name)} could be several profiles; name one of "
                    + $"{Quoting.List(found.Select(series => series.Names[0].Name))}")
            : table.Refusal(
                table.Header,
                second.Column,
                $"this column and column {Sheet.Letter(first.Column)} could both be the profile {Quoting.Quote(name)}; rename one, "
                    + "or give more of its heading");
    }

    private bool Take(string name, (Heading Name, Series Item)[] found)
    {
        if (found is not [var (heading, series)])
        {
            return found.Length == 0 ? false : throw Unclear(name, Array.ConvertAll(found, entry => entry.Item));
        }

        var isWhole = name.Equals(heading.Text, StringComparison.OrdinalIgnoreCase);
        var goesPastName = !heading.Key.StartsWith(Words.Key(name), StringComparison.Ordinal);
        var namesUnit = heading.Text != heading.Name && (isWhole || goesPastName);
        _named.Add(new NamedSeries(series, name, IsNeeded: true, namesUnit));
        return true;
    }

    /// <summary>The series that no agent follows yet are kept, for agents that join later.</summary>
    private void NameOthers(bool isNeeded, List<string> notices)
    {
        var seen = _named.ToDictionary(named => named.Name, named => named.Series, StringComparer.OrdinalIgnoreCase);
        var taken = seen.Values.ToHashSet();
        foreach (var sheet in _sheets)
        {
            var others = Array.FindAll(sheet.Series, series => !taken.Contains(series));
            if (!isNeeded && sheet.IsLong && others.Sum(series => series.Channel.Count) > MostSpareReadings)
            {
                notices.Add($"{sheet.Table.Sheet.Place}: the {others.Length:N0} profiles that no agent follows are left out.");
                continue;
            }

            foreach (var series in others)
            {
                var own = series.Names[0];
                string[] choices =
                    [own.Name, own.Text, .. WithFile(series).Take(_sheets.Length > 1 ? 1 : 0).Select(name => name.Name)];
                if (Array.Find(choices, choice => seen.TryAdd(choice, series)) is { } name)
                {
                    _named.Add(new NamedSeries(series, name, isNeeded, NamesUnit: name == own.Text && name != own.Name));
                }
                else if (isNeeded)
                {
                    throw Unclear(own.Name, [seen[own.Name], series]);
                }
            }
        }
    }
}
