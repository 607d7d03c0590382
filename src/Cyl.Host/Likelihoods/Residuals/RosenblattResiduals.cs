using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Residuals;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// Each row as two probabilities: of the angle's arc from −π, and of the value given the angle (Rosenblatt 1952). If
/// the model is right they are independent and uniform on [0, 1]. Rounded rows get a seeded random point of their cell
/// (Dunn and Smyth 1996).
/// </summary>
public sealed class RosenblattResiduals
{
    // Keeps a normal score finite.
    private const double MinTail = 1e-6;

    internal RosenblattResiduals(double[] angle, double[] value, bool isRandomized, IReadOnlyList<string> warnings) =>
        (Angles, Values, IsRandomized, Warnings) = (angle, value, isRandomized, warnings);

    /// <summary>The angles' residuals, in the order of the rows.</summary>
    public IReadOnlyList<double> Angle => Angles;

    /// <summary>The values' residuals, in the order of the rows.</summary>
    public IReadOnlyList<double> Value => Values;

    /// <summary>Whether the rows were found to be rounded, so that the residuals depend on the seed.</summary>
    public bool IsRandomized { get; }

    /// <summary>
    /// Why the residuals may be wrong; empty if they are accurate. One that could not be computed is NaN.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    internal double[] Angles { get; }

    internal double[] Values { get; }

    /// <summary>The angle's residual lies on a circle, so it is correlated by its cosine and sine together.</summary>
    internal double[][] AngleCoordinates() =>
    [
        Array.ConvertAll(Angles, share => Math.Cos(Math.Tau * share)),
        Array.ConvertAll(Angles, share => Math.Sin(Math.Tau * share)),
    ];

    /// <summary>The value's residuals as normal scores.</summary>
    internal double[] ValueScores() =>
        Array.ConvertAll(Values, share => NormalLaw.Quantile(Math.Clamp(share, MinTail, 1 - MinTail)));

    /// <summary>
    /// The residuals of rows under a distribution. A weighted row appears as often as its weight says.
    /// </summary>
    /// <param name="fitted">The distribution.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="summary">
    /// What was read. If calms were set aside, the residuals are those of the law above the calms.
    /// </param>
    /// <param name="seed">For rounded rows.</param>
    /// <param name="mostRows">Of more rows than this, so many are taken, evenly spread.</param>
    /// <exception cref="InputException">The model or the rows are spherical.</exception>
    public static RosenblattResiduals Of(
        Distribution fitted, Observations rows, DataSummary? summary = null, long seed = 1, int mostRows = 10_000)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(mostRows, 1);
        if (rows.IsSpherical || fitted.Model.SphereDimension is not null)
            throw new InputException("Residuals need a single angle: there are none on the sphere.");
        if (rows.Count == 0)
            return new RosenblattResiduals([], [], isRandomized: false, []);
        var omissions = new Omissions(HasCalms: summary is not null && DataSet.Calms(summary) > 0);
        return Marginal(
            fitted, fitted.Model.HasZeroMass ? new Sample(rows).WithZeros() : new Sample(rows, omissions: omissions),
            seed, mostRows);
    }

    /// <summary>
    /// The residuals of a data set's rows, in their cells if they were read with <see cref="ReadOptions.Rounded"/>.
    /// </summary>
    /// <param name="fitted">The distribution.</param>
    /// <param name="data">The rows.</param>
    /// <param name="seed">For rounded rows.</param>
    /// <param name="mostRows">Of more rows than this, so many are taken, evenly spread.</param>
    /// <exception cref="InputException">The model or the rows are spherical.</exception>
    public static RosenblattResiduals OfRecorded(
        Distribution fitted, DataSet data, long seed = 1, int mostRows = 10_000)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(mostRows, 1);
        data = fitted.Model.HasZeroMass ? data.WithZeros() : data;
        return data.Sample.IsAsRecorded || (fitted.Model.Designs is not null && fitted.Model.SphereDimension is null)
            ? Marginal(fitted, data.Sample, seed, mostRows)
            : Of(fitted, data.Observations, data.Summary, seed, mostRows);
    }

    /// <summary>The residuals of a fit's rows. Those of a hidden Markov model are one step ahead.</summary>
    internal static RosenblattResiduals OfFit(Distribution fitted, Sample sample, ResidualOptions options, long seed) =>
        Problem.Of(fitted.Model, sample).Residuals(fitted, options, RandomStream.Residuals.Open(seed));

    private static RosenblattResiduals Marginal(Distribution fitted, Sample sample, long seed, int maxRows)
    {
        fitted.Model.RequireCovariates(sample);
        var options = new ResidualOptions(maxRows, MayBeRough: false);
        return RosenblattTransform.Marginal(fitted, sample, options, RandomStream.Residuals.Open(seed));
    }
}
