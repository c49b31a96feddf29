using OperationsResearch;
using TransactiveOrleans.Reference;

namespace TransactiveOrleans.Benchmarks.Plans;

/// <summary>OR-Tools' PDLP on a plan.</summary>
internal static class Pdlp
{
    public static Solved Solve(PlanProgramme programme, double tolerance, TimeSpan limit)
    {
        var model = new MPModelProto { QuadraticObjective = new MPQuadraticObjective() };
        model.Constraint.AddRange(programme.RightSides.Select(side => new MPConstraintProto { LowerBound = side, UpperBound = side }));
        foreach (var (place, column) in programme.Columns.Index())
        {
            CentralSolver.AddVariable(model, column.Range.Low, column.Range.High, column.Linear, column.Quadratic / 2);
            foreach (var (row, coefficient) in column.Terms)
            {
                model.Constraint[row].VarIndex.Add(place);
                model.Constraint[row].Coefficient.Add(coefficient);
            }
        }

        using var solver = CentralSolver.Run(model, tolerance, limit, out var time);
        var isOptimal = solver.Status() == Google.OrTools.ModelBuilder.SolveStatus.OPTIMAL;
        return new Solved(time, isOptimal ? [.. Enumerable.Range(0, programme.Columns.Count).Select(solver.VariableValue)] : null);
    }
}
