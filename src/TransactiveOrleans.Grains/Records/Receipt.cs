namespace TransactiveOrleans.Grains.Records;

/// <summary>Goes with an operator's change each time that it is sent, so that it is made once at most.</summary>
/// <param name="Sent">When it was first sent.</param>
/// <param name="Repeats">How often it has been sent before. Only the answer to the last of them reaches the operator.</param>
[GenerateSerializer, Immutable, Alias("transactive.ticket")]
internal sealed record Ticket([property: Id(0)] Guid Id, [property: Id(1)] DateTimeOffset Sent, [property: Id(2)] int Repeats);

/// <summary>What became of a change. The market's head holds the latest, each stored in one write with its change.</summary>
/// <param name="Result">What the call returned; null if it was refused.</param>
[GenerateSerializer, Immutable, Alias("transactive.receipt")]
internal sealed record Receipt(
    [property: Id(0)] Guid Id,
    [property: Id(1)] int Repeats,
    [property: Id(2)] DateTimeOffset Time,
    [property: Id(3)] bool? Result)
{
    public const int MostKept = 64;

    /// <summary>The result of a change that has been made; null for one that is still to be made.</summary>
    /// <exception cref="InDoubtException">It must not be made, and yet may not have been.</exception>
    public static bool? ResultOf(Ticket ticket, MarketRecord market)
    {
        var receipts = market.Receipts ?? [];
        var receipt = Array.Find(receipts, receipt => receipt.Id == ticket.Id);
        var wasRefused = receipt is { Result: null } && receipt.Repeats >= ticket.Repeats;
        var mayBeForgotten = receipt is null && ticket.Repeats > 0 && receipts.Length == MostKept && receipts[^1].Time >= ticket.Sent;
        return wasRefused || mayBeForgotten ? throw new InDoubtException() : receipt?.Result;
    }
}

[GenerateSerializer, Alias("transactive.error.in-doubt")]
internal sealed class InDoubtException()
    : Exception("The answer to the change was lost, and it may or may not have been stored. Look at the market's log before you repeat it.");
