// Over a round of h hours an agent's energy is P·h and its payment P·h·price. In a balanced island these sum to zero.
// What an island in shortage or surplus leaves over goes, with its sign turned, on a line of its own.
using System.Runtime.InteropServices;
using TransactiveOrleans.Core.Agents;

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
        Until = opening.Until;
        foreach (var (id, sums) in record.Accounts())
        {
            _sums[Open(id)] = sums;
        }
    }

    /// <summary>The round to be entered next.</summary>
    public int Until { get; private set; }

    public void Enter(Roster roster, Readings readings)
    {
        Follow(roster);
        var (grid, battery, consumer, generator) = (GridConnection.Declaration.Code, Battery.Declaration.Code, Consumer.Declaration.Code, Generator.Declaration.Code);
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
            var unused = kind == generator ? row.Level : 0;
            ref var account = ref accounts[_accountOfSlot[slot]];
            account.Kind = kind;
            account.Energy += energy;
            account.Payment += energy * row.Price;
            account.Curtailed += unused * _hours;
            (kind == consumer ? ref account.Utility : ref account.Cost) += row.Money * _hours;

            curtailed += unused;
            import += kind == grid ? Math.Max(row.Power, 0) : 0;
            export -= kind == grid ? Math.Min(row.Power, 0) : 0;
            consumption -= kind == grid || kind == battery ? 0 : Math.Min(row.Power, 0);
            if (row.Status != RoundStatus.Balanced)
            {
                ref var line = ref row.Status == RoundStatus.Shortage ? ref _shortage : ref _surplus;
                line = new ImbalanceLine(line.Energy - energy, line.Payment - (energy * row.Price));
            }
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

    public Settlement ToSettlement() => WithoutAccounts() with { Accounts = [.. _ids.Select((id, account) => _sums[account].ToAccount(id))] };

    public LedgerRecord ToRecord() => LedgerRecord.Of(WithoutAccounts(), _ids, CollectionsMarshal.AsSpan(_sums));

    private Settlement WithoutAccounts() => new() { From = _from, Until = Until, Shortage = _shortage, Surplus = _surplus, Totals = _totals };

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
