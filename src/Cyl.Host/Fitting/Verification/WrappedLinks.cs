using Cyl.Host.Likelihoods;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Verification;

/// <summary>
/// Recognizes a spurious maximum of an angle's link. As its coefficients grow, it turns all rows by half a circle but
/// the few near the covariates' means. That is the model without them again, with those few rows fitted by chance.
/// </summary>
internal static class WrappedLinks
{
    // A predictor beyond this turns a row by more than 157 degrees.
    private const double FarPredictor = 5;

    // So many rows tell whether most are.
    private const int CheckedRows = 256;

    /// <summary>The objection to these free parameters, or null.</summary>
    public static Cause? In(Problem problem, double[] parameters)
    {
        Model single = problem.Model.Component ?? problem.Model;
        if (single.Plugin is not RegressionModel regression)
            return null;
        double[] all = problem.Model.Restriction.Expand(parameters);
        double[][] vectors = (problem.Model.Plugin as RegimeModel)?.Layout.Unpack(all).Components ?? [all];
        int[] rows = EvenRows.Proportional(problem.Points, CheckedRows);
        bool IsWrapped(Predictor predictor, double[] vector)
        {
            double[][] design = predictor.Design.Matrix(problem.Summed.Covariates!)[..predictor.Design.LinearCount];
            double Eta(int row) => design.Select((column, c) => vector[predictor.First + c] * column[row]).Sum();
            return 2 * rows.Count(row => Math.Abs(Eta(row)) > FarPredictor) > rows.Length;
        }
        return regression.Predictors.Any(
            one => one.Link.Name == Link.Angle && vectors.Any(vector => IsWrapped(one, vector)))
            ? new Cause(CauseCode.Objection,
                "the link of an angle turns most rows by half a circle, and so fits the rest by chance")
            : null;
    }
}
