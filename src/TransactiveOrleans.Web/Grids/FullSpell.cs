using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Plots;

namespace TransactiveOrleans.Web.Grids;

/// <summary>Rounds <paramref name="From"/> to <paramref name="Until"/> − 1, in all of which one line is full.</summary>
/// <param name="Telling">The line in the present round if that is among them, else in the round where its limit costs most.</param>
/// <param name="MayBeLonger">Whether a round next to them is unknown, or lists too few of its full lines to tell.</param>
public sealed record FullSpell(int From, int Until, BindingLine Telling, bool MayBeLonger)
{
    /// <summary>Among the rounds in view, if they run up to the present with none left out, and those of the plan.</summary>
    internal static FullSpell[] Among(PlottedRounds plotted)
    {
        if (plotted.State.LastRound is not { Grid: not null } last)
        {
            return [];
        }

        var shown = plotted.Trail.Range;
        var past = shown.Stride == 1 && shown.Until == plotted.State.NextRound ? plotted.Trail.Items : [last];
        return Among([.. past, .. plotted.Plan?.Rounds.Where(round => round.Round > last.Round) ?? []], last.Round);
    }

    /// <summary>One spell for each line: the present one, else its next, else its latest. They come in that order too.</summary>
    internal static FullSpell[] Among(RoundSummary[] rounds, int now)
    {
        var grids = rounds.Where(round => round.Grid is not null).ToDictionary(round => round.Round, round => round.Grid!);
        bool IsUnsure(int round) => round >= 0 && (!grids.TryGetValue(round, out var grid) || grid.BindingCount > grid.Binding.Length);

        FullSpell SpellOf(BindingLine[] run)
        {
            var from = run[0].Line.Round;
            var until = run[^1].Line.Round + 1;
            var telling = Array.Find(run, one => one.Line.Round == now) ?? run.MaxBy(one => one.Line.ShadowPrice)!;

            // A spell that reaches the present with no plan after it is told as one that still lasts.
            var isStillOpen = until == now + 1 && !grids.ContainsKey(until);
            return new FullSpell(from, until, telling, IsUnsure(from - 1) || (!isStillOpen && IsUnsure(until)));
        }

        var spells = rounds.SelectMany(round => round.Grid?.Binding ?? [])
            .GroupBy(binding => binding.Line.Id)
            .SelectMany(ofLine => ofLine.Index().GroupBy(at => at.Item.Line.Round - at.Index, at => at.Item))
            .Select(run => SpellOf([.. run]));
        return
        [
            .. spells.OrderBy(spell => (spell.Until <= now, Math.Max(0, Math.Max(spell.From - now, now - spell.Until))))
                .ThenByDescending(spell => Math.Abs(spell.Telling.Line.Flow) * spell.Telling.Line.ShadowPrice)
                .DistinctBy(spell => spell.Telling.Line.Id),
        ];
    }
}
