using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Forms;

/// <summary>An agent as it is being typed. Its fields come from its kind's declaration.</summary>
internal sealed class AgentDraft
{
    /// <summary>A new agent, with nothing filled in.</summary>
    public AgentDraft(AgentKind kind, string id)
    {
        Kind = kind;
        Id = id;
        Fields = [.. kind.Fields.Select(field => new FieldDraft(field, default))];
    }

    /// <param name="hasRun">Then it ramps on from its last set point, and an initial value would mean nothing.</param>
    public AgentDraft(Agent agent, bool hasRun)
    {
        Kind = agent.Kind;
        Id = agent.Id;
        Fields = [.. Kind.Fields.Where(field => !(hasRun && field.Name == "initial")).Select(field => new FieldDraft(field, field.Get(agent)))];
    }

    public AgentKind Kind { get; }

    public string Id { get; set; }

    public FieldDraft[] Fields { get; }

    public bool LacksBus => Fields.Any(draft => draft.Field.Name == "bus" && draft.Read().IsEmpty);

    /// <summary>The agent as typed, and all that is wrong with it.</summary>
    /// <param name="running">The agent that this edits; null for a new one.</param>
    /// <param name="round">The round before which <paramref name="running"/> was read, or a new agent's first.</param>
    public TypedAgent Read(Agent? running, MarketSettings settings, Profiles profiles, int round)
    {
        var agent = running ?? Kind.Blank(Id.Trim());
        var changes = new List<FieldChange>();
        var problems = new List<Problem>();

        // What nobody touched is not sent: the market, or someone else, may have moved it on since the form opened.
        foreach (var draft in Fields.Where(draft => draft.IsTouched))
        {
            try
            {
                changes.Add(new FieldChange(draft.Field.Name, draft.Read()));
            }
            catch (FormatException error)
            {
                problems.Add(new Problem(agent.Label, error.Message, draft.Field.Name));
            }
        }

        // With a field unread, rules that tie it to others would mislead.
        if (problems.Count > 0)
        {
            return new TypedAgent(agent, [], [.. problems]);
        }

        var (updated, faults) = new AgentCheck(settings, profiles).Update(agent, changes, round, isCurrent: true);
        return new TypedAgent(updated, [.. changes], faults);
    }
}

/// <param name="Changes">The fields that were typed in.</param>
/// <param name="Problems">Each names its field.</param>
internal sealed record TypedAgent(Agent Agent, FieldChange[] Changes, Problem[] Problems);
