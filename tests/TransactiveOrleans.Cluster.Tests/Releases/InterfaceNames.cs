using System.Text;

namespace TransactiveOrleans.Cluster.Tests.Releases;

/// <summary>The names that outside programs rely on, by subject. As text, names are indented below their subject.</summary>
internal sealed class InterfaceNames
{
    /// <summary>How a subject begins whose names must keep their positions.</summary>
    public const string Columns = "columns of ";

    private const string Indent = "    ";
    private const int LineLength = 130;

    private readonly OrderedDictionary<string, List<string>> _subjects = [];

    public static InterfaceNames Parse(string text)
    {
        var parsed = new InterfaceNames();
        var subject = "";
        foreach (var line in text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.StartsWith(Indent, StringComparison.Ordinal))
            {
                parsed.Add(subject, line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
            }
            else
            {
                subject = line;
                parsed.Add(subject, []);
            }
        }

        return parsed;
    }

    public void Add(string subject, IEnumerable<string> names) =>
        _subjects[subject] = [.. _subjects.GetValueOrDefault(subject, []).Union(names)];

    /// <summary>One sentence for each of these names that a later program has lost or moved.</summary>
    public IEnumerable<string> LostIn(InterfaceNames later)
    {
        foreach (var (subject, names) in _subjects)
        {
            if (!later._subjects.TryGetValue(subject, out var laterNames))
            {
                yield return $"{subject}: gone";
                continue;
            }

            foreach (var name in names)
            {
                if (!laterNames.Contains(name))
                {
                    yield return $"{subject}: {name} is gone";
                }
                else if (subject.StartsWith(Columns, StringComparison.Ordinal) && laterNames.IndexOf(name) != names.IndexOf(name))
                {
                    yield return $"{subject}: {name} has moved";
                }
            }
        }
    }

    public override string ToString() =>
        string.Concat(_subjects.Select(subject => $"{subject.Key}\n{Wrap(subject.Value)}"));

    private static string Wrap(List<string> names)
    {
        var lines = new List<StringBuilder>();
        foreach (var name in names)
        {
            if (lines.Count > 0 && lines[^1].Length + name.Length < LineLength)
            {
                lines[^1].Append(' ').Append(name);
            }
            else
            {
                lines.Add(new StringBuilder(Indent + name));
            }
        }

        return string.Concat(lines.Select(line => $"{line}\n"));
    }
}
