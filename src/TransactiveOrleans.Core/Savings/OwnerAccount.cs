using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>One owner's sums so far. <see cref="OwnerBill"/> says what they mean.</summary>
internal sealed class OwnerAccount(string name)
{
    private readonly OrderedDictionary<string, BilledAgent> _agents = [];
    private double _costSaved;
    private double _utilityGained;
    private double _storedValueGained;

    public double Refund { get; set; }

    public double BillAlone { get; set; }

    /// <summary>Enters an agent's round in the market.</summary>
    public void Enter(SetPoint point, double hours)
    {
        var before = _agents.GetValueOrDefault(point.Id);
        var energy = point.Power * hours;
        _agents[point.Id] = new BilledAgent(
            point.Id, point.Kind, (before?.Energy ?? 0) + energy, (before?.Payment ?? 0) + (energy * point.Price));
    }

    /// <summary>Enters how an agent's round in the market differs from the same round alone.</summary>
    public void Compare(Member member, SetPoint market, SetPoint alone, double hours)
    {
        double Worth(SetPoint point) => member.Agent.WorthOf(point.Stored ?? point.Needed ?? 0);

        _costSaved += (alone.Cost - market.Cost) * hours;
        _utilityGained += (market.Utility - alone.Utility) * hours;

        // Counted round by round, so that it stays right when an agent leaves or changes hands.
        var gained = Worth(market) - Worth(alone);
        _storedValueGained += gained - member.StoredValueGained;
        member.StoredValueGained = gained;
    }

    public OwnerBill ToBill(bool hasBaseline)
    {
        var bill = new OwnerBill
        {
            Name = name,
            Agents = [.. _agents.Values],
            Paid = -_agents.Values.Sum(agent => agent.Payment),
            Refund = Refund,
        };
        return hasBaseline
            ? bill with
            {
                BillAlone = BillAlone,
                CostSaved = _costSaved,
                UtilityGained = _utilityGained,
                StoredValueGained = _storedValueGained,
            }
            : bill;
    }
}
