// MATPOWER's DC model gives a branch the flow  baseMVA·(θf − θt − SHIFT)/(BR_X·TAP),  so a range of θf − θt is a range of flow.
// A shift moves that range off centre, and a negative reactance turns it round.
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Matpower.Matlab;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Matpower;

/// <summary>A case's branches and closed switches: as what joins its buses, or as lines with their limits.</summary>
internal sealed class CaseLines(Buses buses, CaseTable branch, CaseTable? switches, Findings findings)
{
    public const int BranchColumns = BranchStatus;
    public const int SwitchColumns = SwitchStatus;

    private const int FromBus = 1;
    private const int ToBus = 2;
    private const int Reactance = 4;
    private const int Rating = 6;
    private const int Tap = 9;
    private const int Shift = 10;
    private const int BranchStatus = 11;
    private const int LeastAngle = 12;
    private const int MostAngle = 13;
    private const int SwitchState = 5;
    private const int SwitchRating = 6;
    private const int SwitchStatus = 7;

    private const double FullTurn = 360;

    /// <summary>MATPOWER takes a rating of this or more for none.</summary>
    private const double Unrated = 1e10;

    public static double BasePower(Script script, Findings findings)
    {
        var table = CaseTable.Find(script, "baseMVA", 1, "reactances are per unit on it, so add it, such as 100", findings);
        findings.ThrowIfAny();
        return table is { Rows: 1, Columns: 1 } && table[0, 1] is > 0 and <= Limits.Magnitude
            ? table[0, 1]
            : throw new InvalidInputException(new Problem("Case", $"{table.Name} is not one number above 0; give one, such as 100"));
    }

    public void JoinBuses()
    {
        foreach (var joint in InService())
        {
            buses.Join(joint.From, joint.To);
        }
    }

    public Line[] Read(double basePower)
    {
        var lines = new List<Line>();
        var loops = new List<string>();
        foreach (var (table, row, from, to) in InService().TakeWhile(_ => lines.Count <= Limits.Lines))
        {
            var line = new Line($"{(table == branch ? 'l' : 's')}{row + 1}", buses.Name(from), buses.Name(to));
            if (from == to)
            {
                loops.Add(line.Id);
                continue;
            }

            lines.Add(table == branch ? Branch(line, row, basePower) : Switch(line, table, row));
        }

        if (loops.Count > 0)
        {
            findings.Notices.Add($"A branch from a bus to itself moves no power, and is left out: {Quoting.List(loops)}.");
        }

        return [.. lines];
    }

    private IEnumerable<Joint> InService()
    {
        var branches = Joints(branch, row => branch.Number(row, BranchStatus, "BR_STATUS") != 0);
        return switches is null ? branches : branches.Concat(Joints(switches, IsClosed));

        bool IsClosed(int row) => switches.Number(row, SwitchState, "state") != 0 && switches.Number(row, SwitchStatus, "status") != 0;
    }

    private IEnumerable<Joint> Joints(CaseTable table, Func<int, bool> conducts)
    {
        foreach (var row in Enumerable.Range(0, table.Rows).Where(conducts))
        {
            if ((buses.Find(table, row, FromBus), buses.Find(table, row, ToBus)) is ({ } from, { } to))
            {
                yield return new Joint(table, row, from, to);
            }
        }
    }

    private static Line Switch(Line line, CaseTable table, int row)
    {
        var rating = RatingOf(table, row, SwitchRating, "thermal_rating");
        return Within(line with { Reactance = 0 }, -rating, rating);
    }

    private Line Branch(Line line, int row, double basePower)
    {
        var tap = branch.Number(row, Tap, "TAP");
        var reactance = branch.Number(row, Reactance, "BR_X") * (tap == 0 ? 1 : tap);
        var shift = branch.Number(row, Shift, "SHIFT");
        var rating = RatingOf(branch, row, Rating, "RATE_A");
        line = line with { Reactance = reactance, Shift = shift };
        if (Angles(row) is not var (least, most))
        {
            return Within(line, -rating, rating);
        }

        // With no reactance the angle across it is the shift, whatever it carries.
        var (low, high) = reactance == 0
            ? (-rating, rating)
            : (FlowAt(reactance > 0 ? least : most), FlowAt(reactance > 0 ? most : least));
        (low, high) = (Math.Max(low, -rating), Math.Min(high, rating));
        if (low > high || (reactance == 0 && (shift < least || shift > most)))
        {
            branch.Fail(
                row, $"no flow within RATE_A keeps its angle from ANGMIN {least} to ANGMAX {most} with SHIFT {shift}; widen them");
            return line;
        }

        return Within(line, low, high);

        double FlowAt(double degrees) => basePower * double.DegreesToRadians(degrees - shift) / reactance;
    }

    /// <summary>The range of θf − θt in degrees, or null where MATPOWER applies none. A full turn stands in for an open end.</summary>
    private (double Least, double Most)? Angles(int row)
    {
        if (branch.Columns < MostAngle)
        {
            return null;
        }

        var least = branch.Number(row, LeastAngle, "ANGMIN", mayBeInfinite: true);
        var most = branch.Number(row, MostAngle, "ANGMAX", mayBeInfinite: true);
        var isFree = (least == 0 && most == 0) || (least <= -FullTurn && most >= FullTurn);
        return isFree ? null : (Math.Max(least, -FullTurn), Math.Min(most, FullTurn));
    }

    private static double RatingOf(CaseTable table, int row, int column, string name)
    {
        var rating = table.Number(row, column, name, mayBeInfinite: true);
        if (rating < 0)
        {
            table.Fail(row, $"{name} is {rating}; give a rating above 0, or 0 for none");
        }

        return rating is > 0 and < Unrated ? rating : double.PositiveInfinity;
    }

    private static Line Within(Line line, double low, double high)
    {
        if (double.IsInfinity(high))
        {
            return line;
        }

        // Subtracting from zero keeps a limit of 0 from being written as -0.
        return low == -high ? line with { Limit = high } : line with { Limit = high + 0.0, ReverseLimit = 0 - low };
    }

    /// <summary>A row that joins two buses, which are known by their rows.</summary>
    private readonly record struct Joint(CaseTable Table, int Row, int From, int To);
}
