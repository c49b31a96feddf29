// The paper's Algorithm 1, equation (8). With r the number of an agent's tree neighbours b:
//   x(1)     = x(0) + Σ x_b(0)
//   x(q + 1) = Σ x_b(q) + (1 − r) · x(q − 1)
// x(q) is the sum over all agents within q links, so after d steps (the diameter) every agent holds the whole sum.
namespace TransactiveOrleans.Core.Clearing;

/// <summary>One agent's part in one finite-time sum.</summary>
internal sealed class FiniteTimeSum(long query, AggregateResponse own, int neighbours)
{
    private readonly AggregateResponse[] _heard = new AggregateResponse[neighbours];
    private double[]? _before;
    private AggregateResponse _value = own;
    private int _step;

    public long Query => query;

    /// <summary>x(step). Asking for the next step needs every neighbour's value of this one.</summary>
    public AggregateResponse At(int step)
    {
        if (step == _step + 1)
        {
            Advance();
        }

        return step == _step ? _value : throw new StaleException($"Step {step} of a sum was asked for at step {_step}.");
    }

    /// <summary>
    /// Takes a neighbour's value of the present step. Neighbours are known by their place, which fixes the order of adding.
    /// </summary>
    public void Hear(int neighbour, in AggregateResponse value) => _heard[neighbour] = value;

    private void Advance()
    {
        var next = new ResponseSum(new double[_value.Sums.Length]);
        next.Note(_value);
        Vectors.Add(next.Sums, _before ?? _value.Sums, factor: _before is null ? 1 : 1 - _heard.Length);
        foreach (var value in _heard)
        {
            Vectors.Add(next.Sums, value.Sums ?? throw new StaleException($"A neighbour's value of step {_step} is missing."));
            next.Note(value);
        }

        Array.Clear(_heard);
        _before = _value.Sums;
        _value = next.ToResponse();
        _step++;
    }
}
