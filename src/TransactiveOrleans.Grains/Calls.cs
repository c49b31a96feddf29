namespace TransactiveOrleans.Grains;

/// <summary>Some calls, and what is made of their replies.</summary>
internal interface ICallSum<TReply, out TTotal>
{
    int Count { get; }

    ValueTask<TReply> Begin(int call);

    void Add(int call, in TReply reply);

    TTotal Total();
}

/// <summary>Makes many calls side by side, without flooding a silo.</summary>
internal static class Calls
{
    /// <summary>A call and its reply.</summary>
    public const int MessagesEach = 2;

    /// <summary>The most calls that one caller has under way.</summary>
    public const int Window = 256;

    /// <summary>
    /// Adds replies up in the order of the calls, whichever comes first, so that a sum has the same bits on any silos.
    /// Every method's sum over the tree is one of these at each parent. The first failure ends it.
    /// </summary>
    public static async ValueTask<TTotal> Sum<TSum, TReply, TTotal>(TSum sum, int window = Window)
        where TSum : ICallSum<TReply, TTotal>
    {
        // A ring of calls under way: all at once for most agents, a window at a time for a hub.
        var count = sum.Count;
        var underWay = new ValueTask<TReply>[Math.Min(count, window)];
        for (var i = 0; i < count + underWay.Length; i++)
        {
            if (i >= underWay.Length)
            {
                var reply = await underWay[i % underWay.Length];
                sum.Add(i - underWay.Length, reply);
            }

            if (i < count)
            {
                Begin<TSum, TReply, TTotal>(ref sum, i, out underWay[i % underWay.Length]);
            }
        }

        return sum.Total();
    }

    /// <summary>Returns the results in the order of the items. The first failure ends it.</summary>
    public static ValueTask<TResult[]> Each<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, ValueTask<TResult>> call) =>
        items.Count == 0 ? new([]) : Sum<Listing<TItem, TResult>, TResult, TResult[]>(new(items, call));

    public static async ValueTask Each<TItem>(IReadOnlyList<TItem> items, Func<TItem, ValueTask> call) =>
        await Each(items, async ValueTask<bool> (item) =>
        {
            await call(item);
            return true;
        });

    private static void Begin<TSum, TReply, TTotal>(ref TSum sum, int call, out ValueTask<TReply> underWay)
        where TSum : ICallSum<TReply, TTotal> => underWay = sum.Begin(call);

    private readonly struct Listing<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, ValueTask<TResult>> begin)
        : ICallSum<TResult, TResult[]>
    {
        private readonly TResult[] _results = new TResult[items.Count];

        public int Count => _results.Length;

        public ValueTask<TResult> Begin(int call) => begin(items[call]);

        public void Add(int call, in TResult reply) => _results[call] = reply;

        public TResult[] Total() => _results;
    }
}
