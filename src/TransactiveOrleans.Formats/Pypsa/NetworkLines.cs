using System.Text.RegularExpressions;
using TransactiveOrleans.Core.Grids;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>A network's lines, transformers and links as lines, with reactances per unit on 1 MVA.</summary>
internal sealed partial class NetworkLines(NetworkReading network)
{
    public const double BasePower = 1;

    private const double FullTurn = 360;

    private readonly HashSet<string> _ids = [];
    private readonly StandardTypes _types = new(network);
    private readonly string[] _furtherBuses = [.. network.Folder["links"].Headings.Where(heading => FurtherBus().IsMatch(heading))];

    public Line[] Read() =>
    [
        .. network.Active("lines").Select(Line).OfType<Line>(),
        .. network.Active("transformers").Select(Transformer).OfType<Line>(),
        .. network.Active("links").Select(Link).OfType<Line>(),
    ];

    [GeneratedRegex(@"^bus([2-9]|[1-9]\d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex FurtherBus();

    private Line? Line(Part part)
    {
        var (resistance, reactance) = (part.Number("r"), part.Number("x"));
        if (_types.OfLine(part) is { } type)
        {
            var length = part.Number("length") / part.Number("num_parallel", 1);
            (resistance, reactance) = (type.Resistance * length, type.Reactance * length);
        }

        var bus = network.Buses.GetValueOrDefault(part.Text("bus0"));
        var voltage = bus?.Number("v_nom", 1) ?? 1;
        if (voltage <= 0)
        {
            bus!.Fail("v_nom", $"v_nom is {voltage}; give the voltage in kV, above 0");
        }

        var isAlternating = bus?.Text("carrier") is null or "" or "AC";
        if (!isAlternating)
        {
            part.Remark("Their buses' carrier is not AC, so as in PyPSA their flows divide by r and not by x");
        }

        return Passive(part, "line", (isAlternating ? reactance : resistance) / (voltage * voltage), shift: 0, part.Size("s_nom"));
    }

    private Line? Transformer(Part part)
    {
        if (part.Number("phase_shift_min") < part.Number("phase_shift_max"))
        {
            part.Lacks("a phase shift that the optimisation sets (phase_shift_min, phase_shift_max)", "each keeps its phase_shift");
        }

        if (_types.OfTransformer(part) is { } type)
        {
            var tap = 1 + ((part.Number("tap_position") - type.NeutralTap) * type.TapStep / 100);
            var reactance = type.Reactance / part.Number("num_parallel", 1) * tap / type.Rating;
            var size = part.Flag("s_nom_extendable") ? part.Size("s_nom") : type.Rating;
            return Passive(part, "transformer", reactance, type.Shift, size);
        }

        // Its x stays per unit on s_nom, whatever size an optimisation gave it.
        var perUnit = part.Number("x") * part.Number("tap_ratio", 1) / part.Number("s_nom");
        return Passive(part, "transformer", perUnit, part.Steady("phase_shift"), part.Size("s_nom"));
    }

    private Line? Passive(Part part, string kind, double reactance, double shift, double size)
    {
        var limit = part.Series("s_max_pu", 1).Times(size);
        var widestAngle = double.RadiansToDegrees(Math.Abs(reactance) * limit.Values.Max()) + Math.Abs(shift);
        var allowedAngle = Math.Min(-part.Number("v_ang_min", -FullTurn), part.Number("v_ang_max", FullTurn));
        if (allowedAngle < Math.Min(widestAngle, FullTurn))
        {
            part.Remark("Their v_ang_min and v_ang_max, which PyPSA lists as placeholders, are not applied");
        }

        part.LacksUnless(double.NaN, "a fixed flow", "s_set");
        if (!double.IsFinite(reactance))
        {
            part.Remark("Left out, since their impedance is infinite (num_parallel or a transformer's s_nom is 0)");
            return null;
        }

        return Between(part, kind) is not { } line ? null : line with
        {
            Reactance = reactance,
            Shift = shift,
            Limit = double.IsInfinity(size) ? null : part.Quantity(limit, "s_max_pu"),
        };
    }

    private Line? Link(Part part)
    {
        if (part.Series("efficiency", 1).Values.Any(efficiency => efficiency != 1))
        {
            part.Lacks("a lossy link (efficiency other than 1)", "each carries its power without loss");
        }

        if (_furtherBuses.Any(attribute => part.Text(attribute).Length > 0))
        {
            part.Lacks("a link with more than two buses (bus2)", "each joins only bus0 and bus1");
        }

        part.LacksUnless(0, "a cost on a link", "marginal_cost", "marginal_cost_quadratic");
        part.LacksUnless(0, "a link that takes time", "delay");
        part.LacksUnless(double.NaN, "ramps on a link", "ramp_limit_up", "ramp_limit_down");
        part.LacksIf("maintainable", "maintenance");

        var size = part.Size("p_nom");
        var setPoints = part.SetPoints("p_set");
        var forward = part.Series("p_max_pu", 1).Times(size).FixedBy(setPoints);
        var reverse = part.Series("p_min_pu").Times(-size);
        if (part.LacksIf("committable", "unit commitment", "each carries anything from 0 to its maximum"))
        {
            reverse = reverse.AtLeast(0);
        }

        reverse = reverse.FixedBy(setPoints?.Times(-1));
        var isOpen = forward.Values.All(double.IsPositiveInfinity);
        return Between(part, "link") is not { } line ? null : line with
        {
            Limit = isOpen ? null : part.Quantity(forward, "p_max_pu"),
            ReverseLimit = isOpen && reverse.Values.All(double.IsPositiveInfinity) ? null : part.Quantity(reverse, "p_min_pu"),
        };
    }

    private Line? Between(Part part, string kind)
    {
        var (from, to) = (part.Bus("bus0"), part.Bus("bus1"));
        if (from == to)
        {
            part.Remark("Left out, since they run from a bus to itself");
            return null;
        }

        return new Line(part.Id(_ids, kind), from, to);
    }
}
