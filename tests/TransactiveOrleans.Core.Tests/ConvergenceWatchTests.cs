using TransactiveOrleans.Core.Plans;

namespace TransactiveOrleans.Core.Tests;

public sealed class ConvergenceWatchTests
{
    [Theory]
    [InlineData(0, true, true)]
    [InlineData(0, false, false)]
    [InlineData(15, true, false)]
    public void Tiny_steps_end_a_run_only_early_on_and_if_a_wider_start_is_left(int longStepsFirst, bool mayStartWider, bool ends)
    {
        var watch = new ConvergenceWatch(mostIterations: 200, report: _ => { }, mayStartWider);
        for (var step = 0; step < longStepsFirst + 3; step++)
        {
            watch.Take(new PlanErrors(Balance: 1.0 / (step + 1), Gap: 0, Prices: 0));
            Assert.False(watch.IsOver);
            watch.NoteStep(new StepLength(Primal: step < longStepsFirst ? 0.5 : 0.01, Dual: 1));
        }

        Assert.Equal((ends, ends), (watch.IsCramped, watch.IsOver));
    }
}
