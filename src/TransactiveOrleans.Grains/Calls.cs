namespace TransactiveOrleans.Grains;

/// <summary>Makes many calls side by side, without flooding a silo.</summary>
internal static class Calls
{
    /// <summary>A call and its reply.</summary>
    public const int MessagesEach = 2;

    /// <summary>The most calls that one caller has under way.</summary>
    public const int Window = 256;

    /// <summary>Returns the results in the order of the items. The first failure ends it.</summary>
    public static async ValueTask<TResult[]> Each<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, ValueTask<TResult>> call)
    {
        if (items.Count == 0)
        {
            return [];
        }

        var results = new TResult[items.Count];
        var underWay = new ValueTask<TResult>[Math.Min(items.Count, Window)];
        for (var i = 0; i < items.Count + underWay.Length; i++)
        {
            if (i >= underWay.Length)
            {
                results[i - underWay.Length] = await underWay[i % underWay.Length];
            }

            if (i < items.Count)
            {
                Begin(call, items[i], out underWay[i % underWay.Length]);
            }
        }

        return results;
    }

    public static async ValueTask Each<TItem>(IReadOnlyList<TItem> items, Func<TItem, ValueTask> call) =>
        await Each(items, async ValueTask<bool> (item) =>
        {
            await call(item);
            return true;
        });

    private static void Begin<TItem, TResult>(Func<TItem, ValueTask<TResult>> call, TItem item, out ValueTask<TResult> underWay) => underWay = call(item);
}
