namespace TransactiveOrleans.Web.Tests;

internal static class Samples
{
    /// <summary>The plant's marginal cost is 0.1 + 0.02 P, so a load of L clears at 0.1 + 0.02 L: 0.3 as it stands.</summary>
    public const string Town = """
        {
          "name": "town",
          "agents": [
            { "id": "plant", "kind": "generator", "max": 100, "cost": { "linear": 0.1, "quadratic": 0.01 } },
            { "id": "home", "kind": "consumer", "baseLoad": 4 },
            { "id": "shop", "kind": "consumer", "baseLoad": 6 }
          ],
          "links": [["plant", "home"], ["home", "shop"]]
        }
        """;

    /// <summary>The cable brings 6 kW at 0.1 to a town that needs 10, where the rest costs 0.3.</summary>
    public const string Valley = """
        {
          "agents": [
            { "id": "hydro", "kind": "generator", "bus": "dam", "max": 100, "cost": { "linear": 0.1 } },
            { "id": "diesel", "kind": "generator", "bus": "town", "max": 100, "cost": { "linear": 0.3 } },
            { "id": "homes", "kind": "consumer", "bus": "town", "baseLoad": 10 }
          ],
          "lines": [{ "id": "cable/1", "from": "dam", "to": "town", "reactance": 0.1, "limit": 6 }],
          "buses": [{ "id": "dam", "x": 1, "y": 2 }]
        }
        """;

    /// <summary>With a horizon, the battery keeps its 4 kWh for the last and dearest round.</summary>
    public const string Evening = """
        {
          "rounds": 3,
          "profiles": { "tariff": [0.3, 0.2, 0.5] },
          "agents": [
            { "id": "grid", "kind": "grid", "maxImport": 50, "importPrice": { "profile": "tariff" } },
            { "id": "store", "kind": "battery", "capacity": 4, "stored": 4, "maxDischarge": 5, "efficiency": 1 },
            { "id": "home", "kind": "consumer", "baseLoad": 6 }
          ]
        }
        """;

    /// <summary>The same plant, and a home whose load follows a profile.</summary>
    public static string Day(string profiles) => $$"""
        {
          "rounds": 3,
          "profiles": {{profiles}},
          "agents": [
            { "id": "plant", "kind": "generator", "max": 100, "cost": { "linear": 0.1, "quadratic": 0.01 } },
            { "id": "home", "kind": "consumer", "baseLoad": { "profile": "load" } }
          ]
        }
        """;

    /// <summary>One generator with a marginal cost of 20 + 0.2 P serves 50 MW, at 30.</summary>
    public const string Matpower = """
        function mpc = two
        % Two buses.
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
            2 1 50 0 0 0 1 1 0 110 1 1.1 0.9;
        ];
        mpc.gen = [1 0 0 10 -10 1 100 1 200 0];
        mpc.branch = [1 2 0.01 0.1 0 0 0 0 0 0 1 -360 360];
        mpc.gencost = [2 0 0 3 0.1 20 0];
        """;
}
