using Cyl.Host;
using Cyl.Reports.Figures;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>Each model's error in the mean and the mean cube of the value.</summary>
internal static class MeanCubeTable
{
    public const string Explanation = "The energy of a wind or a current follows the mean cube of its speed. "
        + "The likelihood does not, so a leading model can miss it.";

    private const int Digits = 4;

    /// <summary>
    /// The sample's figures; null if a value is negative, so that no energy is meant, or if a class has no upper end.
    /// </summary>
    public static Sector? OfSample(DataSet data) => data.Sample.Pooled.Scale.LowestValue >= 0
        && Sector.Of(data, 1) is [{ MeanCube: > 0 and < double.PositiveInfinity } whole]
        ? whole
        : null;

    /// <summary>The model's E[X] and E[X³].</summary>
    public static double?[] OfModel(DrawnModel model) =>
        model.Row.Design is not null && CovariateAverage.Moments(model.Fitted, model.Sample) is var (mean, cube)
            ? [mean, cube]
            : [model.Properties.Moment(1, 0).Cos, model.Properties.Moment(3, 0).Cos];

    /// <param name="result">The comparison.</param>
    /// <param name="sample">From <see cref="OfSample"/>.</param>
    /// <param name="models">
    /// From <see cref="OfModel"/>, in the order of <see cref="Leaders.Ranked"/>; null where a plugin failed.
    /// </param>
    public static Table Of(ComparisonResult result, Sector sample, double?[]?[] models)
    {
        var table = new Table("",
            Column.Left("Model"), new("Mean", Align.Point), new("Error"), new("Mean cube", Align.Point), new("Error"));
        table.Add("The sample", Cell.Significant(sample.Mean, Digits), Cell.Empty,
            Cell.Significant(sample.MeanCube, Digits), Cell.Empty);
        ModelResult[] ranked = Leaders.Ranked(result);
        for (int i = 0; i < models.Length; i++)
        {
            if (models[i] is [var mean, var cube])
                table.Add([RankingTable.Name(ranked[i]), .. Cells(mean, sample.Mean), .. Cells(cube, sample.MeanCube)]);
        }
        if (result.HasChain && result.Answers.Law is { } law)
            table.Footnotes.Add(
                $"Go by the law of one row, {law}. A hidden Markov model is not chosen for these figures.");
        if (result.Rows?.Sample.Cells is not null)
            table.Footnotes.Add("In the sample, a calm or a range counts at its middle.");
        else if (DataSet.Calms(result.Data) > 0)
            table.Footnotes.Add("Both leave out the calms that were set aside, and so overstate the whole record's. "
                + "--rounded auto counts them.");
        return table;
    }

    private static Cell[] Cells(double? fitted, double? observed) => (fitted / observed - 1) switch
    {
        null => ["does not exist", Cell.Empty],
        double error when double.IsFinite(error) =>
        [
            Cell.Significant(fitted, Digits),
            Cell.Figure($"{(error >= 0.0005 ? "+" : "")}{Numbers.Fixed(100 * error, 1)}%"),
        ],
        _ => ["not computed", Cell.Empty],
    };
}
