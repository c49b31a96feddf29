namespace TransactiveOrleans.Grains.Silos;

/// <summary>
/// Makes collections of young objects rarer as the heap grows, so that a round's time stays in proportion to its agents.
/// </summary>
/// <remarks>
/// Each such collection looks over the whole heap for references to young objects. The runtime starts the next one after up to
/// forty times what survived the last, or else after as much as the processor's cache holds, which a virtual machine may hide.
/// Next to none of a round's messages survive, and a program can't set that amount. So this keeps a little ballast young.
/// </remarks>
internal sealed class GcTuning
{
    /// <summary>Small enough not to count as a large object, which is born old.</summary>
    private const int PieceBytes = 64 * 1024;

    /// <summary>The heap is this many times the ballast, which gives young objects about a tenth of it.</summary>
    private const int HeapPerBallast = 400;

    private static byte[][]? _ballast;

    /// <summary>Nothing refers to an instance, so this runs after each collection.</summary>
    ~GcTuning() => Renew();

    /// <summary>For the rest of the process's life, however many silos call it.</summary>
    public static void Widen()
    {
        if (Interlocked.CompareExchange(ref _ballast, [], null) is null)
        {
            Renew();
        }
    }

    private static void Renew()
    {
        try
        {
            var pieces = (int)(GC.GetTotalMemory(forceFullCollection: false) / HeapPerBallast / PieceBytes);
            _ballast = [.. Enumerable.Range(0, Math.Max(pieces, 0)).Select(_ => GC.AllocateUninitializedArray<byte>(PieceBytes))];
            _ = new GcTuning();
        }
        catch (OutOfMemoryException)
        {
            // Thrown from a finalizer it would end the process, which can do without ballast.
        }
    }
}
