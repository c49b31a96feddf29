using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Live;

/// <summary>Something that the operator asked for: whether it is under way, and why it was last refused.</summary>
public sealed class Attempt
{
    private int _running;

    internal bool IsBusy => _running > 0;

    internal Problem[] Problems { get; private set; } = [];

    /// <summary>Returns whether it worked.</summary>
    internal async Task<bool> Run(Func<Task> action)
    {
        _running++;
        Clear();
        try
        {
            await action();
            return true;
        }
        catch (InvalidInputException error)
        {
            Problems = error.Problems;
        }
        catch (Exception error) when (error is NotFoundException or MarketExistsException or MarketUnavailableException)
        {
            Problems = [new Problem("", error.Message)];
        }
        finally
        {
            _running--;
        }

        return false;
    }

    internal void Clear() => Problems = [];
}
