namespace TransactiveOrleans.Browser.Tests.Driving;

/// <summary>Markets whose answers can be worked out by hand.</summary>
internal static class Scenarios
{
    /// <summary>The engine's marginal cost is 0.1 + 0.01 P, so a load of 10 kW clears at 0.2.</summary>
    public const string EngineAndHome = """
        { "agents": [
            { "id": "engine", "kind": "generator", "max": 50, "cost": { "linear": 0.1, "quadratic": 0.005 } },
            { "id": "home", "kind": "consumer", "baseLoad": 10 } ] }
        """;

    /// <summary>The same, with a load that the engine falls 10 kW short of in round 2.</summary>
    public const string Spike = """
        { "rounds": 4, "profiles": { "load": [10, 20, 60, 10] }, "agents": [
            { "id": "engine", "kind": "generator", "max": 50, "cost": { "linear": 0.1, "quadratic": 0.005 } },
            { "id": "home", "kind": "consumer", "baseLoad": { "profile": "load" } } ] }
        """;
}
