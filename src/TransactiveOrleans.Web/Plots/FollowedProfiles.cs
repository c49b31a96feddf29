using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Web.Plots;

internal static class FollowedProfiles
{
    /// <summary>Whether all that an agent follows are there. A tab may learn of an agent a moment before its profiles.</summary>
    public static bool Serve(this Profiles profiles, Agent agent) => agent.Kind.Fields
        .Select(field => field.Get(agent).Number)
        .SelectMany(quantity => new[] { quantity?.Profile, quantity?.Forecast })
        .All(name => name is null || profiles.Find(name) is not null);
}
