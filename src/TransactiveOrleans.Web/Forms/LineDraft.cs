using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Forms;

/// <summary>A line as it is being typed. Tripping is a button of its own, and no field here.</summary>
/// <param name="running">The line that this edits; null for a new one.</param>
internal sealed class LineDraft(Line? running)
{
    public string Id { get; set; } = running?.Id ?? "";

    public (LineField Field, ValueDraft Draft)[] Fields { get; } =
    [
        .. LineField.All.Where(field => field.Type != FieldType.Flag)
            .Select(field => (field, new ValueDraft(field.Type, running is null ? default : field.Get(running)))),
    ];

    /// <summary>The fields that were typed in.</summary>
    /// <exception cref="InvalidInputException">Naming each field whose text is no value.</exception>
    public FieldChange[] ReadChanges()
    {
        var changes = new List<FieldChange>();
        var problems = new List<Problem>();
        foreach (var (field, draft) in Fields.Where(one => one.Draft.IsTouched))
        {
            try
            {
                changes.Add(new FieldChange(field.Name, draft.Read()));
            }
            catch (FormatException error)
            {
                problems.Add(new Problem(field.Label, error.Message, field.Name));
            }
        }

        InvalidInputException.ThrowIfAny([.. problems]);
        return [.. changes];
    }

    /// <summary>A new line with those fields.</summary>
    public Line ReadLine() =>
        ReadChanges().Aggregate(new Line(Id.Trim(), "", ""), (line, change) => LineField.Find(change.Name)!.Set(line, change.Value));
}
