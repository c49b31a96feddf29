using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Grids;

/// <summary>"The Elm Street cable is full from 11:15 to 14:00, so power is worth 0.00 at elm against 0.12 at substation."</summary>
internal static partial class FullLineWords
{
    /// <summary>What stands before a line's id.</summary>
    public static string Lead(string id) => NamesItsKind().IsMatch(id) ? "The" : "Line";

    /// <summary>"Line l23", or "Elm Street cable".</summary>
    public static string Heading(string id) => NamesItsKind().IsMatch(id) ? id : $"Line {id}";

    /// <summary>What follows the id.</summary>
    public static string Rest(FullSpell spell, int now, MarketSettings settings)
    {
        var (line, priceFrom, priceTo) = spell.Telling;
        var be = spell.From > now ? "will be" : spell.Until <= now ? "was" : "is";
        var isInOneRound = line.Round == now || spell.Until - spell.From == 1;
        var then = isInOneRound ? "" : $" {(settings.Start is null ? "in" : "at")} {Times.Near(settings, line.Round, spell.From)}";
        var atFrom = $"{Numbers.Trimmed(priceFrom)} {Sentences.AtBus(line.From)}";
        var atTo = $"{Numbers.Trimmed(priceTo)} {Sentences.AtBus(line.To)}";
        var worth = priceFrom <= priceTo ? $"{atFrom} against {atTo}" : $"{atTo} against {atFrom}";
        return $"{When(spell, now, settings, be)}, so{then} power {be} worth {worth}.";
    }

    private static string When(FullSpell spell, int now, MarketSettings settings, string be)
    {
        if (settings.Horizon > 1 || spell.Until <= now)
        {
            return $"{be} full {Times.Spell(settings, spell.From, spell.Until, now)}{(spell.MayBeLonger ? " at least" : "")}";
        }

        var since = $"{Times.Near(settings, spell.From, now)}{(spell.MayBeLonger ? " or earlier" : "")}";
        return spell.From == now ? "is full" : $"has been full since {since}";
    }

    [GeneratedRegex(" (cable|line|feeder|transformer|link|interconnector)$", RegexOptions.IgnoreCase)]
    private static partial Regex NamesItsKind();
}
