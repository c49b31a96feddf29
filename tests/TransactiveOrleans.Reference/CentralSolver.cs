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
        using var model = Load(program);
        using var solver = new ModelSolverHelper("pdlp");
        solver.SetSolverSpecificParameters(FormattableString.Invariant(
            $"termination_criteria {{ simple_optimality_criteria {{ eps_optimal_absolute: {tolerance} eps_optimal_relative: {tolerance} }} }}"));
        solver.SetTimeLimitInSeconds(300);
        var started = Stopwatch.GetTimestamp();
        solver.Solve(model);
        var time = Stopwatch.GetElapsedTime(started);
        if (solver.Status() != SolveStatus.OPTIMAL)
        {
            return solver.Status() == SolveStatus.INFEASIBLE ? null : throw new InvalidOperationException($"PDLP ended {solver.Status()}: {solver.StatusString()}");
        }

        double[] powers = [.. program.Fixed];
        foreach (var (variable, block) in program.Blocks.Index())
        {
            powers[block.Agent] += block.Sign * solver.VariableValue(variable);
        }

        return new Solution(solver.DualValue(0), powers, time);
    }

    private static ModelBuilderHelper Load(QuadraticProgram program)
    {
        var rest = -program.Fixed.Sum();
        var balance = new MPConstraintProto { LowerBound = rest, UpperBound = rest };
        var proto = new MPModelProto { QuadraticObjective = new MPQuadraticObjective(), Constraint = { balance } };
        foreach (var (variable, block) in program.Blocks.Index())
        {
            proto.Variable.Add(new MPVariableProto { LowerBound = 0, UpperBound = block.Width, ObjectiveCoefficient = block.Linear });
            balance.VarIndex.Add(variable);
            balance.Coefficient.Add(block.Sign);
            if (block.Quadratic != 0)
            {
                proto.QuadraticObjective.Qvar1Index.Add(variable);
                proto.QuadraticObjective.Qvar2Index.Add(variable);
                proto.QuadraticObjective.Coefficient.Add(block.Quadratic);
            }
        }

        // The .NET wrapper takes a quadratic objective only from a file.
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(file, proto.ToByteArray());
            var model = new ModelBuilderHelper();
            return model.ReadModelFromProtoFile(file) ? model : throw new InvalidOperationException("OR-Tools could not read the model.");
        }
        finally
        {
            File.Delete(file);
        }
    }
}
