using System.Globalization;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Formats.Results;
using static TransactiveOrleans.Host.Terminal.Figures;

namespace TransactiveOrleans.Host.Running;

/// <summary>The report's part on savings: the community with the market and without, then the owners by what they save.</summary>
internal sealed class SavingsText(SavingsReport report, MarketSettings settings)
{
    /// <summary>Of more owners than twice this, only those who save most and least are listed.</summary>
    private const int ListedAtEachEnd = 10;

    private readonly string _unit = settings.Unit.Spelt();

    public IEnumerable<string> Lines() =>
        ["", "Savings", .. Sentences().Select(sentence => $"  {sentence}"), "", .. SideBySide(), .. Owners()];

    private static string Cents(double amount) =>
        (Math.Abs(amount) < SavingsWords.LeastShown ? 0 : amount).ToString("N2", CultureInfo.InvariantCulture);

    private string Money(double amount) => settings.WithCurrency(Cents(amount));

    private string Heading(string name) => settings.Currency is null ? name : $"{name}, {settings.Currency}";

    private IEnumerable<string> Sentences()
    {
        if (report.Saving is { } saving)
        {
            var losers = report.Owners.Count(owner => owner.Loses);
            var who = losers == 0 ? "nobody is" : $"{losers:N0} of them {(losers == 1 ? "is" : "are")}";
            yield return $"The market saves its {Count(report.Owners.Length, "owner")} {Money(saving)}, and {who} worse off than alone.";
        }

        foreach (var sentence in SavingsWords.Explain(report, Money))
        {
            yield return sentence;
        }
    }

    private IEnumerable<string> SideBySide()
    {
        (string Label, Func<Supply, string> Of)[] rows =
        [
            (Heading("Supplier's bill"), supply => Cents(supply.GridCost)),
            ($"Imported, {_unit}h", supply => Number(supply.Totals.Import, digits: 4)),
            ($"Exported, {_unit}h", supply => Number(supply.Totals.Export, digits: 4)),
            ($"Peak import, {_unit}", supply => Number(supply.Totals.PeakImport, digits: 4)),
            ($"Peak export, {_unit}", supply => Number(supply.Totals.PeakExport, digits: 4)),
            ("Self-sufficiency, %", supply => $"{100 * supply.Totals.SelfSufficiency:0}"),
        ];
        string[] Column(string heading, Supply supply) => TextTable.RightAligned(heading, rows.Select(row => row.Of(supply)));

        List<string[]> columns = [TextTable.Words("", rows.Select(row => row.Label)), Column("With the market", report.Market)];
        return TextTable.Lines(report.Alone is { } alone ? [.. columns, Column("Each alone", alone)] : columns);
    }

    private IEnumerable<string> Owners()
    {
        OwnerBill[] sorted = [.. report.Owners.OrderByDescending(owner => owner.Saving ?? owner.Bill)];
        var leftOut = Math.Max(0, sorted.Length - (2 * ListedAtEachEnd));
        OwnerBill[] listed = leftOut == 0 ? sorted : [.. sorted[..ListedAtEachEnd], .. sorted[^ListedAtEachEnd..]];
        string[] Column(string name, Func<OwnerBill, double?> amount) =>
            TextTable.RightAligned(Heading(name), listed.Select(owner => Cents(amount(owner) ?? 0)));

        List<string[]> columns = [TextTable.Ids("Owner", listed.Select(owner => owner.Name)), Column("Bill", owner => owner.Bill)];
        if (report.Alone is not null)
        {
            columns.Add(Column("Bill alone", owner => owner.BillAlone));
            columns.Add(Column("Saving", owner => owner.Saving));
        }

        var lines = TextTable.Lines(columns).ToList();
        if (leftOut > 0)
        {
            lines.Insert(1 + ListedAtEachEnd, $"  ... and {leftOut:N0} more; --json and --csv list all");
        }

        return ["", .. lines];
    }
}
