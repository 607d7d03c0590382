using CsCheck;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class FastLikelihoodTests
{
    [Theory]
    [InlineData("WeiSSVM", 3)]
    [InlineData("Independence", 3)]
    [InlineData("GGSSVM", 3)]
    [InlineData("JohnsonWehrly", 3)]
    [InlineData("MardiaSutton", 3)]
    [InlineData("KatoShimizu", 3)]
    [InlineData("WeiSSFVML", 2)]
    [InlineData("WeiSSFVML", 3)]
    [InlineData("WeiSSFVML", 5)]
    public void Value_and_derivatives_match_the_plain_density(string name, int dimension)
    {
        Model model = Catalog.InDimension(dimension).Find(name);
        Gen.Select(Gen.Long, Gen.Int[9, 150], Gen.Bool).ForCases(20, drawn =>
        {
            var (seed, count, isWeighted) = drawn;
            var random = new SeededRandom(seed);
            Distribution truth = RandomMember(model, random);
            Observations data = truth.Simulate(count, random);
            int[] all = [.. Enumerable.Range(0, count)];
            data = data.Take(all, isWeighted ? [.. all.Select(_ => 1.0 + random.Next(4))] : null);
            var space = new SearchSpace(Problem.Of(model, data));

            // Half of the points have their amplitudes negative, so that folding is covered.
            double[] z = [.. space.ToSearch(truth.Vector)
                .Select((x, i) => space.Coordinates[i].Parameter.Phase is not null && seed % 2 == 0 ? -x : x)];
            var fast = Derivatives(
                new Objective(
                    space, Problem.Of(model, data).Likelihood(), data.TotalWeight, default, mayProfile: false),
                z);
            var plain = Differences(
                new Objective(space, new PlainLikelihood(new Model(model.Loaded), data), data.TotalWeight, default), z);
            Assert.Equal(plain.Value, fast.Value, 1e-11 * (Math.Abs(plain.Value) + count));

            // Each derivative is held to its own coordinates' scale. The one stands in where a curvature happens to
            // vanish.
            double Scale(int i) => Math.Sqrt(1 + Math.Abs(plain.Hessian[i * z.Length + i]));
            for (int i = 0; i < z.Length; i++)
            {
                Assert.Equal(plain.Gradient[i], fast.Gradient[i], 1e-5 * Scale(i));
                for (int j = 0; j < z.Length; j++)
                    Assert.Equal(
                        plain.Hessian[i * z.Length + j], fast.Hessian[i * z.Length + j], 1e-4 * Scale(i) * Scale(j));
            }
        });
    }

    [Theory]
    [InlineData("WeiSSVM")]
    [InlineData("GGSSVM")]
    [InlineData("WeiSSFVML")]
    public void The_profiled_rate_is_the_best_one_over_many_blocks_of_rows(string name)
    {
        Distribution truth = RandomMember(Catalog.Find(name), new SeededRandom(5));
        Observations data = truth.Simulate(20_003);
        double[] parameters = [.. truth.Vector];
        double profile = ((IProfiledLikelihood)Problem.Of(truth.Model, data).Likelihood())
            .EvaluateProfile(parameters, [], []);
        double PlainAt(double factor) =>
            truth.Model.At([.. parameters.Select((value, i) => i == 1 ? value * factor : value)]).LogLikelihood(data);
        Assert.Equal(PlainAt(1), profile, 1e-7);
        Assert.True(PlainAt(1.0001) < profile && PlainAt(0.9999) < profile);
    }

    [Fact]
    public void Reading_another_points_parameters_does_not_disturb_the_derivatives()
    {
        var problem = Problem.Of(Catalog.Find("JohnsonWehrly"), DataReader.Read(Periwinkles).Observations);
        var space = new SearchSpace(problem);
        var objective = new Objective(space, problem.Likelihood(), 31, default);
        double[] expected = Derivatives(objective, [-2, 1, -0.5]).Gradient;
        objective.Parameters([-2, 1, 0.5]);
        Assert.Equal(expected, Derivatives(objective, [-2, 1, -0.5]).Gradient);
    }

    // Of the fourth order, since the search's own differences are too rough to judge a small entry by.
    private static (double Value, double[] Gradient, double[] Hessian) Differences(Objective objective, double[] z)
    {
        const double Step = 5e-4;
        static double Slope(Func<double[], double> f, double[] at, int i)
        {
            double Moved(int steps) => f([.. at.Select((x, j) => j == i ? x + steps * Step : x)]);
            return (8 * (Moved(1) - Moved(-1)) - Moved(2) + Moved(-2)) / (12 * Step);
        }

        double InOne(double[] at, int i) => Slope(point => objective.Value(point), at, i);
        var hessian = new double[z.Length * z.Length];
        for (int i = 0; i < z.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                hessian[i * z.Length + j] = hessian[j * z.Length + i] = Slope(at => InOne(at, i), z, j);
        }
        return (objective.Value(z), [.. z.Select((_, i) => InOne(z, i))], hessian);
    }

    private static (double Value, double[] Gradient, double[] Hessian) Derivatives(Objective objective, double[] z)
    {
        (double value, double[] gradient, double[] hessian) =
            (objective.Value(z), new double[z.Length], new double[z.Length * z.Length]);
        Assert.True(objective.Derivatives(z, value, gradient, hessian));
        return (value, gradient, hessian);
    }
}
