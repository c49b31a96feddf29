using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>Adds up a <see cref="Supply"/>, round by round.</summary>
internal sealed class SupplyTally(double hours)
{
    public Supply Sum { get; private set; } = new();

    /// <param name="points">Of all but the grids.</param>
    /// <param name="meters">The power at each connection to the wider grid, positive for import.</param>
    /// <param name="cost">What the wider grid charges, per hour.</param>
    public void Enter(SetPoint[] points, double[] meters, double cost, double shortage)
    {
        var totals = Sum.Totals;
        var consumption = points.Where(point => AgentKind.Find(point.Kind)!.Reports.Role == Role.Member)
            .Sum(point => Math.Max(0, -point.Power));
        var net = meters.Sum();
        Sum = new Supply
        {
            GridCost = Sum.GridCost + (cost * hours),
            Totals = new MarketTotals
            {
                Import = totals.Import + (meters.Sum(power => Math.Max(0, power)) * hours),
                Export = totals.Export + (meters.Sum(power => Math.Max(0, -power)) * hours),
                Consumption = totals.Consumption + (consumption * hours),
                Curtailed = totals.Curtailed + (points.Sum(point => point.Curtailed) * hours),
                Unserved = totals.Unserved + (shortage * hours),
                PeakDemand = Math.Max(totals.PeakDemand, consumption),
                PeakImport = Math.Max(totals.PeakImport, net),
                PeakExport = Math.Max(totals.PeakExport, -net),
            },
        };
    }
}
