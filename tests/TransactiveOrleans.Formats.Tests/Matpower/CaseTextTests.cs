using System.Text;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Formats.Scenarios;
using TransactiveOrleans.Formats.Tests.Scenarios;
using TransactiveOrleans.Formats.Text;

namespace TransactiveOrleans.Formats.Tests.Matpower;

public class CaseTextTests
{
    private const string FeederEnding = """
        [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, LOAD, REACTIVE, ... the names are the file's own
            GS] = idx_bus;
        [~, ~, R, X] = idx_brch();
        ohms = (mpc.bus(1, BUS_I) * 1e3)^2 / (mpc.baseMVA * 1e6);
        mpc.branch(:, [R X]) = mpc.branch(:, [R X]) / ohms;
        mpc.bus(:, [LOAD, REACTIVE]) = mpc.bus(:, [LOAD, REACTIVE]) / 1e3;
        factor = 0.5;
        mpc.bus(:, REACTIVE) = mpc.bus(:, LOAD) * sin(acos(factor));
        mpc.bus(:, LOAD) = mpc.bus(:, LOAD) * factor;
        """;

    [Theory]
    [InlineData("2 1 50/4 0 0", 12.5)]
    [InlineData("2, 1, 1.5e1, 0, 0,", 15)]
    [InlineData("2 1 -3 0 +1", -2)]
    [InlineData("2 1 5 - 3 0 0", 2)]
    [InlineData("2 1 5-3 0 0", 2)]
    [InlineData("2 1 (5 -3) 0 0", 2)]
    [InlineData("2\t1\u00A0.5D1 0 1.", 6)]
    [InlineData("2 1 ... 99\n 8 0 0", 8)]
    [InlineData("2 1 12/sqrt(9) 0 0", 4)]
    [InlineData("2 1 -2^2 0 2^-1", -3.5)]
    [InlineData("2 1 2^3^2 0 0", 64)]
    [InlineData("2 1 1+2*3 NaN 8./2", 11)]
    [InlineData("2 1 mpc.baseMVA 0 0", 10)]
    [InlineData("2 1 6 0 0 % ] it's 9;\n%{\n3 1 9 0 0\n  %{\n%}\n4 1 9 0 0\n%}\n# 5 1 9 0 0", 6)]
    [InlineData("2 1 6 0 0 %{ not a block", 6)]
    public void A_row_reads_as_MATLAB_reads_it(string row, double load) =>
        Assert.Equal([load], new Case { Bus = $"1 3 0 0 0\n{row}", Branch = Case.Line(1, 2) }.Loads());

