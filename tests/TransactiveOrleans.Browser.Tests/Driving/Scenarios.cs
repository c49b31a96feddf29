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

    /// <summary>
    /// Two like cables share the town's 80 kW, all from the plant at 0.1. With one alone, the peaker adds 30 kW at 0.3.
    /// </summary>
    public const string TwoCables = """
        { "agents": [
            { "id": "plant", "kind": "generator", "bus": "hill", "max": 200, "cost": { "linear": 0.1 } },
            { "id": "peaker", "kind": "generator", "bus": "town", "max": 100, "cost": { "linear": 0.3 } },
            { "id": "homes", "kind": "consumer", "bus": "town", "baseLoad": 80 } ],
          "lines": [
            { "id": "North cable", "from": "hill", "to": "town", "reactance": 0.1, "limit": 50 },
            { "id": "South cable", "from": "hill", "to": "town", "reactance": 0.1, "limit": 50 } ] }
        """;

    /// <summary>From 16:00. The battery's 4 kWh are worth most at 19:00, when the tariff peaks.</summary>
    public const string EveningPeak = """
        { "rounds": 6, "horizon": 6, "start": "2026-01-05T16:00:00Z", "profiles": { "tariff": [0.2, 0.2, 0.2, 0.5, 0.2, 0.2] }, "agents": [
            { "id": "grid", "kind": "grid", "maxImport": 50, "importPrice": { "profile": "tariff" } },
            { "id": "home", "kind": "consumer", "baseLoad": 10 },
            { "id": "store", "kind": "battery", "capacity": 4, "stored": 4, "maxDischarge": 5, "efficiency": 1 } ] }
        """;
}
