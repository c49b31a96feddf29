using TransactiveOrleans.Core.Results;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Tests.Markets;

public sealed class StepPaceTests
{
    [Fact]
    public async Task Quick_rounds_that_only_follow_a_plan_never_ask_for_more_than_it_has_lasted()
    {
        var pace = new StepPace();

        await pace.Time(64, () => Task.FromResult(new RoundSummary { Round = 169, PlannedIn = 96 }), round => round);

        Assert.InRange(pace.Rounds, 1, 74);
    }
}
