using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>The bootstrap tests of whether each model could have produced the rows.</summary>
internal static class GoodnessTable
{
    /// <summary>Null without a bootstrap.</summary>
    public static Table? Of(ComparisonResult result)
    {
        var table = new Table("Goodness of fit", Column.Left("Model"), new("Statistic"), new("Boot. p"), new("Failed"));
        bool anyFailed = result.Models.Any(model => model.GoodnessOfFit?.BootstrapFailed > 0);
        foreach (ModelResult model in result.Models)
        {
            if (model.GoodnessOfFit is { } test)
            {
                table.Add(
                    RankingTable.Name(model), Cell.Fixed(test.Statistic, 2),
                    test.BootstrapPValue is null ? "none" : Cell.Figure(Numbers.PValue(test.BootstrapPValue)),
                    Cell.Fixed(anyFailed ? test.BootstrapFailed : null, 0));
            }
        }
        if (table.Rows.Count == 0)
            return null;
        table.Footnotes.Add("A small p speaks against the model. The statistic measures how far its Rosenblatt "
            + "residuals are from uniform and "
            + $"independent; p is from {Text.Count(result.Options.Bootstrap, "sample")} of the fitted model, each "
                + "fitted again."
            + (result.Models.Any(model => model.GoodnessOfFit?.IsRandomized == true)
                ? " The test allows for the rounding of the data."
                : ""));
        return table.WithoutEmptyColumns();
    }
}