    [Theory]
    [InlineData(FeederEnding, 0.2, 0.425)]
    [InlineData("mpc.bus(:, 3:4) = 2 .* mpc.bus(:, 3:end-1);", 800, 1700)]
    [InlineData("mpc.bus(end, PD) = 1, mpc.bus(2, GS) = 3", 403, 1)]
    [InlineData("mpc.bus(2:3, PD) = [5 6]';", 5, 6)]
    [InlineData("mpc.bus(:, PD) = mpc.bus(:, PD) .* [1; 2; 0.5];", 800, 425)]
    [InlineData("mpc.bus(:, PD:QD) = mpc.bus(:, PD) * [0.5 0.1];", 200, 425)]
    [InlineData("mpc.bus(mpc.bus(:, BUS_I) == 7, PD) = 9;", 400, 9)]
    [InlineData("k = find(mpc.bus(:, PD) > 500 & ~isinf(mpc.bus(:, PD))); mpc.bus(k, PD) = -mpc.bus(k, PD);", 400, -850)]
    [InlineData("mpc.bus(:, PD) = mpc.bus(:, PD) / sum(mpc.bus(:, PD)) * 125 * ones(1, size(mpc.gen, 1));", 40, 85)]
    [InlineData("kept = mpc.bus; mpc.bus(:, PD) = 1; mpc.bus = kept;", 400, 850)]
    [InlineData("mpc.bus(:, [1 2 4 3 5]) = mpc.bus; mpc.bus(:, PD) = mpc.bus(:, QD) * 2;", 800, 1700)]
    [InlineData("mpc.bus(end + 1, :) = [9 1 33 0 0]; mpc.bus(2, PD) = 0;", 850, 33)]
    [InlineData("mpc.bus = [mpc.bus; 9 1 33 0 0]; mpc.bus(3, :) = []; mpc.branch(2, :) = [];", 400, 33)]
    [InlineData("mpc.scale = 2; shares = [3 4]; mpc.bus(2:3, PD) = mpc.scale * shares(2:-1:1);", 8, 6)]
    [InlineData("fixed = 0;\nif fixed\n for i = 1:3\n mpc.bus(i, end) = guess(i);\n end\nend", 400, 850)]
    [InlineData("if 1 > 2, mpc.bus(2, PD) = 1; elseif true, mpc.bus(2, PD) = 2; else mpc.bus(2, PD) = 3; end", 2, 850)]
    [InlineData("if 0\n if 1\n x = 1;\n else\n x = 2;\n end\nelse\n mpc.bus(3, PD) = 3;\nend\nmpc.bus(2, PD) = 4;", 4, 3)]
    [InlineData("return;\nmpc.bus(:, PD) = 0;", 400, 850)]
    [InlineData("disp('loaded; 100%');\nend\nfunction other\nmpc.bus(:, PD) = 0;", 400, 850)]
    [InlineData("mpc.bus_name = { 'North; 100% ]' 'it''s'\n \"x}\" }';\nmpc.fuel = repmat({'gas'}, 3, 1);\nmpc.extra = [1 'a'; 2];\nmpc.if.map = [1 -2];", 400, 850)]
    public void Statements_after_the_matrices_are_followed(string statements, double first, double second) =>
        Assert.Equal([first, second], new Case { After = statements }.Loads());

    [Fact]
    public void A_switch_that_fixes_unlimited_units_is_followed()
    {
        var unlimited = new Case
        {
            Gen = Case.Unit(1, max: "Inf", min: "-Inf"),
            After = "fixed = 1;\nif fixed\n k = find(isinf(mpc.gen(:, PMIN)) & ...\n isinf(mpc.gen(:, PMAX)));\n mpc.gen(k, PMIN) = mpc.gen(k, PG);\n mpc.gen(k, PMAX) = mpc.gen(k, PG);\nend",
        };
        Assert.Equal([(7.0, 7.0)], unlimited.Generators().Select(unit => (unit.Min.Value, unit.Max.Value)));
    }

