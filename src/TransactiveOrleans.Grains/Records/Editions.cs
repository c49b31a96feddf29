using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Storage;

namespace TransactiveOrleans.Grains.Records;

/// <summary>
/// Reads a kind of record that is stored by the first round for which it holds: a roster or a grid. It keeps the one read last.
/// </summary>
/// <remarks>Only for rounds that have been cleared: until its first round has, such a record may still be replaced.</remarks>
internal sealed class Editions<T>(Archive archive, long instance, RecordKind kind)
{
    private readonly Latest<T> _last = new();

    /// <param name="newest">The first round of the newest one.</param>
    public async Task<T> In(int newest, int round) => await Read(await StartOf(newest, round));

    /// <summary>Splits a range of rounds where the record changes, leaving out parts that its stride skips.</summary>
    public async IAsyncEnumerable<(T Record, EntryRange Rounds)> Stretches(int newest, EntryRange rounds)
    {
        if (rounds.From >= rounds.Until)
        {
            yield break;
        }

        var first = await StartOf(newest, (int)rounds.From);
        int[] starts = first == newest ? [first] : await archive.Numbers(new EntryRange(instance, kind, first, rounds.Until));
        for (var i = 0; i < starts.Length; i++)
        {
            var part = rounds with
            {
                From = Math.Max(rounds.From, starts[i]),
                Until = i + 1 < starts.Length ? starts[i + 1] : rounds.Until,
            };
            if ((part.Until - 1) / part.Stride * part.Stride >= part.From)
            {
                yield return (await Read(starts[i]), part);
            }
        }
    }

    private async Task<int> StartOf(int newest, int round)
    {
        var atOrBefore = new EntryRange(instance, kind, 0, round + 1) { Descending = true, Limit = 1 };
        return round >= newest ? newest
            : await archive.Numbers(atOrBefore) is [var start] ? start
            : throw new StaleException("Rounds left the history while they were being read.");
    }

    private Task<T> Read(int start) => _last.Get(start, () => archive.Read<T>(instance, kind, start));
}
