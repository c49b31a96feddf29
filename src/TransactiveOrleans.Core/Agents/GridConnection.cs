using TransactiveOrleans.Core.Clearing;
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

    internal override void MakeOffer(Offer offer, in Moment moment, AgentState state, bool withRamps = true)
    {
        var charges = moment[ImportPrice];
        var pays = Math.Min(moment[ExportPrice], charges);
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

    internal override void Check(AgentCheck check)
    {
        check.Prices("importPrice", "importPrice", check.Range(ImportPrice));
        check.Prices("exportPrice", "exportPrice", check.Range(ExportPrice));
    }
}
