using TransactiveOrleans.Core.Curves;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Agents;

/// <summary>Checks agents against one market's settings and profiles. One thread may use it at a time.</summary>
public sealed class AgentCheck(MarketSettings settings, Profiles profiles)
{
    /// <summary>A marginal price that rounding puts this share beyond the cap or floor still counts as inside.</summary>
    private const double Rounding = 1e-12;

    private readonly QuantityCheck _quantities = new(settings, profiles);
    private readonly List<Problem> _problems = [];
    private Agent? _agent;

    /// <summary>The agent's first round, where its deadlines are to be checked.</summary>
    internal Moment? FirstMoment { get; private set; }

    internal MarketSettings Settings => settings;

    /// <summary>What is wrong with an id of an agent, or null.</summary>
    public static string? IdFault(string id) =>
        id.Trim().Length == 0 ? "the id is empty; give it a name"
        : id.Length > Limits.IdLength ? $"the id has {id.Length} characters; the limit is {Limits.IdLength}"
        : id.Any(char.IsControl) ? "the id holds a control character, such as a line break; remove it"
        : id is "." or ".." ? "an id of dots alone can't stand in a URL; give it a name"
        : null;

    /// <summary>Lists an agent's problems.</summary>
    /// <param name="firstRound">The first round that it takes part in; null to leave deadlines unchecked.</param>
    public Problem[] Run(Agent agent, int? firstRound)
    {
        _agent = agent;
        _problems.Clear();
        FirstMoment = firstRound is { } round && settings.MinutesPerRound > 0 ? new Moment(settings, profiles, round) : null;
        foreach (var field in agent.Kind.Fields)
        {
            CheckField(field, field.Get(agent));
        }

        if (_problems.Count == 0)
        {
            agent.Check(this);
        }

        if (IdFault(agent.Id) is { } fault)
        {
            Fail("id", fault);
        }

        if (settings.Method == Method.Paper && agent is not RampedAgent)
        {
            Fail("kind", "method paper knows only generators and consumers; use method exact or projected");
        }

        return [.. _problems];
    }

    /// <summary>Changes some fields of an agent from a round on, and lists the problems of the result.</summary>
    /// <param name="isCurrent">
    /// Whether the agent's state is as it will be before that round, so that its deadline can be judged.
    /// </param>
    public (Agent Updated, Problem[] Problems) Update(Agent agent, IEnumerable<FieldChange> changes, int round, bool isCurrent = false)
    {
        isCurrent |= agent is Deferrable load && round <= load.From;
        var problems = new List<Problem>();
        var state = new List<(Field Field, FieldValue Value)>();
        foreach (var change in changes)
        {
            var field = agent.Kind.FindField(change.Name);
            var known = agent.Kind.Fields.Select(one => one.Name);
            var unknown = field is null ? $"a {agent.Kind.Name} has no field '{change.Name}'; it has {string.Join(", ", known)}" : null;
            if ((unknown ?? change.Fault(field!.Name, field.Type)) is { } fault)
            {
                problems.Add(new Problem(agent.Label, fault, change.Name));
                continue;
            }

            agent = field!.Set(agent, change.Value);
            if (field.IsState)
            {
                state.Add((field, change.Value));
            }
        }

        // State that the change does not name comes from the rounds before it, and is made to fit.
        agent = state.Aggregate(agent.Fitted(), (fitted, named) => named.Field.Set(fitted, named.Value));
        return (agent, [.. problems, .. Run(agent, state.Count > 0 || isCurrent ? round : null)]);
    }

    /// <summary>The problems that an agent has here, and does not have under other settings or profiles already.</summary>
    internal IEnumerable<Problem> ProblemsBeyond(AgentCheck before, Agent agent, int? firstRound) =>
        Run(agent, firstRound) is [_, ..] problems ? problems.Except(before.Run(agent, firstRound)) : [];

    internal void Fail(string field, string message) => _problems.Add(new Problem(_agent!.Label, message, field));

    /// <inheritdoc cref="QuantityCheck.Range"/>
    internal (double Least, double Most) Range(Quantity quantity) => _quantities.Range(quantity);

    /// <inheritdoc cref="QuantityCheck.Period"/>
    internal int Period(Quantity quantity) => _quantities.Period(quantity);

    /// <summary>Checks that one field is never above another.</summary>
    internal bool InOrder(string lowName, Quantity low, string highName, Quantity high)
    {
        if (_quantities.Crossing(low, high) is not var (above, below, when))
        {
            return true;
        }

        Fail(lowName, $"{lowName} {above:G12} is above {highName} {below:G12}{when}; lower {lowName} or raise {highName}");
        return false;
    }

    /// <summary>Checks that a curve's marginal price stays inside the market's range between two powers.</summary>
    internal void Marginals(string field, Curve curve, double low, double high)
    {
        var least = double.PositiveInfinity;
        var most = double.NegativeInfinity;
        for (var i = 0; i < curve.PieceCount; i++)
        {
            var piece = curve.Piece(i, low, high);
            if (piece.To > piece.From)
            {
                least = Math.Min(least, Math.Min(piece.SlopeFrom, piece.SlopeTo));
                most = Math.Max(most, Math.Max(piece.SlopeFrom, piece.SlopeTo));
            }
        }

        Prices(field, field == "cost" ? "its marginal cost" : "its marginal utility", (least, most));
    }

    internal void Prices(string field, string what, (double Least, double Most) range)
    {
        var slack = Rounding * Math.Max(Math.Abs(settings.Cap), Math.Abs(settings.Floor));
        if (range.Most > settings.Cap + slack)
        {
            Fail(field, $"{what} reaches {range.Most:G12}, above priceCap {settings.Cap}; raise priceCap");
        }

        if (range.Least < settings.Floor - slack)
        {
            Fail(field, $"{what} reaches {range.Least:G12}, below priceFloor {settings.Floor}; lower priceFloor");
        }
    }

    private void CheckField(Field field, FieldValue value)
    {
        if (value.Curve is { } curve)
        {
            CheckCurve(field, curve);
        }
        else if (value.Number is { } quantity && _quantities.Fault(field.Name, quantity, field.Least) is { } fault)
        {
            Fail(field.Name, fault);
        }
        else if (value.Text is { } name && IdFault(name) is { } nameFault)
        {
            Fail(field.Name, $"{field.Name} can't have this name: {nameFault}");
        }
    }

    private void CheckCurve(Field field, Curve curve)
    {
        if (curve.Fault(field.Type == FieldType.Cost ? CurveRole.Cost : CurveRole.Utility) is { } fault)
        {
            Fail(field.Name, $"{field.Name} {fault}");
        }
        else if (curve is PaperCurve && settings.Method != Method.Paper)
        {
            Fail(field.Name, $"{field.Name} is one of the paper's own curves, which only method paper takes; give linear and quadratic, or points");
        }
    }
}
