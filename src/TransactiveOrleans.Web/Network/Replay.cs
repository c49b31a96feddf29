using System.Text.Json;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Wording;

namespace TransactiveOrleans.Web.Network;

/// <summary>A traced round with its passes in words, as wwwroot/js/consensus-replay.js plays it.</summary>
internal sealed class Replay(RoundTrace trace, MarketSettings settings)
{
    public RoundTrace Trace => trace;

    public int Messages { get; } = trace.Passes.Sum(pass => pass.Messages?.Length ?? 0);

    public bool IsCut => trace.Passes.Any(pass => pass.Messages is null);

    public string Json => field ??= Write();

    private string Write()
    {
        var places = trace.Network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        var passes = trace.Passes.Select((pass, index) => new
        {
            IsTree = pass.Kind == PassKind.Tree,
            Words = Describe(pass, ordinal: trace.Passes.Take(index + 1).Count(earlier => earlier.Kind == pass.Kind)),
            Found = Findings(pass),
            Price = (float?)pass.Price,
            Low = (float?)pass.Low,
            High = (float?)pass.High,

            // Rows of numbers are a fifth of the bytes of objects.
            Messages = pass.Messages?.Select(message =>
                new[] { message.Beat, places[message.From], places[message.To], message.IsReply ? 1 : 0, Single(message.Power) }),
        });
        return JsonSerializer.Serialize(
            new { Ids = places.Keys, Unit = settings.PowerUnit(), Passes = passes }, JsonSerializerOptions.Web);
    }

    private static float? Single(double? value) => (float?)value is { } single && float.IsFinite(single) ? single : null;

    private string Describe(TracedPass pass, int ordinal) => pass.Kind switch
    {
        PassKind.Tree =>
            "The tree grows from its centre. Each agent invites its neighbours, and takes the first inviter as its parent.",
        PassKind.Prices when settings.Consensus == Consensus.FiniteTime =>
            $"Sum {ordinal}. In lock step, neighbours swap their sums of power at the trial prices, until every agent holds the total.",
        PassKind.Prices => $"Sweep {ordinal}. Trial prices go down the tree, and each branch's summed power comes back up.",
        PassKind.Globals => "The agents sum the global parameters of the paper's gradient step.",
        PassKind.Forecasts => "The agents are asked whether a profile has turned out other than its forecast.",
        PassKind.Survey => "A new plan begins. The agents sum their fixed power, and those that have no choice are not asked again.",
        PassKind.Iteration =>
            $"Iteration {ordinal}. Prices for all the plan's rounds go down, and each branch's flexible power comes back up.",
        PassKind.Direction => "A change of prices is tried, and the agents sum how far they could follow it.",
        PassKind.Finish => "The agents turn the best iteration into set points.",
        _ when trace.Round.PlannedIn < trace.Round.Round =>
            $"Each agent takes its set point from the plan of round {trace.Round.PlannedIn}.",
        _ => "The result goes down the tree, and each agent takes its set point.",
    };

    private string? Findings(TracedPass pass)
    {
        if (pass is not { Price: { } price, Low: { } low, High: { } high, Imbalance: { } imbalance })
        {
            return pass.Price is { } cleared ? $"Cleared at {settings.Price(cleared)}." : null;
        }

        var balance = $"supply less demand is {settings.Power(imbalance)}";
        var range = $"{Numbers.Show(low)} and {Numbers.Show(high)}";
        var isRange = Numbers.Show(low) != Numbers.Show(high);
        return (pass.Kind, isRange) switch
        {
            (PassKind.Prices, true) => $"The price lies between {range}. At {settings.Price(price)}, {balance}.",
            (_, true) => $"The buses' prices for this round lie between {range}, and {balance}.",
            _ => $"At {settings.Price(price)}, {balance}.",
        };
    }
}
