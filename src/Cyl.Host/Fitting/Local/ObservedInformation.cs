using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// The negative Hessian on some coordinates, scaled to a unit diagonal so that their units do not matter.
/// </summary>
internal sealed class ObservedInformation
{
    // Takes the place of a second derivative of zero, so that the scaling does not divide by it.
    private const double MinCurvature = 1e-30;

    private readonly SmallMatrix scaled;

    // From all coordinates to the chosen ones, in their scaled units.
    private readonly SmallMatrix selection;

    public ObservedInformation(double[] hessian, int size, int[] chosen)
    {
        double[] scales = Array.ConvertAll(chosen, i =>
            1 / Math.Sqrt(Math.Abs(hessian[i * size + i]) is > 0 and double curvature ? curvature : MinCurvature));
        selection = SmallMatrix.Of(chosen.Length, size, (a, i) => chosen[a] == i ? scales[a] : 0);
        scaled = SmallMatrix.Of(
            chosen.Length, chosen.Length, (a, b) => -hessian[chosen[a] * size + chosen[b]] * scales[a] * scales[b]);
    }

    /// <summary>
    /// The inverse, with zeros for the other coordinates; null unless the information is positive definite.
    /// </summary>
    /// <param name="relativeError">
    /// That of the Hessian. An inverse that it could change entirely counts as none.
    /// </param>
    public SmallMatrix? Covariance(double relativeError = 0)
    {
        SmallMatrix? inverse = scaled.PositiveDefiniteInverse();
        if (inverse is null || Array.Exists(inverse.Entries, entry => entry * relativeError > 1))
            return null;
        SmallMatrix covariance = selection.Transposed().Around(inverse);
        return SmallMatrix.Of(covariance.Rows, covariance.Rows, (i, j) => covariance[Math.Max(i, j), Math.Min(i, j)]);
    }

    /// <summary>The eigenvector along which the log-likelihood falls least, or rises.</summary>
    public double[] FlattestDirection()
    {
        (double[] values, SmallMatrix vectors) = scaled.Eigen();
        return (vectors * selection).Row(Array.IndexOf(values, values.Min())).ToArray();
    }
}
