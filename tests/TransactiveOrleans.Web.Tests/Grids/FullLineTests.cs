using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Grids;

namespace TransactiveOrleans.Web.Tests.Grids;

public sealed class FullLineTests
{
    /// <param name="rounds">One sign an hour from 10:00: F where the line is full, ? where more lines are full than are listed.</param>
    [Theory]
    [InlineData(".FFF..", 2, 6, "is full from 11:00 to 14:00, so power is worth 0.00 at elm against 0.12 at substation.")]
    [InlineData("F..F..", 1, 6, "will be full from 13:00 to 14:00, so power will be worth 0.00 at elm against 0.12 at substation.")]
    [InlineData("F.FF..", 5, 6, "was full from 12:00 to 14:00, so at 12:00 power was worth")]
    [InlineData(".FFFFF", 2, 6, "is full from 11:00 to 16:00 at least, so")]
    [InlineData(".FF?F.", 1, 6, "is full from 11:00 to 13:00 at least, so")]
    [InlineData(".FF", 2, 1, "has been full since 11:00, so")]
    [InlineData("?FF", 2, 1, "has been full since 11:00 or earlier, so")]
    public void A_full_line_is_told_with_its_times_and_prices(string rounds, int now, int horizon, string sentence)
    {
        var settings = new MarketSettings { Horizon = horizon, Start = new DateTimeOffset(2026, 6, 1, 10, 0, 0, TimeSpan.Zero) };

        var spell = Assert.Single(FullSpell.Among([.. rounds.Select(RoundOf)], now));

        Assert.StartsWith(sentence, FullLineWords.Rest(spell, now, settings));
    }

    private static RoundSummary RoundOf(char sign, int round)
    {
        var line = new LineResult
        {
            Id = "Elm Street cable",
            From = "substation",
            To = "elm",
            Round = round,
            Flow = -40,
            ShadowPrice = 0.12,
        };
        var grid = new GridSummary
        {
            BindingCount = sign == '.' ? 0 : 1,
            Binding = sign == 'F' ? [new BindingLine(line, 0.12, 0)] : [],
        };
        return new RoundSummary { Round = round, Grid = grid };
    }
}
