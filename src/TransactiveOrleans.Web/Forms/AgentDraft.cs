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

    /// <summary>The agent as typed, and all that is wrong with it. Each problem names its field.</summary>
    /// <param name="running">The agent that this replaces, as it stands now; null for a new one.</param>
    public (Agent Agent, Problem[] Problems) Read(Agent? running, MarketSettings settings, Profiles profiles, int nextRound)
    {
        var agent = Kind.Blank(running?.Id ?? Id.Trim());
        var problems = new List<Problem>();
        foreach (var draft in Fields)
        {
            try
            {
                var value = running is not null && draft.Field.IsState && !draft.IsTouched ? Untouched(draft.Field, running) : draft.Read();
                agent = draft.Field.Set(agent, value);
            }
            catch (FormatException error)
            {
                problems.Add(new Problem(agent.Label, error.Message, draft.Field.Name));
            }
        }

        // A field that could not be read stands at its default, and rules that tie it to others would mislead.
        var checkedAgent = running is null ? agent : agent.Succeeding(running);
        return (agent, problems.Count > 0 ? [.. problems] : new AgentCheck(settings, profiles).Run(checkedAgent, nextRound));
    }

    /// <summary>The market has moved this value on since the form opened. It is left out so that the market keeps its own, or else given as it is now.</summary>
    private FieldValue Untouched(Field field, Agent running) => field.Get(Kind.Blank(running.Id)).IsEmpty ? default : field.Get(running);
}
