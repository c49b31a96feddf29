namespace TransactiveOrleans.Storage;

/// <summary>The steps that build a schema. A database's version is the number of steps that it has taken.</summary>
/// <remarks>A step that has been released is never changed or removed: add another.</remarks>
internal sealed class Migrations(params string[] steps)
{
    public IReadOnlyList<string> Steps => steps;

    public int Latest => steps.Length;

    /// <summary>The steps that a database still needs. Refuses one that has gone further than this release.</summary>
    public string[] After(long version, string database) => version <= Latest
        ? steps[(int)version..]
        : throw new StorageUnavailableException(
            $"{database} was written by a newer release: its schema is version {version}, and this release knows up to {Latest}. "
            + "Upgrade transactive, or restore a backup from before the upgrade. Nothing was changed.");
}
