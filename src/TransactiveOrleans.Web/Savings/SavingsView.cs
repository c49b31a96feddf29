using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Live;

namespace TransactiveOrleans.Web.Savings;

/// <summary>A view of the open market's savings, which fills in while the baseline catches up with the market.</summary>
public abstract class SavingsView : MarketView
{
    private protected SavingsReport? Report { get; private set; }

    protected override async Task Load()
    {
        // The market may stand still while the baseline moves on, so each step of that is a question of its own.
        var reached = Report is { RoundsToGo: > 0 } ? Report.Until : -1;
        var report = await Read(("savings", reached), Market.Handle.GetSavings);
        if (Report is null || report.From != Report.From || report.Until >= Report.Until || reached >= 0)
        {
            Report = report;
        }

        if (Report.RoundsToGo > 0 && Report.Until != reached)
        {
            Reload();
        }
    }
}