    [Theory]
    [InlineData("mpc = scale_load(2, mpc);", "Line 12: scale_load is not evaluated")]
    [InlineData("\nfactor = rand(1);", "Line 13: rand is not evaluated")]
    [InlineData("more_loads", "Line 12: more_loads is not evaluated")]
    [InlineData("for i = 1:3\n mpc.bus(i, PD) = 0;\nend", "Line 12: for is not evaluated")]
    [InlineData("mpc.note = evalc('mpc.bus(:, 3) = 0');", "Line 12: evalc is not evaluated")]
    [InlineData("disp(evalc('mpc.bus(:, 3) = 0'));", "Line 12: evalc is not evaluated")]
    [InlineData("mpc.factor = forecast(2031);\nmpc.bus(:, PD) = mpc.factor;", "Line 13: mpc.factor is needed as numbers, and on line 12 forecast is not evaluated")]
    [InlineData("mpc.bus(:, PD) = growth * 2;", "Line 12: growth has no value")]
    [InlineData("mpc.bus(:, PD) = [1 2];", "does not fit")]
    [InlineData("mpc.bus(:, PD) = mpc.bus(:, 9);", "outside the 3 by 5 matrix")]
    [InlineData("mpc.bus(0, PD) = 1;", "a subscript is 0")]
    [InlineData("mpc.bus(:, PD) *= 2;", "expected '='")]
    [InlineData("mpc.bus(2, PD) = sqrt(-1);", "mpc.bus row 2 (line 6): PD is not a number")]
    [InlineData("mpc.bus(2, PD) = 3i;", "'3i' is not a real number")]
    [InlineData("mpc.bus(2, PD) = \u22123;", "U+2212")]
    [InlineData("mpc.bus = [\n1 3 0 0 0\n2 1 0 0\n7 1 0 0 0];", "Line 14: this row has 4 values where others have 5")]
    [InlineData("mpc.areas = [1 2\n3 4", "Line 12: the '[' here is never closed")]
    [InlineData("%{\nmpc.bus(:, PD) = 0;", "Line 12: the block comment here is never closed")]
    [InlineData("if 0\nx = 1;", "Line 12: this if has no end")]
    [InlineData("end\nmpc.bus(:, PD) = 0;", "Line 13: this statement comes after the function's end on line 12")]
    [InlineData("x = zeros(7000, 7000);", "the limit on work")]
    [InlineData("mpc.version = '1';", "its version is '1'")]
    [InlineData("x = zeros(1e5, 1e5);", "the limit of 50,000,000 values")]
    [InlineData("x = 1:Inf;", "the limit of 50,000,000 values")]
    [InlineData("x = ones(3000, 3000); x = x * x;", "the limit on work")]
    public void What_could_change_the_data_unseen_is_refused_with_its_line(string statements, string expected) =>
        Assert.Contains(expected, new Case { After = statements }.Problem());

    [Theory]
    [InlineData("(", "nested")]
    [InlineData("-", "nested")]
    [InlineData("1; x = ", "more statements than the limit")]
    public void Endless_nesting_or_statements_are_refused(string part, string expected) =>
        Assert.Contains(expected, new Case { After = $"x = {string.Concat(Enumerable.Repeat(part, 200_000))}1;" }.Problem());

    [Theory]
    [InlineData("\r\n", "iso-8859-1")]
    [InlineData("\r", "utf-8")]
    [InlineData("\n", "utf-16")]
    public void Line_ends_and_encodings_make_no_difference(string lineEnd, string encoding)
    {
        var text = new Case { After = $"%{{\nUniversité de Liège\n%}}\n{FeederEnding}" }.Text;
        var saved = new InputFile("input", Encoding.GetEncoding(encoding).GetBytes(text.ReplaceLineEndings(lineEnd)));
        Assert.Equal(
            ScenarioWriter.ToJson(Given.Loaded("case.m", text).Scenario),
            ScenarioWriter.ToJson(ScenarioInput.Read(saved).Scenario));
    }

    [Fact]
    public void The_struct_may_have_any_name_and_a_script_needs_no_function()
    {
        Assert.Equal(3, Given.Loaded("a.m", new Case().Text.Replace("mpc", "grid")).Scenario.Agents.Length);
        Assert.Equal("a", Given.Loaded("a.m", new Case().Text.Replace("function mpc = three_buses", "clear; clc; mpc = struct();")).Scenario.Settings.Name);
        Assert.Contains("version 1", Given.Problems("a.m", "function [baseMVA, bus, gen, branch] = old\nbaseMVA = 100;").Single());
    }

    [Fact]
    public void A_damaged_case_is_read_or_refused_and_never_crashes()
    {
        var text = new Case { After = $"{FeederEnding}\nif 1, k = find(mpc.gen(:, end) >= 0)'; mpc.gen(k, 9) = max(k(1), 5); end\nmpc.names = {{{{'a'}}}};" }.Text;
        var damaged = Given.Damaged(
            text, 4_000, "[]", "(", ")", "'", ":", "end", "-", "0", "Inf", "NaN", ";", "\n", "...", "%", "1e", ",", "=");
        Assert.All(damaged, slip => Assert.True(
            Record.Exception(() => ScenarioWriter.ToJson(Given.Loaded("case.m", slip).Scenario)) is null or InvalidInputException,
            slip));
    }
}
