using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class FarStartTests
{
    // On each of these samples the GGSSVM has an ordinary maximum, and a higher one at a large gamma.
    [Theory]
    [InlineData(10)]
    [InlineData(18)]
    [InlineData(29)]
    public void A_formula_without_starts_reaches_the_far_maximum_that_the_bundled_starts_find(int seed)
    {
        Model bundled = Catalog.Find("GGSSVM");
        var bare =
            new Written(((IFormula)bundled.Plugin).LogDensity, [.. bundled.Parameters]) { Support = Support.Positive };
        Observations rows = At("WeiSSVM", 2.5, 1, 2, 0.3, 0).Simulate(24, seed);
        var settings = new FitSettings(1, null, default);
        Fit expected = Optimizer.Maximize(Problem.Of(bundled, rows), [], settings with { Effort = 10 });
        Fit found = Optimizer.Maximize(Problem.Of(bare.Model, rows), [], settings);

        Assert.InRange(expected.Parameters[2], 20, double.MaxValue);
        Assert.True(found.IsRanked, found.Cause?.Text);
        Assert.InRange(found.LogLikelihood, expected.LogLikelihood - 0.01, double.MaxValue);
    }
}
