using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Tests.Data;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class RegressionLikelihoodTests
{
    [Theory]
    [InlineData("WeiSSVM[beta~x+site;mu~x+toward(z);lambda~x;kappa~site]", false)]
    [InlineData("GammaVonMises[value~x;angle~site;alpha~x]", true)]
    [InlineData("GammaVonMises:mix3[weights~x+site;beta2~x]", false)]
    [InlineData("GammaVonMises:mix2[weights~x]", true)]
    [InlineData("GammaVonMises:hmm3[transitions~x;value~site]", false)]
    [InlineData("GammaVonMises:hmm2[transitions~x+site;mu~x]", true)]
    public void The_derivatives_are_those_of_the_likelihood(string name, bool isRounded)
    {
        DataSet data = Sites.Data(40);
        Sample sample = (isRounded
            ? DataSet.Rounded(data.Observations, new(0.2, 0.25)).WithCovariates(data.Sample.Covariates)
            : data).Sample;
        sample = sample.Where(row => row % 7 != 3);
        Derivatives.AssertExact(Sites.Member(Catalog, name, sample, new SeededRandom(1)), sample);
    }

    [Theory]
    [InlineData("WeiSSVM")]
    [InlineData("OffsetNormal")]
    public void Scaled_and_turned_rows_have_the_residuals_and_moments_of_the_plain_law(string name)
    {
        DataSet data = Sites.Data(30);
        Distribution fitted = Sites.Member(Catalog, $"{name}[value~x;angle~x]", data.Sample, new SeededRandom(1));
        IReadOnlyList<double> found = RosenblattResiduals.OfRecorded(fitted, data).Value;
        double meanCube = 0;
        for (int row = 0; row < found.Count; row++)
        {
            var own = new DistributionProperties(fitted.Given(data.Sample.Covariates, row));
            Observations rows = data.Observations;
            Assert.Equal(own.ValueGiven(rows.Angles[row]).Cdf(rows.Values[row]), found[row], 1e-3);
            meanCube += own.Moment(3, 0).Cos.Value / found.Count;
        }
        Assert.Equal(1, CovariateAverage.Moments(fitted, data.Sample).MeanCube.Value / meanCube, 1e-5);
    }

    [Fact]
    public void Models_with_the_same_covariates_share_their_cells()
    {
        DataSet data = Sites.Data(200);
        Sample sample = DataSet.Rounded(data.Observations, new(1, 2)).WithCovariates(data.Sample.Covariates).Sample;
        Sample CellsOf(string name) => sample.CellsByPattern(Catalog.Find(name, sample.Covariates, "rows").Designs);
        Assert.Same(CellsOf("WeiSSVM[value~site]"), CellsOf("GammaVonMises[mu~site]"));
        Assert.True(CellsOf("WeiSSVM[value~x]").Cells.Distinct.Length
            > CellsOf("WeiSSVM[value~site]").Cells.Distinct.Length);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_forward_pass_agrees_with_the_sum_over_all_paths(int states)
    {
        // Line 4 has no value, and line 6 no covariate, which keeps the last. Hour 5 has no line, and the second track
        // starts afresh.
        (string Id, int Hour, double? Value, double? X)[] lines =
        [
            ("a", 0, 1.2, 0.5), ("a", 1, 0.4, -1), ("a", 2, null, 2), ("a", 3, 3, 0.1), ("a", 4, 2, null),
            ("a", 6, 0.7, 1.5), ("b", 3, 1, -0.4), ("b", 4, 2.5, 0.8),
        ];
        string text = "id,time,angle_rad,value,x\n"
            + string.Concat(lines.Select(
                line => Csv.Row(line.Id, $"2024-01-01 0{line.Hour}:00", 0.3 * line.Hour, line.Value, line.X) + "\n"));
        Sample sample = Tables.Read(text, new() { Id = "id", Time = "time", Covariates = ["x"] }).Sample;
        Distribution chain = Sites.Member(
            Catalog, $"GammaVonMises:hmm{states}[transitions~x+daily(1);beta~x]", sample, new SeededRandom(states));

        double Track(string id)
        {
            var own = lines.Where(line => line.Id == id).ToArray();
            double Paths(int hour, int from)
            {
                if (hour > own[^1].Hour)
                    return 1;

                double x = own.Last(line => line.Hour <= hour && line.X is not null).X.Value;
                Distribution law =
                    chain.Given(CovariateValues.AtMeans.With("x", x).At(new DateTime(2024, 1, 1, hour, 0, 0)));
                double? value = own.FirstOrDefault(line => line.Hour == hour && line.X is not null).Value;
                return Enumerable.Range(0, states).Sum(to =>
                    (from < 0 ? law.Regimes.Shares[to] : law.Regimes.Chain.Matrix[from, to])
                    * (value is double seen ? Math.Exp(law.Components[to].LogDensity(0.3 * hour, seen)) : 1)
                    * Paths(hour + 1, to));
            }

            return Math.Log(Paths(own[0].Hour, -1));
        }

        Assert.Equal(Track("a") + Track("b"), Problem.Of(chain.Model, sample).Contributions(chain.Vector).Sum(), 1e-10);
    }

    [Fact]
    public void The_links_are_those_of_the_interface()
    {
        Distribution law = Catalog.Find("WeiSSVM[beta~x;mu~x;lambda~x]").At([2, 0.5, 1, 1, 0.2, 0.3, 0.4, 0.5])
            .Given(CovariateValues.AtMeans.With("x", 2));
        Distribution byHand = At(
            "WeiSSVM", 2, 0.5 * Math.Exp(0.6), 1 + 2 * Math.Atan(0.8), 1, 2 / (1 + Math.Exp(-Math.Log(1.5) - 1)) - 1);
        Assert.Equal(byHand.LogDensity(0.7, 1.3), law.LogDensity(0.7, 1.3), 1e-12);
    }
}
