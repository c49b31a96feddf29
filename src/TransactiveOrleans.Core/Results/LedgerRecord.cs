using System.Runtime.InteropServices;
using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Results;

/// <summary>A <see cref="Ledger"/> as it is stored: in a few long arrays, because a large market writes it every few rounds.</summary>
/// <param name="IdText">The accounts' ids, end to end.</param>
/// <param name="SumBytes">An <see cref="AccountSums"/> for each.</param>
[GenerateSerializer, Immutable, Alias("transactive.ledger")]
internal sealed record LedgerRecord(
    [property: Id(0)] Settlement WithoutAccounts,
    [property: Id(1)] string IdText,
    [property: Id(2)] int[] IdLengths,
    [property: Id(3)] byte[] SumBytes)
{
    public static LedgerRecord Empty(int from, bool hasLines) =>
        new(new Settlement { From = from, Until = from, Congestion = hasLines ? 0 : null }, "", [], []);

    public static LedgerRecord Of(Settlement withoutAccounts, List<string> ids, ReadOnlySpan<AccountSums> sums) =>
        new(
            withoutAccounts,
            string.Concat(CollectionsMarshal.AsSpan(ids)),
            [.. ids.Select(id => id.Length)],
            MemoryMarshal.AsBytes(sums).ToArray());

    public IEnumerable<(string Id, AccountSums Sums)> Accounts()
    {
        for (int account = 0, start = 0; account < IdLengths.Length; start += IdLengths[account++])
        {
            yield return (IdText.Substring(start, IdLengths[account]), MemoryMarshal.Cast<byte, AccountSums>(SumBytes)[account]);
        }
    }
}

/// <summary>One account's running sums, laid out as they are stored (little-endian, 41 bytes).</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct AccountSums
{
    public double Energy;
    public double Payment;
    public double Cost;
    public double Utility;
    public double Curtailed;
    public byte Kind;

    public readonly Account ToAccount(string id) => new()
    {
        Id = id,
        Kind = AgentKind.All[Kind].Name,
        Energy = Energy,
        Payment = Payment,
        Cost = Cost,
        Utility = Utility,
        Curtailed = Curtailed,
    };
}
