using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;

namespace Cyl.Tests.RegimeModels;

/// <summary>The passes over a chain, against a sum over every sequence of states.</summary>
public sealed class BruteForceTests
{
    private const int Rows = 6;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_likelihood_the_chances_and_the_likeliest_path_agree(int seed)
    {
        (Distribution chain, Sample sample) = Case(seed);
        List<(int[] Path, double Chance)> paths = Paths(chain, sample, Rows);
        double total = paths.Sum(path => path.Chance);

        var states = new RowStates(chain, sample);

        Assert.Equal(Math.Log(total), states.LogLikelihood, 1e-10);
        Assert.Equal(paths.MaxBy(path => path.Chance).Path, states.MostLikely);
        for (int row = 0; row < Rows; row++)
        {
            for (int k = 0; k < states.StateCount; k++)
                Assert.Equal(paths.Where(path => path.Path[row] == k).Sum(path => path.Chance) / total,
                    states.Chances(k)[row], 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_row_contributes_its_density_given_the_rows_before_it(int seed)
    {
        (Distribution chain, Sample sample) = Case(seed);
        double Before(int rows) => rows == 0 ? 0 : Math.Log(Paths(chain, sample, rows).Sum(path => path.Chance));

        double[] terms = Problem.Of(chain.Model, sample).Contributions(chain.Vector);

        Assert.All(Enumerable.Range(0, Rows), row => Assert.Equal(Before(row + 1) - Before(row), terms[row], 1e-10));
    }

    [Fact]
    public void A_row_without_an_angle_counts_by_its_value_and_one_without_a_value_is_a_step_unseen()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("rows.csv", "angle_rad,value\n0.3,2.5\n,3.25\n2.9,\n-3,0.25\n1,0.5\n");
        DataSet data = DataReader.Read(file, new ReadOptions { Rounded = new Rounding(0, 0) });
        IReadOnlyList<Distribution> laws = Chains.Walker.Components;
        double[] Point(double angle, double value) => [.. laws.Select(law => Math.Exp(law.LogDensity(angle, value)))];
        double[] gammas =
        [
            MathNet.Numerics.Distributions.Gamma.PDF(1.5, 5, 3.25),
            MathNet.Numerics.Distributions.Gamma.PDF(3, 1, 3.25),
        ];

        double[] forward = [2 / 3.0, 1 / 3.0];
        foreach (double[] seen in (double[][])[Point(0.3, 2.5), gammas, [1, 1], Point(-3, 0.25), Point(1, 0.5)])
            forward =
                [(0.9 * forward[0] + 0.2 * forward[1]) * seen[0], (0.1 * forward[0] + 0.8 * forward[1]) * seen[1]];

        Assert.Equal(Math.Log(forward.Sum()), RowStates.Of(Chains.Walker, data).LogLikelihood, 1e-6);
    }

    [Fact]
    public void A_very_long_gap_is_as_good_as_a_new_track()
    {
        Observations rows = Chains.Walker.Simulate(2);
        double Apart(int track, long step)
        {
            var order = new RowOrder.Builder();
            order.Add(0, 0);
            order.Add(track, step);
            return new RowStates(Chains.Walker, new Sample(rows, order.Finish())).LogLikelihood;
        }

        Assert.Equal(Chains.Walker.LogDensities(rows).Sum(), Apart(1, 1), 1e-12);
        Assert.Equal(Apart(1, 1), Apart(0, 1_000_000_000_001), 1e-12);
    }

    [Theory]
    [InlineData("WeiSSVM:hmm3", false)]
    [InlineData("MardiaSutton:hmm2", false)]
    [InlineData("Independence:hmm4", false)]
    [InlineData("GammaVonMises:hmm2", true)]
    [InlineData("WeiSSVM:mix4", false)]
    [InlineData("GammaVonMises:mix2", true)]
    public void The_derivatives_and_the_rows_scores_agree_with_differences(string name, bool isRounded)
    {
        const double Step = 1e-5;
        var random = new Random(3);
        Distribution law = Fixtures.RandomMember(Fixtures.Catalog.Find(name), random);
        Observations rows = law.Simulate(isRounded ? 40 : 300);
        RowOrder order = Chains.BrokenOrder(rows.Count, random, longestGap: 11);
        var steps = new Rounding(Math.PI / 8, 0.5);
        Sample sample = isRounded
            ? Recording.InCells(WrittenRows.Of(steps.Apply(rows)), order, steps, null, out _)
            : new Sample(rows, order);
        var problem = Problem.Of(law.Model, sample);
        double[] all = law.Model.Restriction.Expand(law.Vector);
        int size = all.Length;
        double[] gradient = new double[size], hessian = new double[size * size], summed = new double[size];
        ILikelihood likelihood = problem.Likelihood();

        likelihood.Evaluate(all, gradient, hessian);
        problem.Scores(law.Vector, [0, 7, rows.Count], (_, _, terms, scores) =>
        {
            for (int i = 0; i < scores.Length; i++)
                summed[i / terms.Length] += scores[i];
        }, default);

        for (int j = 0; j < size; j++)
        {
            double Moved(double move, double[] slopes)
            {
                double[] moved = [.. all];
                moved[j] = law.Model.Plugin.Parameters[j].IsLogScaled ? all[j] * Math.Exp(move) : all[j] + move;
                return likelihood.Evaluate(moved, slopes, []);
            }

            // A held amplitude of zero has no room below.
            if (law.Model.Restriction.Sources[j] < 0)
                continue;
            double[] above = new double[size], below = new double[size];
            Assert.Equal((Moved(Step, above) - Moved(-Step, below)) / (2 * Step), gradient[j], 1e-4);
            Assert.Equal(gradient[j], summed[j], 1e-7);
            Assert.All(Enumerable.Range(0, size), i =>
                Assert.Equal((above[i] - below[i]) / (2 * Step), hessian[i * size + j], 1e-3));
        }
    }

    // Some cases have a transition of zero.
    private static (Distribution Chain, Sample Sample) Case(int seed)
    {
        var random = new Random(seed);
        Distribution chain =
            Fixtures.RandomMember(Fixtures.Catalog.Find(seed % 2 == 0 ? "WeiSSVM:hmm2" : "WeiSSVM:hmm3"), random);
        if (seed % 6 == 3)
            chain = chain.Model.At([.. chain.Vector[..^1], 0]);
        return (chain, new Sample(chain.Simulate(Rows, seed), Chains.BrokenOrder(Rows, random)));
    }

    // Each sequence of states at the first rows, with the joint chance of it and of those rows.
    private static List<(int[] Path, double Chance)> Paths(Distribution chain, Sample sample, int rows)
    {
        double[] matrix = chain.Regimes.Mixing;
        int count = chain.Components.Count;
        double[] After(int state, long steps)
        {
            double[] chances = [.. Enumerable.Range(0, count).Select(k => k == state ? 1.0 : 0)];
            for (int step = 0; step < steps; step++)
                chances = [.. Enumerable.Range(0, count)
                    .Select(to => chances.Select((chance, from) => chance * matrix[from * count + to]).Sum())];
            return chances;
        }

        double[] stationary = After(0, 300);
        List<(int[] Path, double Chance)> paths = [([], 1)];
        for (int row = 0; row < rows; row++)
        {
            (int track, long step) = sample.Order.PlaceOf(row);
            bool isNew = row == 0 || sample.Order.PlaceOf(row - 1).Track != track;
            double[] densities = [.. chain.Components.Select(
                law => Math.Exp(law.LogDensity(sample.Points.Angles[row], sample.Points.Values[row])))];
            paths = [.. paths.SelectMany(path =>
                (isNew ? stationary : After(path.Path[^1], step - sample.Order.PlaceOf(row - 1).Step))
                    .Select((chance, k) => ((int[])[.. path.Path, k], path.Chance * chance * densities[k])))];
        }
        return paths;
    }
}
