using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Grains.Tests.Simulation;

/// <summary>All that a seed chooses: a market, what its operator does, and the faults.</summary>
internal sealed class Schedule
{
    public const int Rounds = 6;

    private readonly Random _random;

    public Schedule(int seed)
    {
        _random = new Random(seed);
        Seed = seed;
        var user = new RandomOperator(seed, Rounds);
        Scenario = user.Scenario.Settings.Horizon > 1
            ? user.Scenario
            : user.Scenario.By(Pick([Method.Exact, Method.Projected]), Pick(Enum.GetValues<Consensus>()));
        RunsOnItsClock = _random.Next(2) == 0;

        // No two changes have one name, so that each can be counted in the journal.
        Changes = [.. Enumerable.Range(0, 10).Select(_ => user.NextChange() with { Round = _random.Next(Rounds) }).DistinctBy(NameOf)];

        // Faults are worst together, so they all fall on two rounds.
        int[] rounds = [_random.Next(Rounds), _random.Next(Rounds)];
        Faults = [.. Enumerable.Range(0, 3 + _random.Next(6)).Select(_ => NextFault(Pick(rounds))).OrderBy(fault => fault.Round)];
    }

    public int Seed { get; }

    public Scenario Scenario { get; }

    /// <summary>Otherwise the operator steps it.</summary>
    public bool RunsOnItsClock { get; }

    public MarketEvent[] Changes { get; }

    public Fault[] Faults { get; }

    /// <summary>The same for an operator's call and for what the journal notes of it.</summary>
    public static string NameOf(MarketEvent change) => change switch
    {
        AddEvent add => $"put {add.Agent.Id}",
        ReplaceEvent replace => $"put {replace.Agent.Id}",
        RemoveEvent remove => $"remove {remove.Id}",
        UpdateEvent update => $"set {update.Set[0].Name} of {update.Id}",
        LinkEvent link => $"link {link.Between.A} {link.Between.B}",
        UnlinkEvent unlink => $"unlink {unlink.Between.A} {unlink.Between.B}",
        SettingsEvent set => $"set {set.Set[0].Name}",
        AddLineEvent add => $"put {add.Line.Id}",
        UpdateLineEvent { Set: [var only] } update => $"set {only.Name} of {update.Id}",
        UpdateLineEvent whole => $"put {whole.Id}",
        RemoveLineEvent remove => $"remove {remove.Id}",
        _ => "put profiles",
    };

    public override string ToString()
    {
        var settings = Scenario.Settings;
        var market = Scenario.Lines is not null ? "plans over lines"
            : settings.Horizon > 1 ? "plans"
            : $"{settings.Method} by {settings.Consensus}";
        var changes = Changes.OrderBy(change => change.Round).Select(change => $"{change.Round}: {NameOf(change)}");
        return $"{market}, {(RunsOnItsClock ? "on its clock" : "stepped")}; changes by round: {string.Join(", ", changes)}";
    }

    private Fault NextFault(int round)
    {
        var kind = Pick(Enum.GetValues<FaultKind>());
        var site = kind switch
        {
            FaultKind.ReadFails or FaultKind.ReadLate => Site.Read,
            >= FaultKind.WriteFails and <= FaultKind.WriteLate => Site.Write,
            FaultKind.GrainSleeps => Pick([Site.Tree, Site.Sum, Site.Order, Site.Operator]),
            >= FaultKind.CallLost and <= FaultKind.ReplyLate => Pick([Site.Tree, Site.Sum, Site.Order, Site.Silo, Site.Operator]),
            _ => Pick(Enum.GetValues<Site>()),
        };
        var most = site switch
        {
            Site.Sum => Scenario.Settings.Horizon > 1 ? 300 : 40,
            Site.Tree => 60,
            Site.Order or Site.Read => 16,
            _ => 6,
        };
        return new Fault(kind, round, site, UpTo(most), Size: UpTo(200));
    }

    /// <summary>From 1, with each order of magnitude as likely as the next.</summary>
    private int UpTo(int most) => (int)Math.Pow(most + 1, _random.NextDouble());

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];
}
