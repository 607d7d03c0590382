using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class RowTermsTests
{
    [Theory]
    [InlineData("GGSSVM", new[] { 2, 0.15, 1.4, 1, 0.8, 0.4 })]
    [InlineData("GGSSVM", new[] { 2, 0.15, 1.4, 1, 0, -0.3 })]
    [InlineData("KatoShimizu", new[] { 900, 20, 30, 1, -2, 1.5, 0.3, 0.7 })]
    public void Differences_of_the_density_give_the_derivatives_of_the_hand_derived_likelihood(
        string name, double[] point)
    {
        Distribution truth = At(name, point);
        Observations rows = truth.Simulate(300);
        int size = point.Length;
        double[] gradient = new double[size], hessian = new double[size * size];
        double value = ((IFastLikelihood)truth.Model.Plugin).Prepare(rows).Evaluate(point, gradient, hessian);

        TermsAt terms = RowTerms.Of(ModelCatalog.Of(Toy.Plain(name)).Find(name), new Sample(rows)).At(point);
        double[] slopes = new double[size], bends = new double[size * size], scores = new double[size * rows.Count];
        Assert.Equal(value, terms.AddWeighted(0, [.. Enumerable.Repeat(1.0, rows.Count)], slopes, bends), 1e-9);
        terms.Scores(0, new double[rows.Count], scores);
        double Scale(int j) => Math.Sqrt(Math.Abs(hessian[j * size + j]));
        for (int j = 0; j < size; j++)
        {
            Assert.Equal(gradient[j], slopes[j], 1e-6 * Scale(j));
            Assert.Equal(gradient[j], scores.Skip(j * rows.Count).Take(rows.Count).Sum(), 1e-6 * Scale(j));
            for (int k = 0; k < size; k++)
                Assert.Equal(hessian[j * size + k], bends[j * size + k], 1e-3 * Scale(j) * Scale(k));
        }
    }
}
