using TransactiveOrleans.Formats.Tables;

namespace TransactiveOrleans.Formats.Tests.Tables;

/// <summary>A file in a layout that some publisher uses, with made-up readings, and what must come of it.</summary>
/// <param name="Name">The profile that an agent follows.</param>
/// <param name="Values">Its first rounds, which are those that are run.</param>
/// <param name="Text">The file. A bar ends a row.</param>
internal sealed record Published(string Name, double[] Values, string Text)
{
    public double Minutes { get; init; } = 60;

    public string? Start { get; init; }

    public string Options { get; init; } = "";

    /// <summary>When round 0 must begin, where the market has no start of its own.</summary>
    public string? Begins { get; init; }

    /// <summary>Words that a notice must hold.</summary>
    public string? Says { get; init; }

    /// <summary>Rows made of a counter from 0.</summary>
    public static string Rows(int count, Func<int, FormattableString> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => $"|{FormattableString.Invariant(row(i))}"));

    public static double[] Counting(int count, double first = 0, double rise = 1) =>
        [.. Enumerable.Range(0, count).Select(i => first + (i * rise))];

    public LoadedProfiles Read() => ProfileTable.Read(
        [Sample.Csv(Text.Replace('|', '\n'))], Sample.Settings(Values.Length, Minutes, Start), Sample.Options(Options), [Name],
            Values.Length);

    public void Check()
    {
        var loaded = Read();

        Assert.Equal(Values, loaded.Of(Name).Take(Values.Length), (one, other) => Math.Abs(one - other) <= 1e-9);
        Assert.Equal((Begins ?? Start) is { } start ? Sample.Instant(start) : loaded.Start, loaded.Start);
        Assert.Contains(Says ?? "", string.Join('\n', loaded.Notices), StringComparison.Ordinal);
    }
}
