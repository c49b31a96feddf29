using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>Writes a settlement's two tables. The streams stay open.</summary>
public static class SettlementCsv
{
    public const string AccountsFileName = "accounts.csv";
    public const string TotalsFileName = "totals.csv";

    private static readonly Column<Account>[] AccountColumns =
    [
        new("id", account => account.Id),
        .. Outputs.Account.Columns("kind", "energy", "payment", "cost", "utility", "surplus", "curtailed"),
    ];

    /// <summary>One row an agent, then shortage, surplus and any congestion, with which energy and payment each sum to zero.</summary>
    public static async Task WriteAccounts(Stream stream, Settlement settlement, CancellationToken cancellation = default)
    {
        await using var table = new CsvTable<Account>(stream, AccountColumns);
        await table.WriteAll(settlement.Accounts, cancellation);
        await table.Write(AsAccount("shortage", settlement.Shortage), cancellation);
        await table.Write(AsAccount("surplus", settlement.Surplus), cancellation);
        if (settlement.Congestion is { } earned)
        {
            await table.Write(AsAccount("congestion", new ImbalanceLine(0, earned)), cancellation);
        }
    }

    /// <summary>One row, so that the totals of several runs stack into one table.</summary>
    public static async Task WriteTotals(
        Stream stream, Settlement settlement, MarketSettings settings, CancellationToken cancellation = default)
    {
        Column<Settlement>[] columns =
        [
            new("name", _ => settings.Name),
            new("unit", _ => settings.Unit.Spelt()),
            new("minutesPerRound", _ => settings.MinutesPerRound),
            .. Outputs.Totals.Columns("from", "until", "consumption", "import", "export", "curtailed", "unserved"),
            .. Outputs.Totals.Columns("peakDemand", "peakImport", "peakExport", "selfSufficiency", "congestion"),
        ];
        await using var table = new CsvTable<Settlement>(stream, columns);
        await table.Write(settlement, cancellation);
    }

    private static Account AsAccount(string kind, ImbalanceLine line) =>
        new() { Id = $"({kind})", Kind = kind, Energy = line.Energy, Payment = line.Payment };
}
