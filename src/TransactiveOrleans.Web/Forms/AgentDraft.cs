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
        Fields =
        [
            .. Kind.Fields.Where(field => !(hasRun && field.Name == "initial"))
                .Select(field => new FieldDraft(field, field.Get(agent))),
        ];
    }

    public AgentKind Kind { get; }

    public string Id { get; set; }

    public FieldDraft[] Fields { get; }

    public bool LacksBus => Fields.Any(draft => draft.Field.Name == "bus" && draft.Read().IsEmpty);

    /// <summary>What a sound agent's blank fields come to, where that is unlikely to be meant.</summary>
    public static (string Lead, string Advice)? Caution(Agent agent, MarketSettings settings)
    {
        string[] needed = agent switch
        {
            Battery => ["capacity", "maxCharge", "maxDischarge"],
            Deferrable => ["energy", "max"],
            Generator or Thermal => ["max"],
            _ => [],
        };
        string[] zeros =
        [
            .. agent.Kind.Fields.Where(field => needed.Contains(field.Name) && IsZero(field, agent)).Select(field => field.Label),
        ];
        if (zeros.Length > 0)
        {
            return ("A blank field counts as 0.", $"It can do little or nothing until you fill in: {string.Join(", ", zeros)}.");
        }

        if (agent is not Battery || !IsZero(agent.Kind.Fields.First(field => field.Name == "valueEmpty"), agent))
        {
            return null;
        }

        var effect = settings.Horizon == 1
            ? "It will sell its charge at any price above 0, and not buy again."
            : "Each plan will end with it empty.";
        return ("Its stored energy is valued at 0.", $"{effect} Give the values when empty and when full, around the usual price.");
    }

    /// <summary>A rule that ties a field to another, such as max to min, which the checks report at that other field.</summary>
    public string? ClashOf(FieldDraft draft, Problem[] problems) => problems
        .Where(problem => problem.Field != draft.Field.Name && Fields.Any(other => other.Field.Name == problem.Field))
        .FirstOrDefault(problem => problem.Message.Contains($" is above {draft.Field.Name} ", StringComparison.Ordinal))?.Message;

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

    private static bool IsZero(Field field, Agent agent) => field.Get(agent).Number is null or { Value: 0 };
}

/// <param name="Changes">The fields that were typed in.</param>
/// <param name="Problems">Each names its field.</param>
internal sealed record TypedAgent(Agent Agent, FieldChange[] Changes, Problem[] Problems);
