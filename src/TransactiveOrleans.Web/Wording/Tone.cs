using TransactiveOrleans.Core.Results;

namespace TransactiveOrleans.Web.Wording;

/// <summary>What a pill, notice or readout means for the operator. It sets the colour.</summary>
public enum Tone
{
    Plain,
    Info,
    Good,
    Warn,
    Bad,
}

internal static class Tones
{
    public static Tone Of(RoundStatus status) => status switch
    {
        RoundStatus.Balanced => Tone.Good,
        RoundStatus.Surplus => Tone.Warn,
        _ => Tone.Bad,
    };
}
