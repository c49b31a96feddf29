using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Core.Grids;

/// <summary>Checks lines against one market's settings and profiles. One thread may use it at a time.</summary>
internal sealed class LineCheck(MarketSettings settings, Profiles profiles)
{
    private readonly QuantityCheck _quantities = new(settings, profiles);

    /// <summary>Lists the problems of one line by itself.</summary>
    public Problem[] Run(Line line)
    {
        List<(string Field, string? Fault)> faults =
            [("id", AgentCheck.IdFault(line.Id)), .. LineField.All.Select(field => (field.Name, FieldFault(field, field.Get(line))))];
        if (faults.TrueForAll(one => one.Fault is null))
        {
            faults = [.. Rules(line)];
        }

        return [.. faults.Where(one => one.Fault is not null).Select(one => new Problem(line.Label, one.Fault!, one.Field))];
    }

    /// <summary>Lists the loops among sound lines that no flows within their limits could close.</summary>
    public IEnumerable<Problem> Loops(IEnumerable<Line> lines)
    {
        // With no shift and no flow that must run, no flow at all closes every loop.
        if (!lines.Any(line => line.Shift != 0 || Widest(line).Clamp(0) != 0))
        {
            yield break;
        }

        foreach (var loop in Grids.Loops.Of(Grid.Of([], [.. lines], [])))
        {
            var angles = loop.Lines.Where(part => part.Line.Reactance != 0).Select(Angles).ToList();
            var reach = new Interval(angles.Sum(angle => angle.Low), angles.Sum(angle => angle.High));
            if (Math.Abs(reach.Clamp(-loop.Shift) + loop.Shift) > 1e-12)
            {
                var fault = $"{loop.Describe()} can't be closed: its shifts add up to {Degrees(loop.Shift)} degrees, and flows within "
                    + $"the lines' limits make up for {Degrees(-reach.High)} to {Degrees(-reach.Low)}. {Loop.Advice}";
                yield return new Problem(loop.Culprit.Label, fault, loop.Shift == 0 ? "limit" : "shift");
            }
        }
    }

    private static string Degrees(double radians) => $"{double.RadiansToDegrees(radians) + 0.0:G4}";

    private Interval Angles(LoopLine part)
    {
        var (flows, factor) = (Widest(part.Line), part.Way * part.Line.Reactance!.Value / settings.BasePower);
        return Interval.Between(factor * flows.Low, factor * flows.High);
    }

    private Interval Widest(Line line) => new(
        (line.ReverseLimit ?? line.Limit) is { } reverse ? -_quantities.Range(reverse).Most : double.NegativeInfinity,
        line.Limit is { } forward ? _quantities.Range(forward).Most : double.PositiveInfinity);

    private string? FieldFault(LineField field, FieldValue value) =>
        value.Number is { } quantity ? _quantities.Fault(field.Name, quantity, leastAllowed: null)
        : value.Text is { } bus && AgentCheck.IdFault(bus) is { } fault ? $"{field.Name} must name a bus, but {fault}"
        : null;

    private IEnumerable<(string Field, string? Fault)> Rules(Line line)
    {
        if (line.From == line.To)
        {
            yield return ("to", $"it runs from bus '{line.From}' to itself; name two different buses, or remove it");
        }

        if (line is { Shift: not 0, Reactance: null })
        {
            yield return ("shift", "it has a shift but no reactance, so the shift would do nothing; give reactance, or remove shift");
        }

        if (line is { Limit: { } limit, ReverseLimit: null } && _quantities.Fault("limit", limit, leastAllowed: 0) is { } fault)
        {
            yield return ("limit", fault);
        }
        else if (line is { Limit: { } forward, ReverseLimit: { } reverse }
            && _quantities.Crossing(reverse with { Value = -reverse.Value }, forward) is var (least, most, when))
        {
            yield return ("limit", $"limit {most:G12} and reverseLimit {0 - least:G12} allow no flow{when}; raise one of them");
        }
    }
}
