using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>The problems and notices of one input.</summary>
/// <remarks>
/// Reading goes on past a problem with a default in place of what could not be read, so that the checks can list the rest.
/// Such a field is in doubt, and what the checks say about it is left out: it would be about the default.
/// </remarks>
internal sealed class Findings
{
    /// <summary>As a place: the doubt holds in the whole scenario. As a field: it holds for all of the place.</summary>
    public const string All = "*";

    private const int MostProblems = 10_000;

    private readonly List<Problem> _problems = [];
    private readonly HashSet<(string Place, string Field)> _doubts = [];

    public List<string> Notices { get; } = [];

    public List<Tables.TableSummary> Tables { get; } = [];

    public int Count => _problems.Count;

    public bool IsFull => _problems.Count > MostProblems;

    public void Add(Problem problem)
    {
        if (!IsFull)
        {
            _problems.Add(
                _problems.Count < MostProblems
                    ? problem
                    : new Problem("", $"There are more problems; these are the first {MostProblems:N0}."));
        }
    }

    public void Doubt(string place, string field)
    {
        if (!IsFull)
        {
            _doubts.Add((place, field));
        }
    }

    /// <summary>Adds what the checks found, but for what follows from a problem already listed.</summary>
    public void AddChecked(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems.TakeWhile(_ => !IsFull).Where(problem => _doubts.Count == 0 || !InDoubt(problem)))
        {
            Add(problem);
        }
    }

    public void ThrowIfAny() => InvalidInputException.ThrowIfAny(_problems);

    private bool InDoubt(Problem problem)
    {
        // The checks name a place inside an event as "Event 3 (round 5), Generator 'diesel'".
        string[] places = [All, problem.Place, .. problem.Place.Split(", ", 2)];
        string[] fields = [All, problem.Field ?? All, .. problem.Message.Split([' ', ',', ';', ':'])];
        return places.Any(place => fields.Any(field => _doubts.Contains((place, field))));
    }
}
