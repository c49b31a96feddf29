using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The rounds of shortage or surplus in a thinned plot, where short ones are hard to see.</summary>
internal sealed record Imbalances(Trail<RoundSummary> Trail)
{
    private const int MostMarks = 60;

    private static readonly Imbalances None = new(Plots.Trail.Empty<RoundSummary>());

    private static readonly Side[] Sides =
    [
        new("Shortage", '▲', MarkShape.Above, round => round.Shortage),
        new("Surplus", '▼', MarkShape.Below, round => round.Surplus),
    ];

    public static async Task<Imbalances> Read(MarketHandle market, PlottedRounds plotted, Imbalances? last)
    {
        // Method paper is out of balance in nearly every round, which the convergence page plots.
        var shown = plotted.Trail.Range;
        if (shown.Stride == 1 || plotted.Settings.Method == Method.Paper)
        {
            return None;
        }

        var every = shown with { From = Math.Max(shown.From, shown.Until - RoundRange.MostRounds), Stride = 1 };
        var trail = await PlottedRounds.ReadRounds(market, every, last?.Trail);
        return new Imbalances(trail with { Items = Array.FindAll(trail.Items, round => round.Status != RoundStatus.Balanced) });
    }

    /// <summary>Marks where each spell begins, and sums them up beside the key.</summary>
    public Figure MarkOn(Figure figure, PlottedRounds plotted)
    {
        var sides = Sides.Select(side => (Side: side, Rounds: Array.FindAll(Trail.Items, round => side.Amount(round) > 0))).Where(found => found.Rounds.Length > 0).ToArray();
        var marks = sides.SelectMany(found => Spells(found.Rounds).TakeLast(MostMarks).Select(spell => new Mark(
            spell[0].Round,
            found.Side.Shape,
            [$"From round {Numbers.Count(spell[0].Round)}", found.Side.Describe(spell, plotted.Settings)])));
        string[] reach = Trail.Range.From > plotted.Trail.Range.From ? [$"Shortage and surplus are marked from round {Numbers.Count(Trail.Range.From)}."] : [];
        string[] notes = [.. reach, .. sides.Select(found => $"{found.Side.Sign} {found.Side.Describe(found.Rounds, plotted.Settings)}")];
        return figure with { Marks = [.. figure.Marks, .. marks], Note = notes.Length == 0 ? null : string.Join(" ", notes) };
    }

    /// <summary>Rounds that follow one another keep the same distance from their place in the list.</summary>
    private static IEnumerable<RoundSummary[]> Spells(RoundSummary[] rounds) =>
        rounds.Index().GroupBy(at => at.Item.Round - at.Index, at => at.Item).Select(spell => spell.ToArray());

    private sealed record Side(string Name, char Sign, MarkShape Shape, Func<RoundSummary, double> Amount)
    {
        public string Describe(RoundSummary[] rounds, MarketSettings settings) =>
            $"{Name} in {Numbers.Count(rounds.Length, "round")}, of up to {settings.Power(rounds.Max(Amount))}.";
    }
}
