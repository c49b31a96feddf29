// An agent's part of a plan: variables x, each with a range and a cost  linear·x + quadratic·x²/2,
// rows A·x = b that join one round to the next, and its power in each round, p = fixed + B·x.
// Energies are counted in rounds at unit power, so that every variable is a power and every cost a price.
using TransactiveOrleans.Core.Agents;

namespace TransactiveOrleans.Core.Plans;

/// <summary>What an agent states about itself when a plan is made. It never leaves the agent.</summary>
/// <remarks>Its rows must have a solution inside the ranges, so a kind first narrows each range to what it can reach.</remarks>
internal sealed class OwnProblem(Moment now, int length)
{
    /// <summary>How many rounds the plan covers. Its steps count from 0, the present round.</summary>
    public int Length => length;

    /// <summary>The power in each step that no price can change.</summary>
    public double[] FixedPower { get; } = new double[length];

    public List<Variable> Variables { get; } = [];

    public List<double> RightSides { get; } = [];

    /// <summary>The places of the variables that may not be above zero together with the variable after them.</summary>
    public List<int> Exclusive { get; } = [];

    public Moment At(int step) => now.Ahead(step);

    /// <summary>Returns the new row's number. Rows are added in the order of their rounds.</summary>
    public int AddRow(double rightSide = 0)
    {
        RightSides.Add(rightSide);
        return RightSides.Count - 1;
    }

    public void Add(Variable variable)
    {
        if (variable.Range.Width > 0)
        {
            Variables.Add(variable);
        }
        else
        {
            variable.Terms.Subtract(variable.Range.Low, RightSides);
        }
    }

    /// <summary>Adds two opposite powers, of which at most one may flow.</summary>
    public void AddExclusive(Variable one, Variable other)
    {
        if (one.Range.Width > 0 && other.Range.Width > 0)
        {
            Exclusive.Add(Variables.Count);
        }

        Add(one);
        Add(other);
    }
}

/// <summary>A power in one step, whose range holds zero, or a state such as stored energy.</summary>
/// <param name="Sign">1 for a power that is supplied, −1 for one that is drawn, 0 for a state.</param>
internal readonly record struct Variable(Interval Range, int Step, int Sign)
{
    public double Linear { get; init; }

    public double Quadratic { get; init; }

    public RowTerms Terms { get; init; }

    public static Variable Supply(int step, Interval range) => new(range, step, 1);

    public static Variable Draw(int step, Interval range) => new(range, step, -1);

    public static Variable State(Interval range, RowTerms terms) => new(range, 0, 0) { Terms = terms };
}

/// <summary>A variable's coefficients in one row and in the row after it. Only these two, which keeps A·D·Aᵀ tridiagonal.</summary>
internal readonly record struct RowTerms(int Row, double InRow, double InNextRow = 0)
{
    /// <summary>Moves the terms of a known value to the rows' right sides.</summary>
    public void Subtract(double value, IList<double> rightSides)
    {
        if (InRow != 0)
        {
            rightSides[Row] -= InRow * value;
        }

        if (InNextRow != 0)
        {
            rightSides[Row + 1] -= InNextRow * value;
        }
    }
}
