using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

/// <summary>The periwinkle table of Abe and Ley. Their angles are the recorded ones less π.</summary>
public class PaperTableTests
{
    // Half a unit of the last printed digit, and a little for the paper's own optimizer.
    private const double Printed = 0.007;

    public static TheoryData<string, int, double[], double[]> Table { get; } = new()
    {
        { "WeiSSVM", 1, [-168.57, 347.13, 354.30], [2.01, 0.05, -1.90, 1.68, 1.00] },
        { "GGSSVM", 2, [-168.56, 349.13, 357.73], [2.00, 0.05, 2.04, -1.90, 1.70, 1.00] },
        { "KatoShimizu", 3, [-168.46, 352.93, 364.40], [28.58, 24.43, 29.63, -2.11, -0.97, 8.16, 0.73, 3.46] },
        { "MardiaSutton", 4, [-176.88, 365.75, 374.36], [28.58, 24.43, 29.63, -2.11, -1.52, 2.59] },
        { "JohnsonWehrly", 5, [-182.93, 371.86, 376.16], [0.10, -1.70, 1.44] },
        { "Independence", 6, [-187.25, 382.50, 388.24], [1.54, 0.02, -2.97, 1.00] },
    };

    [Theory]
    [MemberData(nameof(Table))]
    public void A_row_is_reproduced(string model, int rank, double[] scores, double[] estimates)
    {
        ModelResult row = PeriwinkleResult.Row(model);
        Assert.Equal((FitStatus.Converged, rank, estimates.Length), (row.Status, row.Rank, row.ParameterCount));
        Assert.Equal(scores, [row.LogLikelihood.Value, row.Aic.Value, row.Bic.Value], IsAsPrinted);
        Assert.Equal(
            estimates, row.Parameters.Values.Select(p =>
                p.Period is double period ? Circle.Wrap(p.Estimate - Math.PI, period) : p.Estimate), IsAsPrinted);
    }

    [Fact]
    public void The_tests_are_the_papers()
    {
        Assert.Equal(
            [
                ("JohnsonWehrly", "WeiSSVM", 2),
                ("Independence", "WeiSSVM", 1), ("WeiSSVM", "GGSSVM", 1),
                ("MardiaSutton", "KatoShimizu", 2),
            ],
            PeriwinkleResult.Tests.Select(test => (test.Null, test.Alternative, test.Df)));
        Assert.All(PeriwinkleResult.Tests, test => Assert.Equal(TestReference.ChiSquare, test.Reference));

        // The paper doubles a difference of rounded figures. With 2 degrees of freedom the tail is exp(−T/2).
        Assert.Equal(28.72, PeriwinkleResult.Tests[0].Statistic, 0.02);
        Assert.Equal(37.36, PeriwinkleResult.Tests[1].Statistic, 0.02);
        Assert.Equal(Math.Exp(-PeriwinkleResult.Tests[0].Statistic / 2), PeriwinkleResult.Tests[0].PValue.Value, 1e-18);
    }

    [Fact]
    public void The_criteria_follow_their_definitions()
    {
        ModelResult first = PeriwinkleResult.Models[0], second = PeriwinkleResult.Models[1];
        Assert.Equal(first.Aic.Value + 2.0 * 5 * 6 / (31 - 5 - 1), first.Aicc.Value, 1e-10);
        Assert.Equal(1, PeriwinkleResult.Models.Sum(row => row.AkaikeWeight.Value), 1e-12);
        Assert.Equal(Math.Exp(-second.DeltaAic.Value / 2), second.AkaikeWeight.Value / first.AkaikeWeight.Value, 1e-12);
    }

    [Fact]
    public void The_required_contract_alone_gives_the_same_table_and_errors()
    {
        ComparisonResult plain = Toy.Comparer([.. PaperPlugins.Select(Toy.Plain)])
            .Compare(DataReader.Read(Periwinkles));
        foreach (ModelResult row in PeriwinkleResult.Models)
        {
            Assert.Equal(row.LogLikelihood.Value, plain.Row(row.Name).LogLikelihood.Value, 1e-5);
            foreach ((string name, ParameterResult expected) in row.Parameters)
                Assert.Equal(expected.StandardError ?? 0, plain.Row(row.Name).Parameters[name].StandardError
                    ?? 0, 0.002 * expected.StandardError ?? 0);
        }
    }

    private static bool IsAsPrinted(double printed, double computed) => Math.Abs(printed - computed) <= Printed;
}
