// Speed comes from not asking. A child's subtree that is straight between two rungs has the sum
//   S(p) = S(low) + (S(high) − S(low)) · (p − low)/(high − low)
// there, so its parent answers for it at all closer trial prices. All such children are kept as one line.
namespace TransactiveOrleans.Core.Clearing;

/// <summary>A parent's memory of its children's last responses. Children are known by their place in its list.</summary>
internal sealed class ChildResponses(int children)
{
    private readonly double[] _sums = new double[children * AggregateResponse.Width];
    private readonly Notes[] _notes = new Notes[children];

    /// <summary>The children that the line does not stand for, in order.</summary>
    private readonly int[] _open = new int[children];
    private int _openCount;
    private Line _line;
    private TrialPrices? _trial;

    /// <summary>The query that every kept response is to; zero while some are missing.</summary>
    private long _answered;

    /// <summary>The children that must be asked the present query.</summary>
    public ArraySegment<int> Asked { get; private set; }

    private ArraySegment<int> Open => new(_open, 0, _openCount);

    /// <summary>Turns to a new query, or to none. Returns false if it follows one whose responses are not here.</summary>
    /// <param name="slots">The children's slots.</param>
    public bool Begin(Query? query, int[] slots)
    {
        var prices = query as PriceQuery;
        if (prices is null or { Follows: 0 })
        {
            Reopen();
            Asked = prices?.Changed is { } changed && prices.Number == _answered ? Among(slots, changed) : Open;
        }
        else if (prices.Follows == _answered)
        {
            Narrow(prices.Interval);
            Asked = Open;
        }
        else
        {
            return false;
        }

        _trial = prices?.Trial;
        _answered = 0;
        return true;
    }

    /// <summary>Uses the response up: its sums must not be read again.</summary>
    public void Keep(int child, in AggregateResponse response)
    {
        response.Sums.AsSpan().CopyTo(Row(child));
        SpareSums.Give(response.Sums);
        _notes[child] = new Notes(response.Bent, response.Moving);
    }

    /// <summary>Adds every child's sums to the parent's own response, always in the same order.</summary>
    public void Finish(Query? query, ref ResponseSum response)
    {
        if (query is null)
        {
            return;
        }

        if (query is PriceQuery { Follows: not 0 } closer)
        {
            AddLine(closer.Trial, ref response);
        }

        foreach (var child in Open.AsSpan())
        {
            Vectors.Add(response.Sums, Row(child));
            response.Bent |= _notes[child].Bent;
            response.Moving |= _notes[child].Moving;
        }

        _answered = query.Number;
    }

    private static int[] Among(int[] slots, int[] changed) =>
        [.. Enumerable.Range(0, slots.Length).Where(child => Array.BinarySearch(changed, slots[child]) >= 0)];

    private Span<double> Row(int child) => _sums.AsSpan(child * AggregateResponse.Width, AggregateResponse.Width);

    private void Reopen()
    {
        _line = default;
        _openCount = _open.Length;
        for (var child = 0; child < _open.Length; child++)
        {
            _open[child] = child;
        }
    }

    private void Narrow(int interval)
    {
        var line = new Line(_line.At(_trial!, interval), _line.At(_trial!, interval + 1));
        var stillOpen = 0;
        foreach (var child in Open.AsSpan())
        {
            if ((_notes[child].Bent >> interval & 1) != 0)
            {
                _open[stillOpen++] = child;
                continue;
            }

            var row = Row(child);
            line = new Line(line.Low.Plus(row, interval), line.High.Plus(row, interval + 1));
        }

        _openCount = stillOpen;
        _line = line;
    }

    private void AddLine(TrialPrices trial, ref ResponseSum response)
    {
        for (var rung = 0; rung < TrialPrices.Rungs; rung++)
        {
            var point = _line.At(trial, rung);
            response.Sums[rung] += point.Power;
            response.Sums[TrialPrices.Rungs + rung] += point.Size;
        }

        response.Moving |= _line.Low.Power == _line.High.Power ? 0 : uint.MaxValue;
    }

    private readonly record struct Notes(uint Bent, uint Moving);

    private readonly record struct Point(double Power, double Size)
    {
        public Point Plus(ReadOnlySpan<double> row, int rung) => new(Power + row[rung], Size + row[TrialPrices.Rungs + rung]);
    }

    /// <summary>The straight children's sums at the two ends of the present trial prices.</summary>
    private readonly record struct Line(Point Low, Point High)
    {
        public Point At(TrialPrices trial, int rung)
        {
            var share = (trial.Prices[rung] - trial.Prices[0]) / (trial.Prices[^1] - trial.Prices[0]);
            return new Point(Low.Power + ((High.Power - Low.Power) * share), Low.Size + ((High.Size - Low.Size) * share));
        }
    }
}
