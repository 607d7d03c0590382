using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>The likelihood ratio tests.</summary>
internal static class TestTable
{
    private const string EdgeMark = "†";

    // Further out, the tail of an approximate law says nothing.
    private const double SmallestShown = 1e-4;

    /// <summary>A p-value from an approximate law.</summary>
    public static Cell Approximate(double? p) =>
        Cell.Figure(p < SmallestShown ? "<0.0001" : p < 10 * SmallestShown ? Numbers.Fixed(p, 4) : Numbers.PValue(p));

    /// <summary>Null if no models are nested.</summary>
    public static Table? Of(ComparisonResult result)
    {
        if (result.Tests.Count == 0)
            return null;
        var table = new Table("Likelihood ratio tests", Column.Left("Submodel"), Column.Left("Within"),
            Column.Left("Hypothesis"), new("Statistic"), new("Adjusted"), new("df"),
            new(result.IsSeries ? "Robust p" : "p"), new("Boot. p"), new("Failed"))
        { KeyColumns = 2, FoldedColumns = result.Tests.Any(test => test.Hypothesis != "") ? 3 : 2 };
        bool anyFailed = result.Tests.Any(test => test.BootstrapFailed > 0);
        Cell Name(string name) =>
            result.Models.FirstOrDefault(model => model.Name == name) is { } model ? RankingTable.Name(model) : name;
        foreach (TestResult test in result.Tests)
        {
            string p = test.Log10PValue is null ? Numbers.PValue(test.PValue) : Numbers.Probability(test.Log10PValue);
            if (result.IsSeries)
                p = Approximate(test.RobustPValue).Text;
            string mark = test.Reference == TestReference.EdgeMixture ? EdgeMark : "";
            Cell asymptotic = p == "" ? "none" : new Cell(p, CellKind.Figure, mark);
            Cell bootstrap = test is { BootstrapPValue: null, BootstrapFailed: not null }
                ? "failed"
                : Cell.Figure(Numbers.PValue(test.BootstrapPValue));
            table.Add(
                Name(test.Null), Name(test.Alternative), new Cell(test.Hypothesis, CellKind.Symbol),
                Cell.Fixed(test.Statistic, 2), Cell.Fixed(test.RobustStatistic, 2), Cell.Fixed(test.Df, 0),
                asymptotic, bootstrap, Cell.Fixed(anyFailed ? test.BootstrapFailed : null, 0));
        }
        table.Footnotes.Add(result.IsSeries
            ? "The adjusted statistic and the robust p allow for the dependence of the rows. "
                + "A small p speaks against the submodel."
            : "p is from the chi-square law. A small one speaks against the submodel.");
        if (result.Tests.Any(test => test.Reference == TestReference.EdgeMixture))
            table.Footnotes.Add(
                $"{EdgeMark} The submodel lies on an edge, so p is from an equal mixture of two chi-square laws.");
        if (result.Tests.Any(test => test.PValue is null))
            table.Footnotes.Add(
                $"none: no chi-square law holds{(result.IsSeries ? "" : ", and only the bootstrap gives a p-value")}.");
        if (result.Options.Bootstrap is > 0 and int count && (!result.IsSeries || result.Tests.Any(IsBootstrapped)))
        {
            table.Footnotes.Add(
                $"Boot. p: from {Text.Count(count, "sample")} of the fitted submodel, so it is never below " +
                $"{Numbers.PValue(1.0 / (count + 1))}." +
                (anyFailed ? " Failed: the samples that could not be fitted." : ""));
        }
        return table.WithoutEmptyColumns();
    }

    private static bool IsBootstrapped(TestResult test) => test.BootstrapFailed is not null;
}
