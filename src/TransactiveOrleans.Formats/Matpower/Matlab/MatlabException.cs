namespace TransactiveOrleans.Formats.Matpower.Matlab;

/// <summary>Something in a case file is wrong, or is beyond the arithmetic that is evaluated.</summary>
/// <param name="line">Where, if that is not the line being read.</param>
internal sealed class MatlabException(string message, int? line = null) : Exception(message)
{
    public const string Remedy = "load the case in MATLAB or Octave and write it out with savecase";

    public int? Line { get; } = line;

    /// <summary>It stops the reading even in a statement about a field that the market does not use.</summary>
    public bool IsFatal { get; init; }

    public static MatlabException Fatal(string message, int? line = null) => new(message, line) { IsFatal = true };

    public static MatlabException NotEvaluated(string name, int line) =>
        new($"{Text.Names.Shortened(name)} is not evaluated, and could change the data; {Remedy}", line) { IsFatal = RunsText(name) };

    /// <summary>Whether a function can change variables that its statement does not name.</summary>
    public static bool RunsText(string name) => name is "eval" or "evalc" or "evalin" or "assignin" or "feval";
}
