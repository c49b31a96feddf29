using TransactiveOrleans.Formats.Tables.Cells;

namespace TransactiveOrleans.Formats.Pypsa;

/// <summary>Ohms for each km of one circuit.</summary>
internal sealed record LineType(double Resistance, double Reactance);

/// <param name="Rating">In MVA.</param>
/// <param name="ShortCircuit">The short-circuit voltage, in percent.</param>
/// <param name="ShortCircuitReal">Its real part, in percent.</param>
/// <param name="Shift">In degrees.</param>
/// <param name="TapStep">In percent.</param>
internal sealed record TransformerType(
    double Rating, double ShortCircuit, double ShortCircuitReal, double Shift, double TapStep, double NeutralTap = 0)
{
    /// <summary>Per unit on its rating.</summary>
    public double Reactance => Math.Sqrt((ShortCircuit * ShortCircuit) - (ShortCircuitReal * ShortCircuitReal)) / 100;
}

/// <summary>The types that a line or transformer may name: the network's own, and PyPSA's, which an export leaves out.</summary>
/// <remarks>The figures are those that PyPSA lists, which it credits mainly to pandapower and to Oeding and Oswald.</remarks>
internal sealed class StandardTypes
{
    private readonly Dictionary<string, LineType> _lines = new()
    {
        ["15-AL1/3-ST1A 0.4"] = new(1.8769, 0.35),
        ["24-AL1/4-ST1A 0.4"] = new(1.2012, 0.335),
        ["48-AL1/8-ST1A 0.4"] = new(0.5939, 0.3),
        ["48-AL1/8-ST1A 10.0"] = new(0.5939, 0.35),
        ["48-AL1/8-ST1A 20.0"] = new(0.5939, 0.372),
        ["94-AL1/15-ST1A 0.4"] = new(0.306, 0.29),
        ["94-AL1/15-ST1A 10.0"] = new(0.306, 0.33),
        ["94-AL1/15-ST1A 20.0"] = new(0.306, 0.35),
        ["149-AL1/24-ST1A 10.0"] = new(0.194, 0.315),
        ["149-AL1/24-ST1A 20.0"] = new(0.194, 0.337),
        ["149-AL1/24-ST1A 110.0"] = new(0.194, 0.41),
        ["184-AL1/30-ST1A 20.0"] = new(0.1571, 0.33),
        ["184-AL1/30-ST1A 110.0"] = new(0.1571, 0.4),
        ["243-AL1/39-ST1A 20.0"] = new(0.1188, 0.32),
        ["243-AL1/39-ST1A 110.0"] = new(0.1188, 0.39),
        ["305-AL1/39-ST1A 110.0"] = new(0.0949, 0.38),
        ["490-AL1/64-ST1A 220.0"] = new(0.059, 0.285),
        ["490-AL1/64-ST1A 380.0"] = new(0.059, 0.253),
        ["Al/St 240/40 2-bundle 220.0"] = new(0.06, 0.301),
        ["Al/St 240/40 3-bundle 300.0"] = new(0.04, 0.265),
        ["Al/St 240/40 4-bundle 380.0"] = new(0.03, 0.246),
        ["Al/St 490/64 4-bundle 380.0"] = new(0.015, 0.16),
        ["Al/St 560/50 4-bundle 750.0"] = new(0.013, 0.276),
        ["HTLS 4-bundle 380.0"] = new(0.02, 0.26),
        ["NAYY 4x50 SE"] = new(0.642, 0.083),
        ["NAYY 4x120 SE"] = new(0.225, 0.08),
        ["NAYY 4x150 SE"] = new(0.208, 0.08),
        ["NA2XS2Y 1x95 RM/25 12/20 kV"] = new(0.313, 0.132),
        ["NA2XS2Y 1x185 RM/25 12/20 kV"] = new(0.161, 0.117),
        ["NA2XS2Y 1x240 RM/25 12/20 kV"] = new(0.122, 0.112),
        ["N2XS(FL)2Y 1x120 RM/35 64/110 kV"] = new(0.153, 0.166),
        ["N2XS(FL)2Y 1x185 RM/35 64/110 kV"] = new(0.099, 0.156),
        ["N2XS(FL)2Y 1x240 RM/35 64/110 kV"] = new(0.075, 0.149),
        ["N2XS(FL)2Y 1x300 RM/35 64/110 kV"] = new(0.06, 0.144),
        ["HVDC XLPE 1000"] = new(0.0022, 1e-6),
        ["HVDC Oil filled 1400"] = new(0.00264, 1e-6),
    };

    private readonly Dictionary<string, TransformerType> _transformers = new()
    {
        ["0.25 MVA 10/0.4 kV"] = new(0.25, 4, 1.2, 150, 2.5),
        ["0.25 MVA 20/0.4 kV"] = new(0.25, 6, 1.44, 150, 2.5),
        ["0.4 MVA 10/0.4 kV"] = new(0.4, 4, 1.325, 150, 2.5),
        ["0.4 MVA 20/0.4 kV"] = new(0.4, 6, 1.425, 150, 2.5),
        ["0.63 MVA 10/0.4 kV"] = new(0.63, 4, 1.0794, 150, 2.5),
        ["0.63 MVA 20/0.4 kV"] = new(0.63, 6, 1.206, 150, 2.5),
        ["25 MVA 110/10 kV"] = new(25, 10.04, 0.276, 150, 1.5),
        ["25 MVA 110/20 kV"] = new(25, 11.2, 0.282, 150, 1.5),
        ["40 MVA 110/10 kV"] = new(40, 10.04, 0.295, 150, 1.5),
        ["40 MVA 110/20 kV"] = new(40, 11.2, 0.302, 150, 1.5),
        ["63 MVA 110/10 kV"] = new(63, 10.04, 0.31, 150, 1.5),
        ["63 MVA 110/20 kV"] = new(63, 11.2, 0.322, 150, 1.5),
        ["100 MVA 220/110 kV"] = new(100, 12, 0.26, 0, 1.5),
        ["160 MVA 380/110 kV"] = new(160, 12.2, 0.25, 0, 1.5),
    };

    public StandardTypes(NetworkReading network)
    {
        foreach (var type in network.Active("line_types"))
        {
            _lines[type.Name] = new(type.Number("r_per_length"), type.Number("x_per_length"));
        }

        foreach (var type in network.Active("transformer_types"))
        {
            var read = _transformers[type.Name] = new(
                type.Number("s_nom"),
                type.Number("vsc"),
                type.Number("vscr"),
                type.Number("phase_shift"),
                type.Number("tap_step"),
                type.Number("tap_neutral"));
            if (double.IsNaN(read.Reactance))
            {
                type.Fail("vscr", "vscr is above vsc, of which it is a part; lower it");
            }
        }
    }

    public LineType? OfLine(Part line) => Find(line, _lines, "line_types.csv");

    public TransformerType? OfTransformer(Part transformer) => Find(transformer, _transformers, "transformer_types.csv");

    /// <summary>The type that a part names; null if it names none or, as is reported, an unknown one.</summary>
    private static T? Find<T>(Part part, Dictionary<string, T> types, string file)
        where T : class
    {
        var name = part.Text("type");
        if (!types.TryGetValue(name, out var type) && name.Length > 0)
        {
            part.Fail("type", $"{Quoting.Quote(name)} is no standard type; add it to {file}, or leave type empty and give x");
        }

        return type;
    }
}
