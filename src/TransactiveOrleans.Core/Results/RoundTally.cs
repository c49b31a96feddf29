using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Results;

/// <summary>Adds up a round's readings, in order of slot.</summary>
internal static class RoundTally
{
    /// <summary>A summary with the figures that follow from the readings alone.</summary>
    public static RoundSummary Of(Roster roster, Readings readings)
    {
        var kinds = new Tally[AgentKind.All.Count];
        Span<double> imbalance = [0, 0, 0];
        var worst = RoundStatus.Balanced;
        var rows = readings.Rows;
        for (var slot = 0; slot < rows.Length; slot++)
        {
            ref readonly var row = ref rows[slot];
            if (row.IsTaken)
            {
                kinds[roster.Kinds[slot]].Add(row);
                imbalance[(int)row.Status] += row.Power;
                worst = row.Status > worst ? row.Status : worst;
            }
        }

        IEnumerable<Tally> Where(Func<Reports, bool> reports) => kinds.Where((_, code) => reports(AgentKind.All[code].Reports));

        return new RoundSummary
        {
            Status = worst,
            AgentCount = kinds.Sum(kind => kind.Agents),
            Generation = kinds.Sum(kind => kind.Supply),
            Demand = kinds.Sum(kind => kind.Demand),
            Cost = Where(reports => reports.Money == Money.Cost).Sum(kind => kind.Money),
            Utility = Where(reports => reports.Money == Money.Utility).Sum(kind => kind.Money),
            Shortage = 0 - imbalance[(int)RoundStatus.Shortage],
            Surplus = imbalance[(int)RoundStatus.Surplus],
            Curtailed = Where(reports => reports.Level == Level.CurtailedPower).Sum(kind => kind.Level),
            Stored = Where(reports => reports.Level == Level.StoredEnergy).Sum(kind => kind.Level),
            Kinds =
            [
                .. kinds.Index()
                    .Where(kind => kind.Item.Agents > 0)
                    .Select(kind => new KindTotal(AgentKind.All[kind.Index].Name, kind.Item.Supply, kind.Item.Demand)),
            ],
        };
    }

    private struct Tally
    {
        public int Agents;
        public double Supply;
        public double Demand;
        public double Money;
        public double Level;

        public void Add(in ReadingRow row)
        {
            Agents++;
            Supply += Math.Max(row.Power, 0);
            Demand -= Math.Min(row.Power, 0);
            Money += row.Money;
            Level += row.Level;
        }
    }
}
