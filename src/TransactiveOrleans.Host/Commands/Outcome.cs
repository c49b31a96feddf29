using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Host.Terminal;

namespace TransactiveOrleans.Host.Commands;

/// <summary>Turns the way that a command ended into a message and an exit code.</summary>
internal static class Outcome
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    private const int UsualProblemsShown = 50;

    /// <param name="subject">The input that problems are about.</param>
    public static async Task<int> Of(string subject, Func<Task> work, int problemsShown = UsualProblemsShown)
    {
        try
        {
            await work();
            return Done;
        }
        catch (InvalidInputException refusal)
        {
            List(subject, refusal.Problems, problemsShown);
            return BadInput;
        }
        catch (OutputClosedException)
        {
            // Whoever was reading has seen enough, as head does, and wants no message.
            return Failed;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or TimeoutException or HttpRequestException
            or MarketUnavailableException or MarketFaultException or NotFoundException)
        {
            StandardError.Line($"Error: {error.Message}");
            return Failed;
        }
        catch (OperationCanceledException stop)
        {
            StandardError.Line(stop.Message);
            return Failed;
        }
    }

    private static void List(string subject, Problem[] problems, int shown)
    {
        StandardError.Line($"{subject}: {Figures.Count(problems.Length, "problem")}");
        foreach (var problem in problems.Take(shown))
        {
            StandardError.Line($"  {problem}");
        }

        if (problems.Length > shown)
        {
            StandardError.Line($"  and {problems.Length - shown:N0} more; 'transactive check' lists them all");
        }
    }
}
