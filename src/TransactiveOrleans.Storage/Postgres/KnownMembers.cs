using System.Collections.Immutable;

namespace TransactiveOrleans.Storage.Postgres;

/// <summary>
/// The furthest that a silo has seen the membership table get. A silo's status only ever moves on, from joining to dead.
/// </summary>
internal sealed record KnownMembers(int Version, ImmutableDictionary<SiloAddress, MembershipEntry> Entries)
{
    public static KnownMembers None { get; } = new(0, ImmutableDictionary<SiloAddress, MembershipEntry>.Empty);

    public KnownMembers With(int version, IEnumerable<MembershipEntry> entries)
    {
        var ahead = entries.Where(entry => Entries.GetValueOrDefault(entry.SiloAddress) is not { } known || !IsAhead(known, entry));
        return new(Math.Max(Version, version), Entries.SetItems(ahead.Select(entry => KeyValuePair.Create(entry.SiloAddress, entry))));
    }

    /// <summary>The entries that a table has lost, or has in an earlier state. The dead are rightly removed in time.</summary>
    public MembershipEntry[] LostFrom(MembershipTableData table) =>
    [
        .. Entries.Values.Where(known =>
            table.TryGet(known.SiloAddress) is { Item1: var stored } ? IsAhead(known, stored) : known.Status != SiloStatus.Dead),
    ];

    /// <summary>Whether Orleans would pass a table over as no newer than what it has, although it differs.</summary>
    public bool Outdates(MembershipTableData table) =>
        table.Version.Version < Version
        || (table.Version.Version == Version && table.Members.Any(stored => IsNews(stored.Item1)));

    // What is heard from other silos lacks the gateway's port.
    private static bool IsAhead(MembershipEntry one, MembershipEntry other) =>
        one.Status > other.Status || (one.Status == other.Status && one.ProxyPort > other.ProxyPort);

    private bool IsNews(MembershipEntry stored) => Entries.GetValueOrDefault(stored.SiloAddress)?.Status != stored.Status;
}
