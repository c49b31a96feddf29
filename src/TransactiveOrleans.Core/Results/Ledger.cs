// Over a round of h hours an agent's energy is P·h and its payment P·h·price. In a balanced island these sum to zero.
// What an island in shortage or surplus leaves over goes, with its sign turned, on a line of its own.
// With lines the same holds for each bus, and what the lines earn makes up the rest.
using System.Runtime.InteropServices;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Results;

/// <summary>Keeps the accounts, round by round. An id has one account, however often it leaves and comes back.</summary>
internal sealed class Ledger
{
    private readonly List<string> _ids = [];
    private readonly List<AccountSums> _sums = [];
    private readonly Dictionary<string, int> _accountOf = [];
    private readonly int _from;
    private readonly double _hours;
    private MarketTotals _totals;
    private ImbalanceLine _shortage;
    private ImbalanceLine _surplus;
    private double? _congestion;
    private Roster? _roster;
    private int[] _accountOfSlot = [];

    public Ledger(LedgerRecord record, double hoursPerRound)
    {
        var opening = record.WithoutAccounts;
        _from = opening.From;
        _hours = hoursPerRound;
        _totals = opening.Totals;
        _shortage = opening.Shortage;
        _surplus = opening.Surplus;
        _congestion = opening.Congestion;
        Until = opening.Until;
        foreach (var (id, sums) in record.Accounts())
        {
            _sums[Open(id)] = sums;
        }
    }

    /// <summary>The round to be entered next.</summary>
    public int Until { get; private set; }

    /// <param name="grid">Null in a market without lines.</param>
    public void Enter(Roster roster, Readings readings, GridReadings? grid)
    {
        Follow(roster);
        var reportsByCode = AgentKind.ReportsByCode;
        var (import, export, consumption, curtailed) = (0.0, 0.0, 0.0, 0.0);
        var accounts = CollectionsMarshal.AsSpan(_sums);
        var rows = readings.Rows;
        for (var slot = 0; slot < rows.Length; slot++)
        {
            ref readonly var row = ref rows[slot];
            if (!row.IsTaken)
            {
                continue;
            }

            var kind = roster.Kinds[slot];
            var energy = row.Power * _hours;
            var reports = reportsByCode[kind];
            var unused = reports.Level == Level.CurtailedPower ? row.Level : 0;
            ref var account = ref accounts[_accountOfSlot[slot]];
            account.Kind = kind;
            account.Energy += energy;
            account.Payment += energy * row.Price;
            account.Curtailed += unused * _hours;
            (reports.Money == Money.Utility ? ref account.Utility : ref account.Cost) += row.Money * _hours;

            curtailed += unused;
            import += reports.Role == Role.WiderGrid ? Math.Max(row.Power, 0) : 0;
            export -= reports.Role == Role.WiderGrid ? Math.Min(row.Power, 0) : 0;
            consumption -= reports.Role == Role.Member ? Math.Min(row.Power, 0) : 0;
            if (grid is null)
            {
                EnterImbalance(row.Status, energy, row.Price);
            }
        }

        if (grid is { } buses)
        {
            Enter(buses);
        }

        _totals = new MarketTotals
        {
            Import = _totals.Import + (import * _hours),
            Export = _totals.Export + (export * _hours),
            Consumption = _totals.Consumption + (consumption * _hours),
            Curtailed = _totals.Curtailed + (curtailed * _hours),
            Unserved = _shortage.Energy,
            PeakDemand = Math.Max(_totals.PeakDemand, consumption),
            PeakImport = Math.Max(_totals.PeakImport, import),
            PeakExport = Math.Max(_totals.PeakExport, export),
        };
        Until++;
    }

    public Settlement ToSettlement() =>
        WithoutAccounts() with { Accounts = [.. _ids.Select((id, account) => _sums[account].ToAccount(id))] };

    public LedgerRecord ToRecord() => LedgerRecord.Of(WithoutAccounts(), _ids, CollectionsMarshal.AsSpan(_sums));

    private Settlement WithoutAccounts() =>
        new() { From = _from, Until = Until, Shortage = _shortage, Surplus = _surplus, Congestion = _congestion, Totals = _totals };

    private void Enter(GridReadings grid)
    {
        _congestion += grid.Congestion * _hours;
        foreach (var bus in grid.Buses)
        {
            EnterImbalance(bus.Status, bus.Imbalance * _hours, bus.Price);
        }
    }

    private void EnterImbalance(RoundStatus status, double energy, double price)
    {
        if (status != RoundStatus.Balanced)
        {
            ref var line = ref status == RoundStatus.Shortage ? ref _shortage : ref _surplus;
            line = new ImbalanceLine(line.Energy - energy, line.Payment - (energy * price));
        }
    }

    private void Follow(Roster roster)
    {
        if (ReferenceEquals(roster, _roster))
        {
            return;
        }

        Array.Resize(ref _accountOfSlot, roster.Ids.Length);
        for (var slot = 0; slot < roster.Ids.Length; slot++)
        {
            if (roster.Ids[slot] is { } id && id != _roster?.Ids.ElementAtOrDefault(slot))
            {
                _accountOfSlot[slot] = Open(id);
            }
        }

        _roster = roster;
    }

    private int Open(string id)
    {
        if (_accountOf.TryAdd(id, _ids.Count))
        {
            _ids.Add(id);
            _sums.Add(default);
        }

        return _accountOf[id];
    }
}
