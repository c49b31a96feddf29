// With R still needed and h hours a round, it draws at most min(max, R/h),
// and at least what the rest of its window could not make up: R/h − Σ max over the later rounds.
using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Plans;
using Declared = TransactiveOrleans.Core.Agents.FieldsOf<TransactiveOrleans.Core.Agents.Deferrable>;

namespace TransactiveOrleans.Core.Agents;

/// <summary>A vehicle or appliance that needs some energy within a window of rounds.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent.deferrable")]
public sealed record Deferrable(string Id) : Agent(Id)
{
    public static AgentKind Declaration { get; } = new(
        "deferrable",
        "A vehicle or appliance that needs some energy by a deadline. It draws what can't wait, and the rest while power is cheap.",
        new Reports(Level.NeededEnergy),
        id => new Deferrable(id),
        new Declared("energy", "Energy", Dimension.Energy, "The energy that it needs within its window.", least: 0, isState: true)
            .Number(agent => agent.Energy, (agent, value) => agent with { Energy = value ?? 0 }),
        new Declared("max", "Maximum", Dimension.Power, "The most power that it draws.", least: 0)
            .Quantity(agent => agent.Max, (agent, value) => agent with { Max = value }),
        new Declared("from", "From", Dimension.Round, "The first round of its window.")
            .WholeNumber(agent => agent.From, (agent, value) => agent with { From = value ?? 0 }),
        new Declared("until", "Until", Dimension.Round, "The round by whose start it must be done.")
            .WholeNumber(agent => agent.Until, (agent, value) => agent with { Until = value ?? 0 }),
        new Declared("value", "Value", Dimension.Price, "It draws early while the price is below this. A plan uses this only for a window that ends beyond the plan.")
            .Number(agent => agent.Value, (agent, value) => agent with { Value = value ?? 0 }),
        new Declared("every", "Repeats every", Dimension.Round,
            "The window, and the need for its energy, come again after this many rounds; whole days follow the clocks of timeZone. "
                + "Once only where left out.", least: 1)
            .WholeNumber(agent => agent.Every, (agent, value) => agent with { Every = value }),
        new Declared("delivered", "Delivered", Dimension.Energy, "The part of its energy that it has drawn in the present window already.", least: 0, isState: true)
            .Number(agent => agent.Delivered, (agent, value) => agent with { Delivered = value }));

    [Id(0)]
    public double Energy { get; init; }

    [Id(1)]
    public Quantity Max { get; init; }

    [Id(2)]
    public int From { get; init; }

    [Id(3)]
    public int Until { get; init; }

    [Id(4)]
    public double Value { get; init; }

    [Id(5)]
    public int? Every { get; init; }

    [Id(6)]
    public double? Delivered { get; init; }

    public override AgentKind Kind => Declaration;

    internal override AgentState Opening => new(double.NaN, Math.Max(0, Energy - (Delivered ?? 0)));

    internal override void MakeOffer(ref Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var (opens, closes) = Window(moment.Round, moment.Settings);
        if (moment.Round < opens || moment.Round >= closes)
        {
            offer.Begin(0);
            return;
        }

        var needed = Needed(state, moment) / moment.Hours;
        var most = Math.Min(moment[Max], needed);
        var urgent = Math.Clamp(needed - Room(moment, moment.Round + 1, closes, enough: needed), 0, most);
        offer.Begin(-most);
        offer.Rise(-urgent, Value, Value);
    }

    internal override Reading Read(double power, OfferPosition position, in Moment moment, AgentState state)
    {
        var reason = position switch
        {
            OfferPosition.Margin => Reason.Margin,
            OfferPosition.Least => Reason.Maximum,
            _ => power < 0 ? Reason.Deadline : Reason.Idle,
        };
        var needed = Needed(state, moment);
        var left = needed + (power * moment.Hours);
        return new Reading(power, 0, left > 1e-12 * needed ? left : 0, reason);
    }

    // Each window has a row:  Σ power − energy drawn = 0. Only a window that ends beyond the plan leaves that energy a range.
    internal override void Plan(OwnProblem problem, AgentState state)
    {
        var now = problem.At(0);
        var end = (long)now.Round + problem.Length;
        foreach (var (opens, closes) in WindowsBetween(now, end))
        {
            var needed = (Every is not null && opens > now.Round ? Energy : Needed(state, now)) / now.Hours;
            var (row, room) = (problem.AddRow(), 0.0);
            for (var step = (int)Math.Max(0, opens - now.Round); step < Math.Min(closes, end) - now.Round; step++)
            {
                var most = Math.Min(problem.At(step)[Max], needed);
                problem.Add(Variable.Draw(step, new Interval(0, most)) with { Terms = new RowTerms(row, 1) });
                room += most;
            }

            var drawn = new Interval(0, room).Nearest(new Interval(needed - Room(now, end, closes, enough: needed), needed));
            problem.Add(Variable.State(drawn, new RowTerms(row, -1)) with { Linear = -Value });
        }
    }

