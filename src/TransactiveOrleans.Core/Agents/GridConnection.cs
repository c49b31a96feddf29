using TransactiveOrleans.Core.Clearing;
using TransactiveOrleans.Core.Plans;
using Declared = TransactiveOrleans.Core.Agents.FieldsOf<TransactiveOrleans.Core.Agents.GridConnection>;

namespace TransactiveOrleans.Core.Agents;

/// <summary>The wider grid: it sells into the market at one price and buys from it at another.</summary>
[GenerateSerializer, Immutable, Alias("transactive.agent.grid")]
public sealed record GridConnection(string Id) : Agent(Id)
{
    public static AgentKind Declaration { get; } = new(
        "grid",
        "A connection to the wider grid, which sells to the market at one price and buys from it at another.",
        new Reports(Level.None, Role: Role.WiderGrid),
        id => new GridConnection(id),
        new Declared("maxImport", "Maximum import", Dimension.Power, "The most that the market can take from the grid.", least: 0)
            .Quantity(agent => agent.MaxImport, (agent, value) => agent with { MaxImport = value }),
        new Declared("maxExport", "Maximum export", Dimension.Power, "The most that the market can feed into the grid.", least: 0)
            .Quantity(agent => agent.MaxExport, (agent, value) => agent with { MaxExport = value }),
        new Declared("importPrice", "Import price", Dimension.Price, "What the grid charges.")
            .Quantity(agent => agent.ImportPrice, (agent, value) => agent with { ImportPrice = value }),
        new Declared("exportPrice", "Export price", Dimension.Price, "What the grid pays. Where that is above the import price, the export is offered at the import price, so that nobody buys to sell back.")
            .Quantity(agent => agent.ExportPrice, (agent, value) => agent with { ExportPrice = value }));

    [Id(0)]
    public Quantity MaxImport { get; init; }

    [Id(1)]
    public Quantity MaxExport { get; init; }

    [Id(2)]
    public Quantity ImportPrice { get; init; }

    [Id(3)]
    public Quantity ExportPrice { get; init; }

    public override AgentKind Kind => Declaration;

    internal override void MakeOffer(ref Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var (charges, pays) = OfferedPrices(moment);
        offer.Begin(-moment[MaxExport]);
        offer.Rise(0, pays, pays);
        offer.Rise(moment[MaxImport], charges, charges);
    }

    internal override Reading Read(double power, OfferPosition position, in Moment moment, AgentState state)
    {
        var reason = position switch
        {
            OfferPosition.Fixed => Reason.Fixed,
            OfferPosition.Margin => Reason.Margin,
            _ when power == 0 => Reason.Idle,
            _ => power > 0 ? Reason.Maximum : Reason.Minimum,
        };
        return new Reading(power, power * moment[power > 0 ? ImportPrice : ExportPrice], 0, reason);
    }

    internal override void Plan(OwnProblem problem, AgentState state)
    {
        for (var step = 0; step < problem.Length; step++)
        {
            var moment = problem.At(step);
            var (charges, pays) = OfferedPrices(moment);
            var (import, export) = (moment[MaxImport], moment[MaxExport]);

            // At one price for both, two variables could cancel each other to any amount.
            problem.Add(Variable.Supply(step, new Interval(pays == charges ? -export : 0, import)) with { Linear = charges });
            problem.Add(Variable.Draw(step, new Interval(0, pays == charges ? 0 : export)) with { Linear = -pays });
        }
    }

    internal override void Check(AgentCheck check)
    {
        check.Prices("importPrice", "importPrice", check.Range(ImportPrice));
        check.Prices("exportPrice", "exportPrice", check.Range(ExportPrice));
    }

    private (double Charges, double Pays) OfferedPrices(in Moment moment) =>
        (moment[ImportPrice], Math.Min(moment[ExportPrice], moment[ImportPrice]));
}
