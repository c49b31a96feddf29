using System.Diagnostics;
using Google.OrTools.ModelBuilder;
using Google.Protobuf;
using OperationsResearch;

namespace TransactiveOrleans.Reference;

/// <param name="Time">Of the solve alone: building and loading the model are not counted.</param>
public sealed record Solution(double Price, double[] Powers, TimeSpan Time);

/// <summary>OR-Tools' PDLP, which is handed everyone's costs.</summary>
public static class CentralSolver
{
    /// <summary>Returns null where nothing balances.</summary>
    public static Solution? Solve(QuadraticProgram program, double tolerance = 1e-9)
    {
        using var solver = Run(Model(program), tolerance, TimeSpan.FromMinutes(5), out var time);
        if (solver.Status() != SolveStatus.OPTIMAL)
        {
            return solver.Status() == SolveStatus.INFEASIBLE
                ? null
                : throw new InvalidOperationException($"PDLP ended {solver.Status()}: {solver.StatusString()}");
        }

        double[] powers = [.. program.Fixed];
        foreach (var (variable, block) in program.Blocks.Index())
        {
            powers[block.Agent] += block.Sign * solver.VariableValue(variable);
        }

        return new Solution(solver.DualValue(0), powers, time);
    }

    /// <param name="time">Of the solve alone.</param>
    /// <returns>The solver, to be asked for its status and values.</returns>
    public static ModelSolverHelper Run(MPModelProto proto, double tolerance, TimeSpan limit, out TimeSpan time)
    {
        using var model = Load(proto);
        var solver = new ModelSolverHelper("pdlp");
        var criteria = FormattableString.Invariant($"eps_optimal_absolute: {tolerance} eps_optimal_relative: {tolerance}");
        solver.SetSolverSpecificParameters($"termination_criteria {{ simple_optimality_criteria {{ {criteria} }} }}");
        solver.SetTimeLimitInSeconds(limit.TotalSeconds);
        var started = Stopwatch.GetTimestamp();
        solver.Solve(model);
        time = Stopwatch.GetElapsedTime(started);
        return solver;
    }

    /// <summary>Adds a variable that costs linear·x + quadratic·x².</summary>
    public static void AddVariable(MPModelProto proto, double low, double high, double linear, double quadratic)
    {
        if (quadratic != 0)
        {
            proto.QuadraticObjective.Qvar1Index.Add(proto.Variable.Count);
            proto.QuadraticObjective.Qvar2Index.Add(proto.Variable.Count);
            proto.QuadraticObjective.Coefficient.Add(quadratic);
        }

        proto.Variable.Add(new MPVariableProto { LowerBound = low, UpperBound = high, ObjectiveCoefficient = linear });
    }

    private static MPModelProto Model(QuadraticProgram program)
    {
        var rest = -program.Fixed.Sum();
        var balance = new MPConstraintProto { LowerBound = rest, UpperBound = rest };
        var proto = new MPModelProto { QuadraticObjective = new MPQuadraticObjective(), Constraint = { balance } };
        foreach (var (variable, block) in program.Blocks.Index())
        {
            AddVariable(proto, 0, block.Width, block.Linear, block.Quadratic);
            balance.VarIndex.Add(variable);
            balance.Coefficient.Add(block.Sign);
        }

        return proto;
    }

    private static ModelBuilderHelper Load(MPModelProto proto)
    {
        // The .NET wrapper takes a quadratic objective only from a file.
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(file, proto.ToByteArray());
            var model = new ModelBuilderHelper();
            return model.ReadModelFromProtoFile(file)
                ? model
                : throw new InvalidOperationException("OR-Tools could not read the model.");
        }
        finally
        {
            File.Delete(file);
        }
    }
}
