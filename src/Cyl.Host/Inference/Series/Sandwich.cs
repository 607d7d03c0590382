using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Series;

/// <summary>
/// What dependent rows do to one model's fit. Its likelihood is then a composite one (Varin, Reid and Firth 2011),
/// whose estimates have the covariance H⁻¹JH⁻¹: H is the information, and J the long-run covariance of the scores. All
/// is in search coordinates.
/// </summary>
internal sealed class Sandwich
{
    private readonly LongRunCovariance scores;
    private readonly SmallMatrix information, inverse;

    private Sandwich(SearchSpace space, double[] terms, LongRunCovariance scores, SmallMatrix information)
    {
        Space = space;
        Terms = terms;
        this.scores = scores;
        this.information = information;
        inverse = information.PseudoInverse();
        double rank = Math.Round((inverse * information).Trace());
        Inflation = rank == 0 ? 1 : (inverse * scores.Matrix).Trace() / rank;
    }

    public SearchSpace Space { get; }

    /// <summary>The log-likelihood of each bin.</summary>
    public double[] Terms { get; }

    /// <summary>Whether H is the curvature at a maximum. Elsewhere the outer product of the scores stands in.</summary>
    public bool IsAtMaximum { get; private init; }

    /// <summary>
    /// The mean eigenvalue of JH⁻¹: how many times too small a typical variance is, if rows are taken as independent.
    /// </summary>
    public double Inflation { get; }

    /// <summary>
    /// tr(JH⁻¹), in place of the number of parameters. One that the data do not determine counts as typical.
    /// </summary>
    public double EffectiveParameters => Inflation * Space.Size;

    public double DegreesOfFreedom => scores.DegreesOfFreedom;

    /// <summary>Those of each coefficient, which may be fewer; null without covariates.</summary>
    public IReadOnlyDictionary<string, double>? OfCoefficients { get; private init; }

    /// <summary>Null if some row's score is not a number.</summary>
    /// <param name="problem">What was fitted.</param>
    /// <param name="parameters">The free parameters.</param>
    /// <param name="hessian">The Hessian there, if that is a maximum and it is negative definite.</param>
    /// <param name="timeline">The bins of the problem's rows.</param>
    /// <param name="cancellation">Stops the pass over the rows.</param>
    public static Sandwich? Of(
        Problem problem, double[] parameters, double[]? hessian, Timeline timeline, CancellationToken cancellation)
    {
        var space = new SearchSpace(problem);
        var sums = ScoreSums.Of(problem, space, parameters, timeline, withSquares: hessian is null, cancellation);
        SmallMatrix information = sums.Squares
            ?? SmallMatrix.Of(space.Size, space.Size, (i, j) => -hessian![i * space.Size + j]);
        if (!sums.Scores.IsFinite() || !information.IsFinite())
            return null;
        var longRun = LongRunCovariance.Of(sums.Scores, timeline);
        return new Sandwich(space, sums.Terms, longRun, information)
        {
            IsAtMaximum = hessian is not null,
            OfCoefficients = CoefficientFreedom.Of(problem, longRun.DegreesOfFreedom),
        };
    }

    /// <summary>The degrees of freedom for some parameters together: the harmonic mean of their own.</summary>
    public double DegreesOfFreedomOf(params string[] names) => OfCoefficients is null || names.Length == 0
        ? DegreesOfFreedom
        : names.Length / names.Sum(name => 1 / OfCoefficients.GetValueOrDefault(name, DegreesOfFreedom));

    /// <summary>The estimates' covariance, given the one that independent rows would have.</summary>
    public SmallMatrix Covariance(SmallMatrix naive) => naive.Around(scores.Matrix);

    /// <summary>
    /// The inflation of a parameter that has no standard error. On an edge a few rows rule its score, which hides their
    /// memory, so it is never taken as less than the typical one.
    /// </summary>
    public double InflationOf(int i) =>
        inverse[i, i] > 0 ? Math.Max(Inflation, inverse.Around(scores.Matrix)[i, i] / inverse[i, i]) : Inflation;

    /// <summary>
    /// The weights of the χ² variables that a ratio statistic is the sum of, for a submodel with these directions.
    /// </summary>
    /// <param name="tangents">
    /// A row for each of the submodel's parameters, with the way that it moves this model's.
    /// </param>
    /// <returns>Their mean, and their mean square over its square, which is 1 if they are equal.</returns>
    public (double Mean, double Unevenness) RatioWeights(SmallMatrix tangents)
    {
        // What the larger model can fit and the submodel cannot: H⁻¹ − E(E'HE)⁻¹E'.
        SmallMatrix beyond = inverse - tangents.Transposed().Around(tangents.Around(information).PseudoInverse());
        SmallMatrix weights = beyond * scores.Matrix;
        double count = Math.Round((beyond * information).Trace()), sum = weights.Trace();
        return count < 1 || !(sum > 0)
            ? (Inflation, 1)
            : (sum / count, Math.Max(1, count * (weights * weights).Trace() / (sum * sum)));
    }
}
