using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures;

/// <summary>
/// A ranked model while its figures are drawn. It serves one thread, and runs the plugin's code only when asked.
/// </summary>
internal sealed class DrawnModel(ComparisonResult result, ModelCatalog catalog, ModelResult row)
{
    // A figure evaluates the law at some hundred thousand points, and needs two digits.
    private const int Strata = 32;

    private Distribution? fitted;
    private (Distribution Whole, IReadOnlyList<Distribution> Components)? averaged;
    private DistributionProperties? properties;

    public ModelResult Row => row;

    public string Name => row.Name;

    public string Title => row.Status == FitStatus.Limit ? $"{Name} (at a limit)" : Name;

    /// <summary>
    /// Its part in the names of figures. The rank is added where two models' names would make one file name.
    /// </summary>
    public string Id => Stem(row)
        + (result.Models.Count(other => Stem(other).Equals(Stem(row), StringComparison.OrdinalIgnoreCase)) > 1
            ? Text.Invariant($"-{row.Rank}")
            : "");

    public Distribution Fitted => fitted ??= result.Fitted(catalog, Name);

    /// <summary>The law that the rows follow as a whole: the fit, averaged over their covariates.</summary>
    public Distribution Distribution => Averaged.Whole;

    /// <summary>The same for each component or state.</summary>
    public IReadOnlyList<Distribution> Components => Averaged.Components;

    public Sample Sample => result.Rows!.Sample;

    public DistributionProperties Properties => properties ??= new DistributionProperties(Distribution);

    public bool IsChain => row.ModelsDependence;

    public string ResidualTitle => IsChain ? $"{Title}, one step ahead" : Title;

    private (Distribution Whole, IReadOnlyList<Distribution> Components) Averaged =>
        averaged ??= CovariateAverage.Averaged(Fitted, Sample, Strata);

    /// <summary>The states of the compared rows. They are large and quickly found, so they are not kept.</summary>
    public RowStates FindStates() => new(Fitted, Sample);

    /// <exception cref="InputException">Some residual is not a number.</exception>
    public RosenblattResiduals Residuals(Sample rows, ResidualOptions options)
    {
        var residuals = RosenblattResiduals.OfFit(Fitted, rows, options, result.Options.Seed);
        if (residuals.Angle.Concat(residuals.Value).Any(double.IsNaN))
            throw new InputException(
                residuals.Warnings is [var cause, ..] ? cause : "its residuals could not be computed");
        return residuals;
    }

    private static string Stem(ModelResult model) => Figure.SafeName(model.Name[..Math.Min(model.Name.Length, 60)]);
}

/// <summary>A model's curve in a figure that shows several.</summary>
internal sealed record Curve(string Label, Pen Pen, double[] Heights);
