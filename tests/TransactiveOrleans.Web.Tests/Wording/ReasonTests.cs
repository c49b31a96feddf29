using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Tests.Wording;

public sealed class ReasonTests
{
    private static readonly MarketSettings Monday = new()
    {
        Horizon = 48,
        Start = new DateTimeOffset(2026, 6, 1, 0, 0, 0, TimeSpan.Zero),
    };

    [Fact]
    public void Every_reason_has_an_explanation_of_its_own()
    {
        var explanations = Enum.GetValues<Reason>()
            .Select(reason => Reasons.Explain(new SetPoint { Id = "a", Kind = "battery", Reason = reason }, Monday));

        Assert.Distinct(explanations);
    }

    [Theory]
    [InlineData(19, true, "Saving its charge for 19:00")]
    [InlineData(31, true, "Saving its charge for Tue 07:00")]
    [InlineData(19, false, "Saving its charge for round 19")]
    [InlineData(null, true, "Saving its charge for later")]
    public void A_battery_names_the_time_that_it_saves_for(int? looksTo, bool hasClock, string label)
    {
        var point = new SetPoint { Id = "a", Kind = "battery", Round = 12, Reason = Reason.SavingCharge, LooksTo = looksTo };

        Assert.Equal(label, Reasons.Label(point, hasClock ? Monday : Monday with { Start = null }));
    }
}
