using System.Numerics;
using Cyl.Host.Goodness;
using Cyl.Host.Inference.Regression;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Results;
using Cyl.Host.Samples;

namespace Cyl.Host;

/// <summary>
/// The table of <c>--residuals</c>: for each row of the input, its log-density, its fitted means and its
/// <see cref="RosenblattResiduals"/>. Those of a hidden Markov model are given the rows before it.
/// </summary>
public sealed class ResidualTable
{
    private static readonly string[] Own =
        ["logDensity", "fittedMean", "fittedDirection", "angleResidual", "valueResidual", "valueScore"];

    private readonly DataSet data;
    private readonly double[][] columns;

    /// <summary>Computes the figures.</summary>
    /// <param name="fitted">The model.</param>
    /// <param name="data">The rows. Zeros are taken as in a comparison.</param>
    /// <param name="seed">Spreads rounded rows, and those without an angle, over their cells.</param>
    /// <exception cref="InputException">The rows are a table of classes, or do not suit the model.</exception>
    public ResidualTable(Distribution fitted, DataSet data, long seed = 1)
    {
        Require(data);
        (this.data, Model) = (fitted.Model.RowsOf(data), fitted.Model.Name);
        Sample sample = this.data.Sample;
        sample = sample.Points.Weights.IsEmpty ? sample : sample.Take([.. Enumerable.Range(0, sample.Count)], null);
        fitted.Model.RequireCovariates(sample);
        RosenblattResiduals? residuals = sample.Points.IsSpherical
            ? null
            : RosenblattResiduals.OfFit(fitted, sample, new ResidualOptions(int.MaxValue, MayBeRough: false), seed);
        Warnings = residuals?.Warnings ?? [];
        double[] terms = Problem.Of(fitted.Model, sample).Contributions(fitted.Vector);
        columns = residuals is null
            ? [terms]
            : [terms, .. Means(fitted, sample), residuals.Angles, residuals.Values, residuals.ValueScores()];
    }

    /// <summary>The name of the model whose figures these are.</summary>
    public string Model { get; }

    /// <summary>Why the residuals may be wrong; empty if they are accurate.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal static string Columns => InputLines.Heading(Own);

    /// <summary>Of the model that ranks first, on the rows that were compared.</summary>
    /// <exception cref="InputException">
    /// No model is ranked, or the result holds no rows, or they are a table of classes.
    /// </exception>
    public static ResidualTable Of(ComparisonResult result, ModelCatalog catalog) =>
        new(result.Fitted(catalog), InputLines.RowsOf(result), result.Options.Seed);

    /// <summary>Writes CSV with a header, in the order of the input's lines.</summary>
    public void WriteCsv(TextWriter writer)
    {
        writer.Write(Columns + "\n");
        foreach ((_, string cells) in Rows())
            writer.Write(cells + "\n");
    }

    /// <inheritdoc cref="InputLines.Require"/>
    internal static void Require(DataSet data) => InputLines.Require(data, "--residuals");

    internal IEnumerable<(int Line, string Cells)> Rows() => InputLines.Write(data, InputLines.Of(data).Select(input =>
        (input, Own.Select((_, i) => input.Row >= 0 && i < columns.Length ? columns[i][input.Row] : (object?)null))));

    private static double[][] Means(Distribution fitted, Sample sample)
    {
        StateFilter? filter = fitted.Regimes is null ? null : StateFilter.After(fitted, sample).Filter;
        IReadOnlyList<Distribution> laws = filter is null ? [fitted] : fitted.Components;
        var function = new MeanFunction(fitted, row: null);
        double[] values = new double[sample.Count];
        double[] directions = new double[sample.Count];
        double[] weights = [.. laws.Select(_ => 1.0)];
        for (int row = 0; row < sample.Count; row++)
        {
            filter?.Predict(row, weights);
            Complex resultant = 0;
            for (int k = 0; k < laws.Count; k++)
            {
                (double mean, Complex own) = weights[k] > 0
                    ? function.MeansOf(laws[k].Given(sample.Covariates, row))
                    : default;
                (values[row], resultant) = (values[row] + weights[k] * mean, resultant + weights[k] * own);
            }

            directions[row] = AngleLaw.DirectionOf(resultant.Real, resultant.Imaginary) ?? double.NaN;
        }

        return [values, directions];
    }
}
