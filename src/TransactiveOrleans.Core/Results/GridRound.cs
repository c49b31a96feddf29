namespace TransactiveOrleans.Core.Results;

/// <summary>Every bus and line in one round. A tripped line is listed with no flow.</summary>
[GenerateSerializer, Immutable, Alias("transactive.grid-round")]
public sealed record GridRound([property: Id(0)] int Round, [property: Id(1)] BusResult[] Buses, [property: Id(2)] LineResult[] Lines);

/// <param name="Imbalance">What is supplied at the bus and flows in, less what is drawn and flows out: negative in a shortage.</param>
[GenerateSerializer, Immutable, Alias("transactive.bus-result")]
public sealed record BusResult(
    [property: Id(0)] string Id,
    [property: Id(1)] int Round,
    [property: Id(2)] double Price,
    [property: Id(3)] double Imbalance);

/// <summary>One line in one round.</summary>
[GenerateSerializer, Immutable, Alias("transactive.line-result")]
public sealed record LineResult
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required string From { get; init; }

    [Id(2)]
    public required string To { get; init; }

    [Id(3)]
    public int Round { get; init; }

    /// <summary>Positive from <see cref="From"/> to <see cref="To"/>.</summary>
    [Id(4)]
    public double Flow { get; init; }

    /// <summary>What one more unit of the binding limit would be worth. Never negative.</summary>
    [Id(5)]
    public double ShadowPrice { get; init; }

    /// <summary>The most flow from <see cref="From"/> in this round; null for no limit.</summary>
    [Id(6)]
    public double? Limit { get; init; }

    /// <summary>The most flow the other way in this round; null for no limit.</summary>
    [Id(7)]
    public double? ReverseLimit { get; init; }

    [Id(8)]
    public bool Tripped { get; init; }

    /// <summary>The flow as a share of the limit in its direction; null where there is none.</summary>
    public double? Loading => (Flow < 0 ? ReverseLimit : Limit) is { } limit ? (limit > 0 ? Math.Abs(Flow) / limit : 0) : null;
}

/// <summary>A round's grid in brief.</summary>
[GenerateSerializer, Immutable, Alias("transactive.round.grid")]
public sealed record GridSummary
{
    /// <summary>How many lines <see cref="Binding"/> lists at most.</summary>
    public const int LinesListed = 8;

    [Id(0)]
    public double LowestPrice { get; init; }

    [Id(1)]
    public double HighestPrice { get; init; }

    /// <summary>What the lines earn, in money per hour: each one's flow times the rise in price along it.</summary>
    [Id(2)]
    public double Congestion { get; init; }

    /// <summary>How many lines have a shadow price.</summary>
    [Id(3)]
    public int BindingCount { get; init; }

    /// <summary>Those of them whose flow × shadow price is greatest, in that order.</summary>
    [Id(4)]
    public BindingLine[] Binding { get; init; } = [];
}

/// <summary>A line at its limit, with the prices at its two ends.</summary>
[GenerateSerializer, Immutable, Alias("transactive.round.binding-line")]
public sealed record BindingLine(
    [property: Id(0)] LineResult Line, [property: Id(1)] double PriceFrom, [property: Id(2)] double PriceTo);
