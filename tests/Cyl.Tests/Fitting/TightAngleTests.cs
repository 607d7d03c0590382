using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class TightAngleTests
{
    // The angle's law is an exponential family, so its maximum is where its first four moments are the sample's.
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-3)]
    [InlineData(2e-4)]
    public void Kato_Shimizu_reaches_its_maximum_on_tight_angles(double spread)
    {
        double[] units =
            [.. Enumerable.Range(1, 60).Select(row => Math.Sin(row) + Math.Sin(row * row) + 0.2 * Math.Cos(2 * row))];
        var rows = Observations.OnCircle(
            [.. units.Select(unit => 1 + spread * unit)], [.. units.Select((_, row) => 5 + Math.Cos(3 * row))]);
        ComparisonResult result = Comparer.Compare(new DataSet(rows), new() { Models = ["KatoShimizu"] });
        ModelResult row = result.Models[0];
        Assert.Equal(FitStatus.Converged, row.Status);
        Distribution fitted = result.Fitted(Catalog, "KatoShimizu");
        Assert.Equal(row.LogLikelihood.Value, fitted.LogLikelihood(rows), 1e-4);

        double[] grid = [.. Enumerable.Range(-800, 1601).Select(step => step / 100.0)];
        double[] masses = [.. grid.Select(
            unit => Math.Exp(((IAngleDensity)fitted.Cylindrical).LogAngleDensity(1 + spread * unit)) * spread / 100)];
        for (int power = 0; power <= 4; power++)
            Assert.Equal(units.Average(unit => Math.Pow(unit, power)),
                grid.Zip(masses, (unit, mass) => mass * Math.Pow(unit, power)).Sum(), 1e-3);
    }

    [Fact]
    public void Kato_Shimizu_is_ranked_whatever_the_tails_of_tight_angles()
    {
        for (int seed = 1; seed <= 12; seed++)
        {
            var data = new DataSet(At("MardiaSutton", 10, 1, 1, 0, 2, 1e6).Simulate(60, seed));
            ComparisonResult result = Comparer.Compare(data, new() { Models = ["KatoShimizu", "MardiaSutton"] });
            Assert.True(result.Tests.Count == 1, $"{seed}: {result.Row("KatoShimizu").Cause}");
        }
    }
}
