using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Plots;

/// <summary>The rounds of shortage or surplus in a window, to be marked where it is thinned and short ones are hard to see.</summary>
internal sealed class Imbalances
{
    private static readonly Side[] Sides =
    [
        new("Shortage", MarkShape.Above, round => round.Shortage),
        new("Surplus", MarkShape.Below, round => round.Surplus),
    ];

    private readonly MarketSettings _settings;
    private readonly RoundRange _shown;
    private readonly List<RoundSummary> _rounds;

    /// <param name="readFrom">
    /// The rounds from here on are about to be noted. The earlier ones come from <paramref name="last"/>.
    /// </param>
    public Imbalances(MarketSettings settings, RoundRange shown, Imbalances? last, int readFrom)
    {
        (_settings, _shown) = (settings, shown);
        _rounds = last?._rounds.FindAll(round => round.Round >= From && round.Round < readFrom) ?? [];
    }

    /// <summary>Only so many rounds are kept in mind, however long the window is.</summary>
    private int From => Math.Max(_shown.From, _shown.Until - RoundRange.MostRounds);

    /// <summary>Keeps those of some rounds that are out of balance, and hands them all on.</summary>
    public RoundSummary[] Note(RoundSummary[] rounds)
    {
        // Method paper is out of balance in nearly every round, which the convergence page plots.
        if (_settings.Method != Method.Paper)
        {
            _rounds.AddRange(rounds.Where(round => round.Round >= From && round.Status != RoundStatus.Balanced));
        }

        return rounds;
    }

    /// <summary>Marks where each spell begins, and sums them up beside the key.</summary>
    public Figure MarkOn(Figure figure)
    {
        if (_shown.Stride == 1 || _settings.Method == Method.Paper)
        {
            return figure;
        }

        List<Mark> marks = [.. figure.Marks];
        List<string> notes = From > _shown.From ? [$"Shortage and surplus are marked from round {Numbers.Count(From)}."] : [];
        foreach (var side in Sides)
        {
            if (_rounds.Where(round => side.Amount(round) > 0).ToArray() is [_, ..] rounds)
            {
                var spells = Spells(rounds).TakeLast(SpellMarks.Most);
                marks.AddRange(spells.Select(spell => SpellMarks.From(spell[0].Round, side.Shape, Describe(side, spell))));
                notes.Add($"{SpellMarks.Sign(side.Shape)} {Describe(side, rounds)}");
            }
        }

        return figure with { Marks = [.. marks], Note = notes.Count == 0 ? null : string.Join(" ", notes) };
    }

    /// <summary>Rounds that follow one another keep the same distance from their place in the list.</summary>
    private static IEnumerable<RoundSummary[]> Spells(RoundSummary[] rounds) =>
        rounds.Index().GroupBy(at => at.Item.Round - at.Index, at => at.Item).Select(spell => spell.ToArray());

    private string Describe(Side side, RoundSummary[] rounds) =>
        $"{side.Name} in {Numbers.Count(rounds.Length, "round")}, of up to {_settings.Power(rounds.Max(side.Amount))}.";

    private sealed record Side(string Name, MarkShape Shape, Func<RoundSummary, double> Amount);
}
