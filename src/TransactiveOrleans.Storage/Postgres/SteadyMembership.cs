using System.Collections.Immutable;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>
/// The membership table as Orleans needs it to be, whatever the database does: it never fails, and never goes back in time.
/// </summary>
/// <remarks>
/// After each failure Orleans waits twice as long, up to a minute, before its next heartbeat, read or vote. So calls wait here for
/// the database instead. And Orleans ignores a version below one that it has seen, and stops a silo whose row is missing. So each
/// silo remembers what it has seen, and writes back whatever the table has lost before Orleans gets to read it.
/// </remarks>
/// <param name="restored">Is told whenever this silo has had to write back.</param>
public sealed class SteadyMembership(PostgresMembership table, TimeProvider time, Action restored) : IMembershipTable, IDisposable
{
    /// <summary>Takes the version past any that another silo may have seen.</summary>
    private const int Leap = 1_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Orleans removes the rows of the dead after an hour. A silo that has been away for nearly as long may be one of them.
    /// </summary>
    private static readonly TimeSpan LongestAbsence = TimeSpan.FromMinutes(30);

    private KnownMembers _known = KnownMembers.None;
    private DateTimeOffset _lastRead = time.GetUtcNow();
    private volatile bool _disposed;

    public Task InitializeMembershipTable(bool tryInitTableVersion) => table.InitializeMembershipTable(tryInitTableVersion);

    public async Task<MembershipTableData> ReadAll()
    {
        while (true)
        {
            if (await Patiently(ReadOrRestore) is { } whole)
            {
                return whole;
            }
        }
    }

    public async Task<MembershipTableData> ReadRow(SiloAddress key)
    {
        var all = await ReadAll();
        return all.TryGet(key) is { } row ? new MembershipTableData(row, all.Version) : new MembershipTableData(all.Version);
    }

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        Change(() => table.InsertRow(entry, tableVersion), entry, tableVersion);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        Change(() => table.UpdateRow(entry, etag, tableVersion), entry, tableVersion);

    public async Task UpdateIAmAlive(MembershipEntry entry)
    {
        try
        {
            await table.UpdateIAmAlive(entry);
        }
        catch (StorageUnavailableException)
        {
            // The next heartbeat is a second away.
        }
    }

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => table.CleanupDefunctSiloEntries(beforeDate);

    public Task DeleteMembershipTableEntries(string clusterId) => table.DeleteMembershipTableEntries(clusterId);

    /// <summary>Takes in what Orleans has heard from other silos, which may be ahead of the last read.</summary>
    public void NoteHeard(int version, IEnumerable<MembershipEntry> entries)
    {
        var heard = entries.Where(entry => entry.Status >= SiloStatus.Joining).ToArray();
        ImmutableInterlocked.Update(ref _known, known => known.With(version, heard.Select(entry => Completed(entry, known))));
    }

    public void Dispose() => _disposed = true;

    private static MembershipEntry Completed(MembershipEntry heard, KnownMembers known) =>
        known.Entries.GetValueOrDefault(heard.SiloAddress) is { } read ? Copy(read, heard.Status) : heard;

    /// <summary>Orleans changes the entries that it is given. Votes are not worth restoring.</summary>
    private static MembershipEntry Copy(MembershipEntry entry, SiloStatus status) => new()
    {
        SiloAddress = entry.SiloAddress,
        Status = status,
        SiloName = entry.SiloName,
        HostName = entry.HostName,
        ProxyPort = entry.ProxyPort,
        StartTime = entry.StartTime,
        IAmAliveTime = entry.IAmAliveTime,
    };

    /// <summary>Null if the table had gone back, and must be read again.</summary>
    private async Task<MembershipTableData?> ReadOrRestore()
    {
        // Taken first, so that all of it was stored before the read.
        var known = Volatile.Read(ref _known);
        var stored = await table.ReadAll();
        var isOutdated = known.Outdates(stored);
        if (!isOutdated && time.GetUtcNow() - _lastRead > LongestAbsence)
        {
            _known = known = KnownMembers.None;
        }

        var lost = known.LostFrom(stored);
        if (isOutdated || lost.Length > 0)
        {
            await Restore(stored, lost, Math.Max(known.Version, stored.Version.Version) + Leap);
            return null;
        }

        _lastRead = time.GetUtcNow();
        Note(stored.Version, stored.Members.Select(member => member.Item1));
        return stored;
    }

    /// <summary>
    /// Writes back one entry, or if none was lost only raises the version. It does nothing if another silo gets in first.
    /// </summary>
    private async Task Restore(MembershipTableData stored, MembershipEntry[] lost, int version)
    {
        await table.DropRestoredRows();
        var next = new TableVersion(version, stored.Version.VersionEtag);
        var written = lost is not [var entry, ..] ? table.RaiseVersion(next)
            : stored.TryGet(entry.SiloAddress) is { Item2: var tag } ? table.UpdateRow(entry, tag, next)
            : table.InsertRow(entry, next);
        if (await written && lost.Length <= 1)
        {
            restored();
        }
    }

    private async Task<bool> Change(Func<Task<bool>> write, MembershipEntry entry, TableVersion version)
    {
        // A write that was stored and then reported as failed is refused when it is repeated, and Orleans reads the table again.
        var isStored = await Patiently(write);
        if (isStored)
        {
            Note(version, [entry]);
        }

        return isStored;
    }

    private void Note(TableVersion version, IEnumerable<MembershipEntry> entries) =>
        ImmutableInterlocked.Update(ref _known, known =>
            known.With(version.Version, entries.Select(entry => Copy(entry, entry.Status))));

    private async Task<T> Patiently<T>(Func<Task<T>> call)
    {
        while (true)
        {
            try
            {
                return await call();
            }
            catch (StorageUnavailableException) when (!_disposed)
            {
                await Task.Delay(Pause, time);
            }
        }
    }
}
