using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Live;

/// <summary>How much the console asks of a market. The larger the market, the less often, so that watching never slows it.</summary>
internal static class Pace
{
    /// <summary>The most buckets of rounds in one plot. Each shows its least and its greatest value.</summary>
    public const int MostPoints = 400;

    // Browsers often share the server's machine, so beyond this many tabs a large market's updates are shared out among them.
    private const double TabsAtFullPace = 2;

    /// <summary>How many agents a market counts as: a round's record grows with its buses and lines too.</summary>
    public static int Size(this MarketState state) => Math.Max(state.AgentCount, (state.BusCount + state.LineCount) / 2);

    /// <summary>Between two updates of a tab's header and readouts, which cost the market nothing.</summary>
    public static TimeSpan OfState(int agents, int tabs = 1) =>
        TimeSpan.FromMilliseconds(Math.Clamp(Math.Min(agents / 10, 2_000) * Crowding(tabs), 250, 5_000));

    /// <summary>Between two reads of the same plot, table or graph on one node. Their cost grows with the agents.</summary>
    public static TimeSpan OfReads(int agents, int tabs) =>
        TimeSpan.FromMilliseconds(Math.Clamp(Math.Min(0.4 * agents, 15_000) * Crowding(tabs), 200, 30_000));

    /// <summary>The most rounds of which one plot reads set points: each such round is a record of every agent.</summary>
    public static int SetPointRounds(int agents) => Math.Clamp(1_000_000 / Math.Max(1, agents), 25, RoundRange.MostRounds);

    private static double Crowding(int tabs) => Math.Max(1, tabs / TabsAtFullPace);
}
