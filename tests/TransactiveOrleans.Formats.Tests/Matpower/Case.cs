using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tests.Scenarios;

namespace TransactiveOrleans.Formats.Tests.Matpower;

/// <summary>A three-bus case in which each test changes one thing. The statements after it begin on line 12.</summary>
internal sealed record Case
{
    public string Bus { get; init; } = "1 3 0 0 0; 2 1 400 0 0; 7 1 850 0 0";

    public string Gen { get; init; } = Unit(1, max: "4000");

    public string Branch { get; init; } = $"{Line(1, 2)}; {Line(2, 7)}";

    public string Cost { get; init; } = "2 0 0 3 0.25 31 5";

    public string After { get; init; } = "";

    public string Text => $"""
        function mpc = three_buses
        %THREE_BUSES  It's synthetic.
        mpc.version = '2';
        mpc.baseMVA = 50/5;
        mpc.bus = [ % kW
        {Bus}
        ];
        mpc.gen = [{Gen}];
        mpc.branch = [{Branch}];
        mpc.gencost = [{Cost}];
        define_constants;
        {After}
        """;

    public static string Unit(int bus, string max = "100", string min = "0", int status = 1) =>
        $"{bus} 7 0 Inf -Inf 1 100 {status} {max} {min}";

    public static string Line(int from, int to, int status = 1) => $"{from} {to} 0.1 0.2 0 0 0 0 0 0 {status}";

    public LoadedScenario Load() => Given.Loaded("case.m", Text);

    public Generator[] Generators() => [.. Load().Scenario.Agents.OfType<Generator>()];

    public double[] Loads() => [.. Load().Scenario.Agents.OfType<Consumer>().Select(consumer => consumer.BaseLoad.Value)];

    public string Problem() => Assert.Single(Given.Problems("case.m", Text));
}
