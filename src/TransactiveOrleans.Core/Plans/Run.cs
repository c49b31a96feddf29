using TransactiveOrleans.Core.Clearing;

namespace TransactiveOrleans.Core.Plans;

/// <summary>
/// Some like variables of an agent in one round after another, such as a battery's charging. They lie side by side, so that they
/// are worked on as one vector.
/// </summary>
/// <param name="First">The place of its first variable.</param>
/// <param name="Terms">Those of its first variable. Each later one stands a row further on, unless they all share that row.</param>
internal readonly record struct Run(int First, int Count, int Step, int Sign, RowTerms Terms, bool SharesRow)
{
    /// <summary>Puts some variables into the order that makes the longest runs.</summary>
    /// <param name="places">Their places in <paramref name="variables"/>.</param>
    public static void Sort(int[] places, List<Variable> variables)
    {
        // The powers come before the states, and a curve's first piece in every round before its second piece in any.
        var keys = new long[places.Length];
        ReadOnlySpan<int> signs = [1, -1, 0];
        for (var kind = 0L; kind < signs.Length; kind++)
        {
            var (sign, step, piece) = (signs[(int)kind], -1, 0L);
            for (var j = 0; j < places.Length; j++)
            {
                if (variables[places[j]] is var variable && variable.Sign == sign)
                {
                    (piece, step) = (sign != 0 && variable.Step == step ? piece + 1 : 0, variable.Step);
                    keys[j] = (kind << 56) | (piece << 32) | (uint)j;
                }
            }
        }

        Array.Sort(keys, places);
    }

    public static Run[] Of(ReadOnlySpan<Variable> variables)
    {
        List<Run> runs = [];
        for (var j = 0; j < variables.Length; j++)
        {
            if (j > 0 && runs[^1].Extended(variables[j]) is { } longer)
            {
                runs[^1] = longer;
            }
            else
            {
                runs.Add(new Run(j, 1, variables[j].Step, variables[j].Sign, variables[j].Terms, SharesRow: false));
            }
        }

        return [.. runs];
    }

    /// <summary>Its part of a vector that has a value for each variable.</summary>
    public Span<double> In(double[] byVariable) => byVariable.AsSpan(First, Count);

    public int RowOf(int index) => SharesRow ? Terms.Row : Terms.Row + index;

    /// <summary>Adds its part of some values, times a factor, to their rows.</summary>
    public void AddToRows(Span<double> byRow, double[] values, double factor)
    {
        if (factor == 0)
        {
            return;
        }

        if (!SharesRow)
        {
            Vectors.Add(byRow.Slice(Terms.Row, Count), In(values), factor);
            return;
        }

        var sum = 0.0;
        foreach (var value in In(values))
        {
            sum += value;
        }

        byRow[Terms.Row] += factor * sum;
    }

    /// <summary>Adds to its part of some values their rows' figures, times a factor and each variable's own scale.</summary>
    public void AddFromRows(double[] values, ReadOnlySpan<double> byRow, double factor, ReadOnlySpan<double> scales)
    {
        if (factor == 0)
        {
            return;
        }

        if (SharesRow)
        {
            Vectors.Add(In(values), scales, factor * byRow[Terms.Row]);
        }
        else
        {
            Vectors.AddProduct(In(values), scales, byRow[Terms.Row..], factor);
        }
    }

    private Run? Extended(in Variable next)
    {
        var sharesRow = Count == 1 ? next.Terms.Row == Terms.Row : SharesRow;
        var longer = this with { Count = Count + 1, SharesRow = sharesRow };
        var follows = next.Sign == Sign && (Sign == 0 || next.Step == Step + Count);
        return follows && next.Terms == Terms with { Row = longer.RowOf(Count) } ? longer : null;
    }
}
