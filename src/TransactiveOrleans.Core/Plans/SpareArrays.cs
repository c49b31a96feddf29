using System.Collections.Concurrent;

namespace TransactiveOrleans.Core.Plans;

/// <summary>
/// The couplings that have been added up, kept for the next ones. At 96 rounds each is 37 KB, and an agent makes one an
/// iteration.
/// </summary>
/// <remarks>
/// The shared <c>ArrayPool</c> hands out longer arrays than are asked for, and a message would carry the whole of one.
/// </remarks>
internal static class SpareArrays
{
    private const long MostBytesKept = 64 << 20;

    private static readonly ConcurrentDictionary<int, ConcurrentStack<double[]>> ByLength = [];
    private static long _bytesKept;

    /// <summary>Holds whatever its last user left in it.</summary>
    public static double[] Take(int length)
    {
        if (!ByLength.TryGetValue(length, out var spare) || !spare.TryPop(out var array))
        {
            return GC.AllocateUninitializedArray<double>(length);
        }

        Interlocked.Add(ref _bytesKept, -sizeof(double) * (long)length);
        return array;
    }

    public static void Give(double[] array)
    {
        // Plans shorten toward a run's end, so when it is full, what is kept may be of lengths that nobody will ask for.
        if (Interlocked.Add(ref _bytesKept, sizeof(double) * (long)array.Length) > MostBytesKept)
        {
            ByLength.Clear();
            Interlocked.Exchange(ref _bytesKept, 0);
            return;
        }

        ByLength.GetOrAdd(array.Length, _ => []).Push(array);
    }
}
