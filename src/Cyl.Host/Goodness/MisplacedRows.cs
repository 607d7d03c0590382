using Cyl.Host.Utilities;

namespace Cyl.Host.Goodness;

/// <summary>
/// The total variation distance between the rows and a model, over sectors and classes that are equally likely under
/// the model.
/// </summary>
/// <param name="Share">Half the sum of the differences between the observed and the expected shares.</param>
/// <param name="ByChance">About the 95% point of that share under a true model.</param>
/// <param name="Typical">Its mean for independent rows from a true model.</param>
internal sealed record MisplacedRows(double Share, double ByChance, double Typical)
{
    // The grid is as fine as leaves about so many rows in a cell, up to a wind rose's 12 sectors by 4 classes.
    private const int RowsPerCell = 12, MinSectors = 3, MaxSectors = 12, MinClasses = 2, MaxClasses = 4;

    // The record is cut into so many spans, whose counts show how much a series varies (batch means).
    private const int Spans = 12;

    // Below the square root, since a fit absorbs a series' slowest swings. The answers calibration checks it.
    private const double InflationPower = 0.4;

    // The absolute value of a normal variable has this mean, and this coefficient of variation.
    private const double HalfNormalMean = 0.798, HalfNormalVariation = 0.756, UpperFivePercent = 1.645;

    public static MisplacedRows Of(RosenblattResiduals residuals, bool isSeries)
    {
        int count = residuals.Angles.Length;
        int classes = Math.Clamp((int)Math.Sqrt(count / RowsPerCell / 2.0), MinClasses, MaxClasses);
        int sectors = Math.Clamp(count / RowsPerCell / classes, MinSectors, MaxSectors), cells = sectors * classes;
        var counts = new double[cells * Spans];
        for (int row = 0; row < count; row++)
        {
            int sector = Math.Min((int)(residuals.Angles[row] * sectors), sectors - 1);
            int level = Math.Clamp((int)(residuals.Values[row] * classes), 0, classes - 1);
            counts[(sector * classes + level) * Spans + (int)((long)row * Spans / count)]++;
        }

        double expected = (double)count / cells, binomial = expected * (1 - 1.0 / cells), distance = 0, inflation = 0;
        for (int cell = 0; cell < cells; cell++)
        {
            ReadOnlySpan<double> bySpan = counts.AsSpan(cell * Spans, Spans);
            double observed = Vectors.Sum(bySpan);
            double variance = (Vectors.Dot(bySpan, bySpan) - observed * observed / Spans) * Spans / (Spans - 1);
            distance += Math.Abs(observed - expected);
            inflation += variance / count;
        }

        double typical = cells * HalfNormalMean * Math.Sqrt(binomial) / (2 * count);
        inflation = isSeries ? Math.Max(1, inflation) : 1;

        // Neighbouring cells of a series vary together, so that fewer of them average out.
        double margin = UpperFivePercent * HalfNormalVariation / Math.Sqrt(Math.Max(MinSectors, cells / inflation));
        double byChance = typical * Math.Pow(inflation, InflationPower) * (1 + margin);
        return new MisplacedRows(distance / (2 * count), byChance, typical);
    }
}
