using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Formats.Exports;

/// <summary>Writes a settlement's two tables. The streams stay open.</summary>
public static class SettlementCsv
{
    public const string AccountsFileName = "accounts.csv";
    public const string TotalsFileName = "totals.csv";

    private static readonly Column<Account>[] AccountColumns =
    [
        new("id", account => account.Id),
        new("kind", account => account.Kind),
        new("energy", account => account.Energy),
        new("payment", account => account.Payment),
        new("cost", account => account.Cost),
        new("utility", account => account.Utility),
        new("surplus", account => account.Surplus),
        new("curtailed", account => account.Curtailed),
    ];

    /// <summary>One row an agent, then the shortage and surplus lines, with which energy and payment each sum to zero.</summary>
    public static async Task WriteAccounts(Stream stream, Settlement settlement, CancellationToken cancellation = default)
    {
        await using var table = new CsvTable<Account>(stream, AccountColumns);
        foreach (var account in settlement.Accounts)
        {
            await table.Write(account, cancellation);
        }

        await table.Write(AsAccount("shortage", settlement.Shortage), cancellation);
        await table.Write(AsAccount("surplus", settlement.Surplus), cancellation);
    }

    /// <summary>One row, so that the totals of several runs stack into one table.</summary>
    public static async Task WriteTotals(Stream stream, Settlement settlement, MarketSettings settings, CancellationToken cancellation = default)
    {
        Column<MarketTotals>[] columns =
        [
            new("name", _ => settings.Name),
            new("unit", _ => settings.Unit.Spelt()),
            new("minutesPerRound", _ => settings.MinutesPerRound),
            new("from", _ => settlement.From),
            new("until", _ => settlement.Until),
            new("consumption", totals => totals.Consumption),
            new("import", totals => totals.Import),
            new("export", totals => totals.Export),
            new("curtailed", totals => totals.Curtailed),
            new("unserved", totals => totals.Unserved),
            new("peakDemand", totals => totals.PeakDemand),
            new("peakImport", totals => totals.PeakImport),
            new("peakExport", totals => totals.PeakExport),
            new("selfSufficiency", totals => totals.SelfSufficiency),
        ];
        await using var table = new CsvTable<MarketTotals>(stream, columns);
        await table.Write(settlement.Totals, cancellation);
    }

    private static Account AsAccount(string kind, ImbalanceLine line) =>
        new() { Id = $"({kind})", Kind = kind, Energy = line.Energy, Payment = line.Payment };
}
