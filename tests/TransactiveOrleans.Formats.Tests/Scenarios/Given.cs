using System.Text;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Scenarios;

/// <summary>Reads text as a user's file.</summary>
internal static class Given
{
    public const string EveryFeature = """
        {
          "$schema": "scenario.schema.json", "format": 1, "name": "Straße \"7\"", "description": "All of the format.",
          "unit": "MW", "rounds": 3, "minutesPerRound": 7.5, "start": "2026-06-21T06:00:00+02:00",
          "method": "projected", "consensus": "finite-time", "stepSize": 0.25, "priceCap": 500, "priceFloor": -20,
          "agents": [
            {"id": "diesel", "kind": "generator", "min": -1, "max": 40, "cost": {"constant": 3, "linear": 60, "quadratic": 0.2}, "rampUp": 5, "rampDown": 0, "initial": 0},
            {"id": "sün", "kind": "generator", "max": {"profile": "sun", "scale": 9}},
            {"id": "mill", "kind": "consumer", "baseLoad": {"profile": "sun"}, "max": 15, "utility": {"points": [[0, 0], [5, 400], [15, 900]]}},
            {"id": "grid", "kind": "grid", "maxImport": 15, "maxExport": 6, "importPrice": 90, "exportPrice": 0.1},
            {"id": "store", "kind": "battery", "capacity": 13.5, "stored": 0, "maxCharge": 5, "maxDischarge": 4, "efficiency": 0.9, "valueEmpty": 30, "valueFull": 8},
            {"id": "car", "kind": "deferrable", "energy": 1, "max": 7, "from": 1, "until": 3, "value": 15, "every": 4, "delivered": 0.5}
          ],
          "links": [["diesel", "mill"], ["mill", "sün"]],
          "profiles": {"sun": [0, 0.5, 1e-7]},
          "events": [
            {"round": 1, "action": "add", "agent": {"id": "new", "kind": "consumer", "baseLoad": 2}, "links": ["grid"]},
            {"round": 1, "action": "add", "agent": {"id": "alone", "kind": "consumer"}, "links": []},
            {"round": 1, "action": "add", "agent": {"id": "anywhere", "kind": "consumer"}},
            {"round": 1, "action": "update", "id": "diesel", "set": {"max": {"profile": "sun", "scale": 2}, "cost": {"linear": 7}, "rampUp": null}},
            {"round": 2, "action": "link", "between": ["car", "new"]},
            {"round": 2, "action": "unlink", "between": ["diesel", "mill"]},
            {"round": 2, "action": "remove", "id": "store"}
          ]
        }
        """;

    public const string PlansAndLines = """
        {
          "rounds": 3, "horizon": 3, "replanEvery": 2, "basePower": 10,
          "agents": [
            {"id": "roof", "kind": "generator", "bus": "a", "max": {"profile": "sun", "forecast": "expected", "scale": 9}},
            {"id": "pump", "kind": "thermal", "bus": 7, "max": 3, "cop": -3, "loss": 0.2, "inertia": 5,
             "outside": {"profile": "air", "forecast": null, "scale": 30}, "low": 20, "high": 24, "temperature": 0},
            {"id": "store", "kind": "battery", "bus": "7", "capacity": 9, "wear": 0.02,
             "minStored": {"profile": "sun"}, "dischargeEfficiency": 0.9, "leak": 0.01}
          ],
          "lines": [
            {"id": "north", "from": "a", "to": 7, "limit": {"profile": "rating", "forecast": "rated", "scale": 5},
             "reverseLimit": 0, "reactance": -0.1, "shift": 2},
            {"id": 2, "from": 7, "to": "a", "limit": null, "reactance": 0, "tripped": true}
          ],
          "buses": [{"id": "a", "x": 0, "y": -52.5}, {"id": 7}],
          "profiles": {"sun": [0, 1, 1], "expected": [0, 1, 0], "air": [1, 1, 1], "rating": [1, 1, 2], "rated": [1, 1, 1], "spare": [1, 2, 3]},
          "events": [
            {"round": 1, "action": "add-line", "line": {"id": "link", "from": "a", "to": 7, "limit": {"profile": "spare"}}},
            {"round": 1, "action": "update-line", "id": "north", "set": {"tripped": true, "limit": null}},
            {"round": 2, "action": "remove-line", "id": 2},
            {"round": 2, "action": "update", "id": "pump", "set": {"bus": "a", "max": {"profile": "sun"}, "temperature": 21}}
          ]
        }
        """;

    public static InputFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    public static LoadedScenario Loaded(string name, string text, InputOptions? options = null) =>
        ScenarioInput.Read(File(name, text), options);

    public static Scenario Json(string text, InputOptions? options = null) => Loaded("market.json", text, options).Scenario;

    public static string[] Problems(string name, string text, InputOptions? options = null) =>
        [.. Assert.Throws<InvalidInputException>(() => Loaded(name, text, options)).Problems.Select(problem => problem.ToString())];

    public static string[] JsonProblems(string text, InputOptions? options = null) => Problems("market.json", text, options);

    /// <summary>Seeded slips of the kind that a cut-off download or a stray keystroke makes.</summary>
    public static IEnumerable<string> Damaged(string text, int count, params string[] strays)
    {
        var random = new Random(7);
        for (var i = 0; i < count; i++)
        {
            var at = random.Next(text.Length);
            var rest = i % 10 == 0 ? "" : text[Math.Min(text.Length, at + random.Next(6))..];
            yield return text[..at] + (i % 3 == 0 ? "" : strays[random.Next(strays.Length)]) + rest;
        }
    }
}
