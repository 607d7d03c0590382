using Cyl.Host.Fitting;
using Cyl.Host.Inference;
using Cyl.Host.Properties;
using Cyl.Host.Samples;

namespace Cyl.Host.Goodness;

/// <summary>Measures how well a fit describes the rows, in terms that a user can judge.</summary>
internal sealed class Adequacy(Sample sample, SerialCorrelation serial, FitResiduals residuals, FitSettings settings)
{
    // A misplaced share matters if it lies this far above what independent rows from a true model give.
    private const double LargeExcess = 0.04;

    // A short series allows chance so much that nothing can be proved. This multiple of its 95% point is then enough.
    private const double NearChance = 0.93, VeryLargeExcess = 0.1;

    // An error in the mean cube matters above this, if it is also so many standard errors of the sample's mean cube.
    private const double LargeCubeError = 0.25, ClearCubeError = 2.5;

    // Of more rows than this, so many give the spread of the cubes.
    private const int SpreadRows = 4096;

    private Sector? Whole => field ??= sample.Pooled.Scale.LowestValue >= 0 ? SampleSectors.Whole(sample) : null;

    public AdequacyResult Of(Fit fit)
    {
        static double? Error(double? fitted, double? observed) =>
            observed > 0 && fitted / observed is double ratio && double.IsFinite(ratio + observed.Value)
                ? ratio - 1
                : null;

        (double? Mean, double? MeanCube)? moments = Whole is null
            ? null
            : settings.Try(fit.Model, _ => ((double?, double?)?)CovariateAverage.Moments(fit.Distribution, sample));

        MisplacedRows? misplaced = residuals.Marginal(fit) is { } found
            ? MisplacedRows.Of(found, serial.IsPresent)
            : null;
        double? cubeError = Error(moments?.MeanCube, Whole?.MeanCube);
        return new AdequacyResult
        {
            MeanError = Error(moments?.Mean, Whole?.Mean),
            MeanCubeError = cubeError,
            MisplacedShare = misplaced?.Share,
            MisplacedByChance = misplaced?.ByChance,
            IsPoor = (misplaced is not null && IsLarge(misplaced)) || (cubeError is double error && IsLarge(error)),
        };
    }

    private static bool IsLarge(MisplacedRows misplaced)
    {
        double excess = misplaced.Share - misplaced.Typical;
        return (excess > LargeExcess && misplaced.Share > misplaced.ByChance)
            || (excess > VeryLargeExcess && misplaced.Share > NearChance * misplaced.ByChance);
    }

    private bool IsLarge(double cubeError)
    {
        if (Math.Abs(cubeError) < LargeCubeError)
            return false;
        Observations rows = sample.Pooled.Thinned(SpreadRows).Points;
        double variation = 0, effective = Math.Min(sample.Size, serial.EffectiveRows);
        for (int row = 0; row < rows.Count; row++)
            variation += rows.Weight(row) * Math.Pow(Math.Pow(rows.Values[row], 3) / Whole!.MeanCube!.Value - 1, 2);
        return Math.Abs(Math.Log(1 + cubeError)) > ClearCubeError
            * Math.Sqrt(variation / rows.TotalWeight / effective);
    }
}
