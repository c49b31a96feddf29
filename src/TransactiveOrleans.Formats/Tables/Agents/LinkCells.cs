using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Tables.Cells;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tables.Agents;

/// <summary>The column of links: each cell lists some of its agent's neighbours. Naming a link at one end is enough.</summary>
internal static class LinkCells
{
    private const int MostProblems = 20;
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    /// <summary>The links, or null where the table gives none, which asks for one connected network.</summary>
    public static Link[]? Read(AgentSheet sheet, List<Problem> problems, List<string> notices)
    {
        if (sheet.Columns.Links is not { } column)
        {
            return null;
        }

        var table = sheet.Table;
        var ids = table.Body.Select(row => row[sheet.Columns.Id].ToString()).ToArray();
        var known = ids.ToLookup(Names.Uniform, StringComparer.OrdinalIgnoreCase);
        var links = new List<Link>();
        var seen = new HashSet<Link>();
        var faults = new List<Problem>();
        foreach (var (row, id) in table.Body.Zip(ids).Where(entry => !AgentSheet.IsBlank(entry.First[column])))
        {
            foreach (var written in Split(Names.Uniform(row[column].ToString()), known).TakeWhile(_ => faults.Count < MostProblems))
            {
                var other = known[written].Contains(written) ? written : known[written].ToArray() is [var only] ? only : null;
                if (other is null || other == id)
                {
                    faults.Add(table.Problem(
                        row,
                        column,
                        other is null
                            ? NoAgent(written, ids)
                            : $"{Quoting.Quote(id)} can't be linked to itself; name another agent"));
                }
                else if (!seen.Contains(new Link(other, id)) && seen.Add(new Link(id, other)))
                {
                    links.Add(new Link(id, other));
                }
            }
        }

        problems.AddRange(faults);
        if (links.Count > 0 && ids.Except(links.SelectMany(link => new[] { link.A, link.B })).ToArray() is [_, ..] alone)
        {
            notices.Add($"{table.Sheet.Place}: no link reaches {Quoting.List(alone)}, and an agent without links is an island that trades with nobody.");
        }

        return links.Count > 0 ? [.. links] : null;
    }

    /// <summary>
    /// Splits at semicolons, then commas, then spaces, stopping at any piece that is an id, since ids may hold all of them.
    /// </summary>
    private static IEnumerable<string> Split(string text, ILookup<string, string> known)
    {
        string[] At(string piece, params char[] marks) => known.Contains(piece) ? [piece] : piece.Split(marks, Tidy);
        return At(text, ';', '|', '\n')
            .SelectMany(piece => At(piece, ','))
            .SelectMany(piece => At(piece, ' ') is var words && words.All(known.Contains) ? words : [piece]);
    }

    private static string NoAgent(string written, string[] ids)
    {
        var advice = Names.Nearest(written, ids.Take(10_000)) is { } nearest
            ? $"did you mean {Quoting.Quote(nearest)}?"
            : "list ids from this table, with semicolons between them";
        return $"no agent has the id {Quoting.Quote(written)}; {advice}";
    }
}
