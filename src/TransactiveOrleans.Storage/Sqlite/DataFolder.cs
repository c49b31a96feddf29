namespace TransactiveOrleans.Storage.Sqlite;

/// <summary>A data folder that this process alone may use. The system ends the claim when the process ends, however it ends.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly FileStream _claim;

    private DataFolder(string folder, FileStream claim)
    {
        DatabasePath = Path.Combine(folder, "transactive.db");
        _claim = claim;
    }

    public string DatabasePath { get; }

    public static DataFolder Claim(string folder)
    {
        folder = Path.GetFullPath(folder);
        try
        {
            Directory.CreateDirectory(folder);
            return new DataFolder(
                folder,
                new FileStream(Path.Combine(folder, "transactive.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
        }
        catch (IOException error) when (IsHeldByAnother(error))
        {
            throw new StorageUnavailableException(
                $"Another process is using the data folder {folder}. Stop it, or choose another folder with --data; "
                + "to share markets between processes, use --postgres.",
                error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageUnavailableException(
                $"{folder} can't be used as a data folder: {error.Message} Choose another with --data.", error);
        }
    }

    public void Dispose() => _claim.Dispose();

    private static bool IsHeldByAnother(IOException error)
    {
        const int SharingViolation = unchecked((int)0x80070020);
        var wouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
        return error.HResult == SharingViolation || error.HResult == wouldBlock;
    }
}
