using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Finds things by the names that people give them, the closest spelling first.</summary>
internal sealed class NameIndex<T>(IEnumerable<(Heading Name, T Item)> entries)
{
    private const int MostWords = 20;

    private readonly (Heading Name, T Item)[] _entries = [.. entries];
    private ILookup<string, (Heading Name, T Item)>? _byText;
    private ILookup<string, (Heading Name, T Item)>? _byName;
    private ILookup<string, (Heading Name, T Item)>? _byWholeKey;
    private ILookup<string, (Heading Name, T Item)>? _byKey;
    private ILookup<string, (Heading Name, T Item)>? _byBeginning;

    /// <summary>
    /// The keys of a text's first word, its first two and so on. They end with a word, so "home1" does not begin "home10".
    /// </summary>
    public static IEnumerable<string> Beginnings(string text)
    {
        var key = "";
        return Words.Spaced(text).Split(' ').Take(MostWords).Select(word => key += word).ToArray();
    }

    /// <summary>Those so named, or else those whose names differ only in unit, spaces and punctuation.</summary>
    public (Heading Name, T Item)[] Exactly(string name)
    {
        var key = Words.Key(name);
        _byText ??= _entries.ToLookup(entry => entry.Name.Text, StringComparer.OrdinalIgnoreCase);
        if (_byText.Contains(name) || key.Length == 0)
        {
            return One(_byText[name]);
        }

        _byName ??= _entries.ToLookup(entry => entry.Name.Name, StringComparer.OrdinalIgnoreCase);
        _byWholeKey ??= _entries.ToLookup(entry => Words.Key(entry.Name.Text));
        _byKey ??= _entries.ToLookup(entry => entry.Name.Key);
        return One(_byName.Contains(name) ? _byName[name] : _byWholeKey.Contains(key) ? _byWholeKey[key] : _byKey[key]);
    }

    /// <summary>Those whose names begin so.</summary>
    public (Heading Name, T Item)[] Beginning(string name)
    {
        _byBeginning ??= _entries
            .SelectMany(entry => Beginnings(entry.Name.Text).Union(Beginnings(entry.Name.Name)).Select(key => (key, entry)))
            .Where(pair => pair.key.Length > 0)
            .ToLookup(pair => pair.key, pair => pair.entry);
        return One(_byBeginning[Words.Key(name)]);
    }

    private static (Heading Name, T Item)[] One(IEnumerable<(Heading Name, T Item)> found) =>
        [.. found.DistinctBy(entry => entry.Item)];
}
