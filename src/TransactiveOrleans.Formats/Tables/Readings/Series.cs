using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Tables.Readings;

/// <summary>Rows that follow each other in time: all of a table's, or those of one meter in it.</summary>
/// <param name="count">About how many there are, known before they are made.</param>
internal sealed class Channel(Func<Row[]> rows, long count)
{
    private Row[]? _rows;

    public Row[] Rows => _rows ??= rows();

    public long Count => count;
}

/// <summary>The readings that could become one profile: a column, in the rows of a channel.</summary>
/// <param name="Names">What an agent may call it. The first is its name where none does.</param>
internal sealed record Series(ProfileSheet Sheet, Channel Channel, int Column, Heading Heading, Heading[] Names)
{
    /// <summary>Whether it is the column that a row's labels speak of.</summary>
    public bool IsMain { get; init; }

    /// <summary>
    /// Where its channel has the rows of several tariff registers: whether a row is of its own. It is zero in the others.
    /// </summary>
    public Func<Row, bool>? Owns { get; init; }

    /// <summary>Whether the file gives it no name, so that any will do.</summary>
    public bool IsNameless { get; init; }
}

/// <summary>A series that becomes a profile.</summary>
/// <param name="Name">As an agent spells it, or else as the file does.</param>
/// <param name="IsNeeded">Whether a fault in it refuses the file, rather than leaving it out.</param>
/// <param name="NamesUnit">Whether the agent's spelling includes the unit.</param>
internal sealed record NamedSeries(Series Series, string Name, bool IsNeeded, bool NamesUnit = false);
