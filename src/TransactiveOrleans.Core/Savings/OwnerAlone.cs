using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Plans;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>One owner with no market: its own agents, on an unlimited copy of a grid.</summary>
internal sealed class OwnerAlone(Member[] members, GridConnection grid)
{
    /// <summary>Agents tied at the grid's price share with it by size, so in a price search it has to dwarf them.</summary>
    private const double SearchHeadroom = 1e9;

    /// <summary>A plan only needs a limit that never binds, and converges sooner if that is near its other figures.</summary>
    private const double PlanHeadroom = 2;

    /// <summary>Whether one round's choice bears on the next. If none does, looking ahead changes nothing.</summary>
    private bool TiesRounds => members.Any(member => member.Agent is not RampedAgent { RampUp: null, RampDown: null });

    /// <summary>Clears a round, and returns the members' set points in their order.</summary>
    /// <param name="replans">Whether the plan that they follow has ended.</param>
    public async Task<SetPoint[]> Clear(Moment now, bool replans)
    {
        var plans = now.Settings.Horizon > 1 && TiesRounds;
        if (plans && replans)
        {
            await Plan(now);
        }

        var rows = plans ? Array.ConvertAll(members, member => member.Planned.Dequeue()) : Search(now);
        foreach (var (member, row) in members.Zip(rows))
        {
            member.TakeState(row.State);
        }

        return [.. members.Zip(rows, (member, row) => row.ToSetPoint(member.Agent.Id, member.Agent.Kind, now.Round))];
    }

    private ReadingRow[] Search(Moment now) => LocalClearing.Search(Bidders(SearchHeadroom * MostPower(now, rounds: 1)), now);

    private async Task Plan(Moment now)
    {
        var length = now.Settings.PlanLength(now.Round);
        var bidders = Bidders(PlanHeadroom * MostPower(now, length));
        var planners = Array.ConvertAll(bidders, bidder => new AgentPlanner(bidder.Agent, bidder.State, now, bus: 0));
        var outcome = await LocalClearing.Plan(planners, new PlanGrid(GridShape.CopperPlate(), now, length));
        foreach (var (member, planner) in members.Zip(planners))
        {
            member.Planned = new Queue<ReadingRow>(planner.Readings(outcome.Prices));
        }
    }

    /// <summary>The members, and last the grid.</summary>
    private Bidder[] Bidders(double limit) =>
        [.. members.Select(member => member.Bidder), new Bidder(grid with { MaxImport = limit, MaxExport = limit }, grid.Opening)];

    /// <summary>No less than the members can draw or supply together in any of some rounds, and above zero.</summary>
    private double MostPower(Moment now, int rounds)
    {
        var sizes = from member in members
                    from field in member.Agent.Kind.Fields
                    where field.Dimension == Dimension.Power
                    let quantity = field.Get(member.Agent).Number ?? 0
                    select Enumerable.Range(0, quantity.Profile is null ? 1 : rounds).Max(step => Math.Abs(now.Ahead(step)[quantity]));
        return sizes.Sum() is > 0 and var most ? most : 1;
    }
}
