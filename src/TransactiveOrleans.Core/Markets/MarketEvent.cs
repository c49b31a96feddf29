using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Core.Markets;

/// <summary>A scripted change, applied before its round clears. Events of one round apply in the order listed.</summary>
[GenerateSerializer, Immutable, Alias("transactive.event")]
public abstract record MarketEvent([property: Id(0)] int Round)
{
    /// <summary>Whether it repeats what an operator did. It is then stored by itself, as that change was.</summary>
    [Id(1)]
    public bool ByOperator { get; init; }
}

/// <summary>
/// An agent joins. With null links it is linked into the island of the oldest agent; with none it is an island itself.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.event.add")]
public sealed record AddEvent(int Round, [property: Id(0)] Agent Agent, [property: Id(1)] string[]? Links = null) : MarketEvent(Round);

/// <summary>
/// An agent takes the place of the one with its id, whose physical state goes on. With null links it keeps those too.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.event.replace")]
public sealed record ReplaceEvent(int Round, [property: Id(0)] Agent Agent, [property: Id(1)] string[]? Links = null)
    : MarketEvent(Round);

[GenerateSerializer, Immutable, Alias("transactive.event.remove")]
public sealed record RemoveEvent(int Round, [property: Id(0)] string Id) : MarketEvent(Round);

[GenerateSerializer, Immutable, Alias("transactive.event.update")]
public sealed record UpdateEvent(int Round, [property: Id(0)] string Id, [property: Id(1)] FieldChange[] Set) : MarketEvent(Round);

[GenerateSerializer, Immutable, Alias("transactive.event.link")]
public sealed record LinkEvent(int Round, [property: Id(0)] Link Between) : MarketEvent(Round);

[GenerateSerializer, Immutable, Alias("transactive.event.unlink")]
public sealed record UnlinkEvent(int Round, [property: Id(0)] Link Between) : MarketEvent(Round);

[GenerateSerializer, Immutable, Alias("transactive.event.add-line")]
public sealed record AddLineEvent(int Round, [property: Id(0)] Line Line) : MarketEvent(Round);

/// <param name="Set">Named as in <see cref="LineField.All"/>.</param>
[GenerateSerializer, Immutable, Alias("transactive.event.update-line")]
public sealed record UpdateLineEvent(int Round, [property: Id(0)] string Id, [property: Id(1)] FieldChange[] Set) : MarketEvent(Round);

[GenerateSerializer, Immutable, Alias("transactive.event.remove-line")]
public sealed record RemoveLineEvent(int Round, [property: Id(0)] string Id) : MarketEvent(Round);

/// <param name="Set">Named as in <see cref="SettingField.All"/>.</param>
[GenerateSerializer, Immutable, Alias("transactive.event.settings")]
public sealed record SettingsEvent(int Round, [property: Id(0)] FieldChange[] Set) : MarketEvent(Round);

/// <summary>Adds profiles, replacing those of the same names. Their values count from round 0, as all profiles' do.</summary>
[GenerateSerializer, Immutable, Alias("transactive.event.profiles")]
public sealed record ProfilesEvent(int Round, [property: Id(0)] Profiles Profiles) : MarketEvent(Round);
