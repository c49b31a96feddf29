// In each round the owners pay for their power at the market's prices, and the grids charge at their own. What is left over
// (the rent of a full connection or line, and payments for power that never came) is refunded by the size of each owner's net power.
//   bill   = paid − refund,  so that  Σ bills = the grids' cost
//   saving = billAlone − bill + the owner's gains in cost, utility and stored value
// Market prices that lie between the grid's two are at least as good to everyone as the grid's, so with one plan nobody loses.
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Core.Savings;

/// <summary>Works out the owners' bills from a market's rounds, one after another, and runs the baseline beside them.</summary>
internal sealed class SavingsStudy
{
    private readonly Baseline _baseline;
    private readonly Dictionary<string, OwnerAccount> _accounts = [];
    private readonly Queue<MarketEvent> _changes;
    private readonly OverloadWatch _overloads = new();

    /// <summary>Before the first round, and after each that has a baseline.</summary>
    private readonly List<(double Saving, int WorseOff)> _totals = [(0, 0)];

    private readonly SupplyTally _market;
    private readonly SupplyTally _alone;
    private readonly double _hours;
    private readonly int _from;
    private double _gridPayment;
    private string? _noBaseline;

    /// <param name="replay">The market as it began, with the changes that it has accepted as events, in their order.</param>
    /// <param name="firstGrid">The first that the market has, had or will have.</param>
    /// <param name="states">What each agent carried out of the round before <paramref name="from"/>.</param>
    public SavingsStudy(Scenario replay, GridConnection? firstGrid, int from, IEnumerable<(string Id, AgentState State)> states)
    {
        _baseline = new Baseline(replay, firstGrid);
        _changes = new Queue<MarketEvent>(replay.Events);
        _hours = replay.Settings.HoursPerRound;
        _market = new SupplyTally(_hours);
        _alone = new SupplyTally(_hours);
        _noBaseline = HasGrid ? null : SavingsNotices.NoGrid;
        Until = _from = from;

        ApplyEventsBefore(from);
        foreach (var (id, state) in states)
        {
            _baseline[id].TakeState(state);
        }
    }

    /// <summary>The round to be entered next.</summary>
    public int Until { get; private set; }

    private bool HasGrid => _baseline.Tariff is not null;

    /// <summary>Takes further changes of the market. Returns false if the study has to start again, for a first grid.</summary>
    public bool Follow(MarketEvent[] changes)
    {
        Array.ForEach(changes, _changes.Enqueue);
        return HasGrid || Baseline.FirstGrid(new Scenario { Events = changes }) is null;
    }

    /// <param name="wires">The round's buses and lines, in a market that has them.</param>
    public async Task Enter(RoundResult round, Grid? wires)
    {
        ApplyEventsBefore(Until + 1);
        var areGrids = round.Agents.ToLookup(point => point.Kind == GridConnection.Declaration.Name);
        SetPoint[] points = [.. areGrids[false]];
        Bill(points, [.. areGrids[true]], round.Summary.Shortage);
        if (_noBaseline is null)
        {
            try
            {
                await Compare(points, wires);
                OwnerBill[] bills = [.. _accounts.Values.Select(account => account.ToBill(hasBaseline: true))];
                _totals.Add((bills.Sum(bill => bill.Saving ?? 0), bills.Count(bill => bill.Loses)));
            }
            catch (Exception error) when (error is ClearingException or KeyNotFoundException)
            {
                _noBaseline = SavingsNotices.Failed(Until, error);
            }
        }

        Until++;
    }

    /// <summary>Of rounds 0 to <paramref name="until"/> − 1.</summary>
    public TotalSaving Total(int until)
    {
        if (_from == 0 && HasGrid && until < _totals.Count)
        {
            return new TotalSaving { Saving = _totals[until].Saving, WorseOff = _totals[until].WorseOff };
        }

        var whyNone = _noBaseline ?? (_from > 0 ? SavingsNotices.StartNotKept : null);
        return whyNone is null ? new TotalSaving { RoundsToGo = until - Until } : new TotalSaving { WhyNone = whyNone };
    }

    public SavingsReport ToReport()
    {
        var hasBaseline = _noBaseline is null;
        var byName = Comparer<string>.Create(NaturalOrder.Compare);
        var report = new SavingsReport
        {
            From = _from,
            Until = Until,
            Owners = [.. _accounts.Values.Select(account => account.ToBill(hasBaseline)).OrderBy(bill => bill.Name, byName)],
            Market = _market.Sum,
            Alone = hasBaseline ? _alone.Sum : null,
            GridPayment = _gridPayment,
            Overloads = hasBaseline ? _overloads.Found : [],
        };
        var notices = SavingsNotices.Of(report, _baseline.At(Until).Settings, _overloads.UncheckedRounds);
        return report with { Notices = hasBaseline ? [.. notices] : [_noBaseline!, .. notices] };
    }

    private void ApplyEventsBefore(int round)
    {
        while (_changes.TryPeek(out var change) && change.Round < round)
        {
            _baseline.Apply(_changes.Dequeue());
        }
    }

    private void Bill(SetPoint[] points, SetPoint[] grids, double shortage)
    {
        var netPowers = new Dictionary<OwnerAccount, double>();
        foreach (var point in points)
        {
            var account = AccountOf(_baseline[point.Id].Owner);
            account.Enter(point, _hours);
            netPowers[account] = netPowers.GetValueOrDefault(account) + point.Power;
        }

        var gridCost = grids.Sum(grid => grid.Cost);
        var left = (-points.Sum(point => point.Power * point.Price) - gridCost) * _hours;
        var traded = netPowers.Values.Sum(Math.Abs);
        foreach (var (account, power) in netPowers)
        {
            account.Refund += traded > 0 ? left * Math.Abs(power) / traded : left / netPowers.Count;
        }

        _gridPayment += grids.Sum(grid => grid.Power * grid.Price) * _hours;
        _market.Enter(points, Array.ConvertAll(grids, grid => grid.Power), gridCost, shortage);
    }

    private async Task Compare(SetPoint[] points, Grid? wires)
    {
        var owners = await _baseline.Clear(Until);
        var (now, tariff) = (_baseline.At(Until), _baseline.Tariff!);
        double CostOf(double import) => import * now[import > 0 ? tariff.ImportPrice : tariff.ExportPrice];

        double[] meters = [.. owners.Values.Select(own => -own.Sum(point => point.Power))];
        foreach (var (owner, import) in owners.Keys.Zip(meters))
        {
            AccountOf(owner).BillAlone += CostOf(import) * _hours;
        }

        SetPoint[] alone = [.. owners.Values.SelectMany(own => own)];
        var inMarket = points.ToDictionary(point => point.Id);
        foreach (var point in alone)
        {
            var member = _baseline[point.Id];
            AccountOf(member.Owner).Compare(member, inMarket[point.Id], point, _hours);
        }

        _alone.Enter(alone, meters, meters.Sum(CostOf), shortage: 0);
        await _overloads.Enter(now, Array.ConvertAll(alone, point => (_baseline[point.Id].Agent, point.Power)), _baseline.Grids, wires);
    }

    private OwnerAccount AccountOf(string owner) => _accounts.GetValueOrDefault(owner) ?? (_accounts[owner] = new OwnerAccount(owner));
}
