using System.Diagnostics;

namespace TransactiveOrleans.Testing;

public static class Wait
{
    /// <summary>Asks until the answer is yes, and returns how long that took.</summary>
    /// <param name="what">Completes the sentence "Gave up waiting until …".</param>
    public static async Task<TimeSpan> Until(Func<Task<bool>> condition, string what, TimeSpan? patience = null)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > (patience ?? TransactiveProgram.Patience))
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }

            await Task.Delay(50);
        }

        return clock.Elapsed;
    }
}
