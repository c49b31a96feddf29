namespace TransactiveOrleans.Testing;

/// <summary>Makes the test projects that have it as an assembly fixture run one after another.</summary>
/// <remarks>
/// <c>dotnet test</c> runs projects side by side. Silos that are starved of processor time take each other for dead, so
/// on a small machine a browser or a packaging run beside them would decide what the cluster's tests see.
/// </remarks>
public sealed class MachineTurn : IDisposable
{
    private static readonly string LockFile = Path.Combine(
        TransactiveProgram.Repository, "tests", "TransactiveOrleans.Testing", "obj", "turn.lock");

    // The system lets go of the lock when its process ends, however it ends.
    private readonly FileStream _turn = Take();

    public void Dispose() => _turn.Dispose();

    private static FileStream Take()
    {
        while (true)
        {
            try
            {
                return File.Open(LockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(LockFile))
            {
                Thread.Sleep(TimeSpan.FromMilliseconds(200));
            }
        }
    }
}
