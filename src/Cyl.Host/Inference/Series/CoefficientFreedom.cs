using Cyl.Host.Likelihoods;
using Cyl.Host.Models.Regression;

namespace Cyl.Host.Inference.Series;

/// <summary>
/// A slow covariate gives most of its information in a few parts of the record, and only those tell its coefficient's
/// long-run variance. Satterthwaite's (1946) approximation then leaves that variance fewer degrees of freedom.
/// </summary>
internal static class CoefficientFreedom
{
    // With fewer, the approximation is far too cautious.
    private const double Least = 3;

    /// <summary>The degrees of freedom of each coefficient, by name; null for a model without covariates.</summary>
    /// <param name="problem">What was fitted.</param>
    /// <param name="freedom">Those of a score whose variance is the same throughout the record.</param>
    public static Dictionary<string, double>? Of(Problem problem, double freedom)
    {
        if (problem.Model.Specification is not { } specification)
            return null;
        Dictionary<string, double> found = [];
        foreach ((string slot, Design design) in specification.Slots)
        {
            double[][] matrix = design.Matrix(problem.Sample.Covariates!);
            foreach ((DesignColumn column, double[] values) in design.Columns.Take(design.LinearCount).Zip(matrix))
            {
                double kurtosis = Kurtosis(values, problem.Sample.Points, parts: (int)freedom + 1);
                found[$"{slot}~{column.Name}"] = Math.Max(Math.Min(Least, freedom), freedom / kurtosis);
            }
        }
        return found;
    }

    // The mean square of the parts' sums of squares over their squared mean: 1 if all parts tell as much.
    private static double Kurtosis(double[] centred, Observations rows, int parts)
    {
        var squares = new double[Math.Min(parts, rows.Count)];
        for (int row = 0; row < rows.Count; row++)
            squares[(long)row * squares.Length / rows.Count] += rows.Weight(row) * centred[row] * centred[row];
        double total = squares.Sum();
        return total > 0 ? squares.Length * squares.Sum(square => Math.Pow(square / total, 2)) : 1;
    }
}