    internal override Reading Explained(Reading reading, in PlannedStep step) => reading with
    {
        // A plan meets the need only to within rounding.
        Level = reading.Level < 1e-7 * Energy ? 0 : reading.Level,
        Reason = step.Direction == 0 ? (step.CouldDraw ? Reason.WaitingForCheaper : Reason.Idle)
            : reading.Reason == Reason.Deadline ? Reason.Deadline
            : Reason.CheapestRounds,
    };

    internal override double WorthOf(double level) => -Value * level;

    internal override Agent Resumed(AgentState state, int round, MarketSettings settings)
    {
        if (Every is null)
        {
            return this with { Energy = round < Until ? state.Level : 0, Delivered = null };
        }

        return this with { Delivered = round > Window(round, settings).Opens && state.Level < Energy ? Energy - state.Level : null };
    }

    internal override Agent Succeeding(Agent running) =>
        Every is not null && Delivered is null ? (this with { Delivered = ((Deferrable)running).Delivered }).Fitted() : this;

    internal override Agent CountingFrom(int round, MarketSettings settings)
    {
        var (opens, closes) = Window(round, settings);
        return this with { From = (int)(opens - round), Until = (int)(closes - round) };
    }

    internal override Agent Fitted() => Delivered > Energy ? this with { Delivered = Energy } : this;

    internal override void Check(AgentCheck check)
    {
        check.Prices("value", "value", (Value, Value));
        if (!check.InOrder("from", From, "until", Until) | !check.InOrder("delivered", Delivered ?? 0, "energy", Energy))
        {
            return;
        }

        if (Every is { } every && Repeat(1, check.Settings).Opens < Until)
        {
            check.Fail(
                "every", $"every is {every}, less than its window of {(long)Until - From} rounds; raise it or shorten the window");
        }
        else if (check.FirstMoment is { } first)
        {
            CheckDeadlines(check, first);
        }
    }

    private void CheckDeadlines(AgentCheck check, Moment first)
    {
        // Later windows differ only in where they fall in the profile of max.
        var (opens, closes) = Window(first.Round, first.Settings);
        var windows = Every is null ? 1 : 1 + Math.Max(1, QuantityCheck.CommonPeriod(check.Period(Max), Every.Value) / Every.Value);
        for (var window = 0; window < windows; window++)
        {
            var from = Math.Max(opens, first.Round);
            var needed = window == 0 ? Opening.Level : Energy;
            var room = Room(first, from, closes, enough: needed / first.Hours) * first.Hours;
            if (needed > room * (1 + 1e-9))
            {
                var rounds = closes > from
                    ? $"rounds {from} to {closes - 1} give at most {room:G6}"
                    : $"no round is left before until {closes}";
                check.Fail("energy", $"it needs energy {needed:G6}, but {rounds}; raise max, widen from and until, or lower energy");
                return;
            }

            opens += Every ?? 0;
            closes += Every ?? 0;
        }
    }

    /// <summary>The window that a round is in; outside one, the next, or the only one.</summary>
    private (long Opens, long Closes) Window(int round, MarketSettings settings)
    {
        if (Every is not { } every || round < Until)
        {
            return (From, Until);
        }

        // A change of the clocks moves a window by less than a repeat, so the right one is this or a neighbour.
        var count = (((long)round - Until) / every) + 1;
        var window = Repeat(count, settings);
        return window.Closes <= round ? Repeat(count + 1, settings)
            : settings.TimeZone is not null && Repeat(count - 1, settings) is var earlier && earlier.Closes > round ? earlier
            : window;
    }

    /// <summary>
    /// The window after so many repeats. In a time zone, one that repeats in whole days keeps its times on the clock.
    /// </summary>
    private (long Opens, long Closes) Repeat(long count, MarketSettings settings)
    {
        var rounds = count * (Every ?? 0);
        if (LocalClock.Of(settings) is not { } clock || !clock.AreWholeDays(Every ?? 0))
        {
            return (From + rounds, Until + rounds);
        }

        // A window that lies within the hour that is skipped in spring still gets a round.
        var opens = clock.Later(From, rounds);
        return (opens, Math.Max(clock.Later(Until, rounds), opens + Math.Min(1, (long)Until - From)));
    }

    private IEnumerable<(long Opens, long Closes)> WindowsBetween(Moment from, long until)
    {
        long round = from.Round;
        while (round < until && Window((int)round, from.Settings) is var window && window.Opens < until && window.Closes > round)
        {
            yield return window;
            round = window.Closes;
        }
    }

    private double Needed(AgentState state, in Moment moment) =>
        Every is not null && moment.Round == Window(moment.Round, moment.Settings).Opens && !double.IsNaN(state.Power)
            ? Energy
            : state.Level;

    /// <summary>The sum of max over some rounds, or any figure of at least <paramref name="enough"/>.</summary>
    private double Room(in Moment moment, long from, long until, double enough)
    {
        if (Max.Profile is null)
        {
            return Max.Value * Math.Max(0, until - from);
        }

        var room = 0.0;
        for (var round = from; round < Math.Min(until, from + Limits.Rounds) && room < enough; round++)
        {
            room += moment.Ahead(round - moment.Round)[Max];
        }

        return room;
    }
}
