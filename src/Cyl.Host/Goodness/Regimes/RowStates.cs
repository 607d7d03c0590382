using Cyl.Host.Goodness.Regimes;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Likelihoods.Residuals;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// What a mixture or a hidden Markov model says of the state behind each row. States are counted from 0. Immutable.
/// </summary>
public sealed class RowStates
{
    private readonly Distribution fitted;
    private readonly StateFilter filter;
    private readonly Lazy<double[][]> probabilities;
    private readonly Lazy<int[]> path;

    /// <exception cref="InputException">The model has no states, or cannot have given these rows.</exception>
    internal RowStates(Distribution fitted, Sample sample)
    {
        if (fitted.Model.Plugin is not RegimeModel model)
        {
            throw new InputException(
                $"{fitted.Model.Name} has no components or states. {RegimeName.Of(fitted.Model.Name, false, 2)} and "
                    + $"{RegimeName.Of(fitted.Model.Name, true, 2)} have.");
        }
        if (fitted.Model.SphereDimension != (sample.Points.IsSpherical ? sample.Points.Dimension : null))
            throw new InputException(
                $"{fitted.Model.Name} is a model for another kind of direction than the rows have.");
        if (model.Layout.IsChain && ChainProblem.Unordered(sample) is { } obstacle)
            throw new InputException($"{fitted.Model.Name}: {obstacle}.");
        this.fitted = fitted;
        fitted.Model.RequireCovariates(sample);
        (filter, LogLikelihood) = StateFilter.After(fitted, sample);
        if (!double.IsFinite(LogLikelihood))
            throw new InputException($"{fitted.Model.Name} gives some row no density, so the states cannot be told.");
        path = new(filter.MostLikely);
        probabilities = new(() =>
        {
            var byState = new double[StateCount][];
            for (int k = 0; k < StateCount; k++)
            {
                byState[k] = new double[sample.Count];
                filter.Smoothed(k, 0, byState[k]);
            }
            return byState;
        });
    }

    /// <summary>The number of rows.</summary>
    public int Count => Sample.Count;

    /// <summary>The number of components or states.</summary>
    public int StateCount => filter.Count;

    /// <summary>That of all rows, which for a chain is not the sum of their densities.</summary>
    public double LogLikelihood { get; }

    /// <summary>
    /// For each row, its most likely component, or its state on the most likely path of the chain (Viterbi 1967).
    /// </summary>
    public IReadOnlyList<int> MostLikely => path.Value;

    /// <summary>The rows.</summary>
    internal Sample Sample => filter.Sample;

    /// <summary>Null for a mixture, which says nothing of a row that was not seen.</summary>
    internal UnseenSteps? BetweenRows() => UnseenSteps.Of(filter);

    /// <summary>
    /// The states of the rows that count, in their order. For a model of positive values, zeros are set aside as in a
    /// comparison.
    /// </summary>
    /// <exception cref="InputException">The model has no states, or cannot have given these rows.</exception>
    public static RowStates Of(Distribution fitted, DataSet data) =>
        new(fitted, fitted.Model.RowsOf(data).Sample);

    /// <summary>For each row, the probability that it is in a state, given all rows.</summary>
    public IReadOnlyList<double> Chances(int state) => probabilities.Value[state];

    /// <summary>
    /// The residuals of each row under its law given the rows before it. If the model is right, they are uniform and
    /// independent from row to row.
    /// </summary>
    /// <param name="seed">For rounded rows.</param>
    /// <param name="mostRows">Of more rows than this, so many are taken, evenly spread.</param>
    /// <exception cref="InputException">The model is spherical.</exception>
    public RosenblattResiduals Residuals(long seed = 1, int mostRows = 10_000)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(mostRows, 1);
        if (Sample.Points.IsSpherical)
            throw new InputException("Residuals need a single angle: there are none on the sphere.");
        var options = new ResidualOptions(mostRows);
        return RosenblattTransform.OneStepAhead(fitted, filter, options, RandomStream.Residuals.Open(seed));
    }
}
