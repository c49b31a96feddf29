using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Plots;

/// <summary>One thing for each round of a range. Committed rounds never change, so moving it on fetches only the new ones.</summary>
internal sealed record Trail<T>(RoundRange Range, T[] Items)
{
    /// <summary>The part of a range that this trail does not hold.</summary>
    public RoundRange Missing(RoundRange range) => Reaches(range) ? range with { From = Math.Max(range.From, Range.Until) } : range;

    /// <param name="fetched">What <see cref="Missing"/> asked for.</param>
    public Trail<T> MovedTo(RoundRange range, T[] fetched, Func<T, int> roundOf)
    {
        var kept = Reaches(range) ? Items.Where(item => roundOf(item) >= range.From && roundOf(item) % range.Stride == 0) : [];
        return new Trail<T>(range, [.. kept, .. fetched]);
    }

    private bool Reaches(RoundRange range) =>
        range.Stride % Range.Stride == 0 && range.From >= Range.From && range.Until >= Range.Until;
}

internal static class Trail
{
    public static Trail<T> Empty<T>() => new(new RoundRange { Until = 0 }, []);

    /// <summary>Moves the last trail on to a range, and fetches only what it lacks.</summary>
    public static async Task<Trail<T>> Read<T>(
        RoundRange range, Trail<T>? last, Func<RoundRange, Task<T[]>> fetch, Func<T, int> roundOf)
    {
        var trail = last ?? Empty<T>();
        var missing = trail.Missing(range);
        return trail.MovedTo(range, missing.HasRounds() ? await fetch(missing) : [], roundOf);
    }

    /// <summary>Whether any round at all falls in a range.</summary>
    public static bool HasRounds(this RoundRange range) =>
        (range.From + (long)range.Stride - 1) / range.Stride * range.Stride < range.Until;
}
