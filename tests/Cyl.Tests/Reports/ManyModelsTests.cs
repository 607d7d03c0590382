using Cyl.Reports;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public sealed class ManyModelsTests
{
    private const string Nine =
        "WeiSSVM,GGSSVM,JohnsonWehrly,Independence,MardiaSutton,KatoShimizu,"
        + "WeibullVonMises,GammaVonMises,GammaWrappedCauchy";

    [Fact]
    public void The_terminal_shows_the_winner_s_estimates_unless_asked_for_all()
    {
        static string Estimates(params string[] flags) =>
            RunCyl(["compare", Periwinkles, .. flags]).Out.Split("\nEstimates\n")[1];

        Assert.DoesNotContain("\nIndependence ", Estimates("--models", Nine));
        Assert.Contains("\nIndependence ", Estimates("--models", Nine, "--full"));
        Assert.Contains("\nIndependence ", Estimates("--models", Nine, "--all-estimates"));
    }

    [Fact]
    public void The_page_folds_the_rest_and_gives_each_error_in_the_mean_cube()
    {
        DataSet data = DataReader.Read(Periwinkles);
        ComparisonResult result = Comparer.Compare(data, new ComparisonOptions { Models = Nine.Split(',') });
        var report = new ComparisonReport(result, Catalog);
        string page = report.ToHtml(), folded = page.Split("<details>")[1].Split("</details>")[0];

        Assert.Contains("figure-density-Independence", folded);
        Assert.DoesNotContain("figure-density-WeiSSVM", folded);
        Assert.Equal(9, report.Figures.Count(figure => figure.Name.StartsWith("density-", StringComparison.Ordinal)));

        // A gamma's third moment is α(α + 1)(α + 2) / β³.
        var gamma = result.Fitted(Catalog, "GammaVonMises").Parameters;
        (double alpha, double beta) = (gamma["alpha"], gamma["beta"]);
        double meanCube = data.Observations.Values.ToArray().Average(x => x * x * x);
        double error = alpha * (alpha + 1) * (alpha + 2) / Math.Pow(beta, 3) / meanCube - 1;
        Assert.Matches(
            FormattableString.Invariant($">GammaVonMises<.*\\+{100 * error:F1}%"), page.Split(">Mean cube</h2>")[1]);
    }
}
