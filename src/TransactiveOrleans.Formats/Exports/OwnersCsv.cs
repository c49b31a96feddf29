using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>Writes the owners' bills and savings, one row an owner. The stream stays open.</summary>
public static class OwnersCsv
{
    public const string FileName = "owners.csv";

    private static readonly Column<OwnerBill>[] Columns =
    [
        new("owner", owner => owner.Name),
        .. SavingsJson.Owner.Columns(
            "bill", "billAlone", "saving", "paid", "refund", "costSaved", "utilityGained", "storedValueGained"),
    ];

    public static async Task Write(Stream stream, SavingsReport report, CancellationToken cancellation = default)
    {
        await using var table = new CsvTable<OwnerBill>(stream, Columns);
        await table.WriteAll(report.Owners, cancellation);
    }
}
