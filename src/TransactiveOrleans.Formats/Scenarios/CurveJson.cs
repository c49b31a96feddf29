using System.Text.Json;
using TransactiveOrleans.Core.Curves;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>A curve in JSON: coefficients, points, or one of the paper's two.</summary>
internal static class CurveJson
{
    private const string Forms = """a curve, such as {"linear": 0.1, "quadratic": 0.002} or {"points": [[0, 0], [10, 1]]}""";

    private static readonly KeySet Keys = new("constant", "linear", "quadratic", "points", "powerCost", "value");

    public static Curve? Read(ValueReader owner, JsonElement value, string field)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            owner.Refuse(value, field, Forms);
            return null;
        }

        var reader = owner.Inside(field);
        var members = reader.Members(value, Keys);
        var hasCoefficients = (members["constant"] ?? members["linear"] ?? members["quadratic"]) is not null;
        switch (hasCoefficients, members["points"], members["powerCost"], members["value"])
        {
            case (_, null, null, null):
                return new QuadraticCurve(
                    reader.Number(members["constant"], "constant") ?? 0,
                    reader.Number(members["linear"], "linear") ?? 0,
                    reader.Number(members["quadratic"], "quadratic") ?? 0);
            case (false, { } points, null, null):
                return ReadPoints(reader, points);
            case (false, null, { } powerCost, null):
                return reader.Number(powerCost, "powerCost") is { } cost ? new PaperCost(cost) : null;
            case (false, null, null, { } paperValue):
                return reader.Number(paperValue, "value") is { } worth ? new PaperUtility(worth) : null;
            default:
                reader.Fail(field, $"{field} mixes forms of curve; give either constant, linear and quadratic, or points, or the paper's one figure");
                return null;
        }
    }

    public static void Write(Utf8JsonWriter writer, Curve curve)
    {
        writer.WriteStartObject();
        switch (curve)
        {
            case QuadraticCurve quadratic:
                WriteUnlessZero(writer, "constant", quadratic.Constant);
                WriteUnlessZero(writer, "linear", quadratic.Linear);
                WriteUnlessZero(writer, "quadratic", quadratic.Quadratic);
                break;
            case PiecewiseCurve piecewise:
                WritePoints(writer, piecewise.Points);
                break;
            case PaperCost cost:
                writer.WriteNumber("powerCost", cost.PowerCost);
                break;
            case PaperUtility utility:
                writer.WriteNumber("value", utility.Value);
                break;
            default:
                throw new NotSupportedException($"A scenario has no form for a {curve.GetType().Name}.");
        }

        writer.WriteEndObject();
    }

    private static PiecewiseCurve? ReadPoints(ValueReader reader, JsonElement list)
    {
        if (list.ValueKind != JsonValueKind.Array)
        {
            reader.Refuse(list, "points", "a list of [power, money per hour] pairs");
            return null;
        }

        var points = new CurvePoint[list.GetArrayLength()];
        var count = 0;
        foreach (var pair in list.EnumerateArray())
        {
            if (pair.ValueKind != JsonValueKind.Array || pair.GetArrayLength() != 2
                || pair[0].ValueKind != JsonValueKind.Number || pair[1].ValueKind != JsonValueKind.Number)
            {
                reader.Fail("points", $"point {count + 1} of {reader.Parent} is {ValueReader.Describe(pair)}; give two numbers, [power, money per hour]");
                return null;
            }

            points[count++] = new CurvePoint(pair[0].GetDouble(), pair[1].GetDouble());
        }

        return new PiecewiseCurve(points);
    }

    private static void WritePoints(Utf8JsonWriter writer, CurvePoint[] points)
    {
        writer.WriteStartArray("points");
        foreach (var point in points)
        {
            writer.WriteStartArray();
            writer.WriteNumberValue(point.Power);
            writer.WriteNumberValue(point.Value);
            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }

    private static void WriteUnlessZero(Utf8JsonWriter writer, string key, double number)
    {
        if (number != 0)
        {
            writer.WriteNumber(key, number);
        }
    }
}
