using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Cells;
using Cyl.Host.Notes;
using Cyl.Host.Plugins;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class CellTermsTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void The_cells_of_a_grid_sum_to_one()
    {
        var random = new SeededRandom(1);
        foreach (string name in PaperPlugins.Concat(PaperPlugins).Concat(PaperPlugins))
        {
            Distribution law = RandomMember(Catalog.Find(name), random);
            (int sectors, double start, double step) =
                (3 + random.Next(20), random.NextDouble(), 0.1 + random.NextDouble());
            double[] edges = [.. Enumerable.Range(1, 6).Select(i => i * step), Infinity];
            RowCell[] cells =
            [
                new(Interval.Turn, Interval.UpTo(edges[0])),
                .. Enumerable.Range(0, sectors).SelectMany(sector => edges.Zip(edges[1..], (from, to) => new RowCell(
                    new(start + Math.Tau * sector / sectors, start + Math.Tau * (sector + 1) / sectors),
                    new(from, to)))),
            ];
            Assert.Equal(1, Terms(law, cells).Sum(Math.Exp), CellIntegrals.RequiredAccuracy / 10);
            Assert.Equal(1, RowTerms.Of(law.Model, Station.Of(cells).Finer).Values(law.Vector).Sum(Math.Exp), 1e-9);
        }
    }

    // Given its angle, the WeiSSVM's value is Weibull, and its angle is wrapped Cauchy when λ is 0.
    [Theory]
    [InlineData(2, 0.8)]
    [InlineData(0.08, 0.8)]
    [InlineData(2, 7)]
    [InlineData(150, 2)]
    public void Poles_narrow_angles_and_far_tails_match_closed_forms(double alpha, double kappa)
    {
        double Tilt(double angle) =>
            2 / (1 + Math.Exp(2 * kappa)) + 2 * Math.Tanh(kappa) * Math.Pow(Math.Sin(angle / 2), 2);
        double LogAngle(double angle) => -Math.Log(Math.Tau * Math.Cosh(kappa) * Tilt(angle));
        double Around(double angle) => Math.Atan(Math.Exp(kappa) * Math.Tan(angle / 2)) / Math.PI;
        double far = Math.Pow(40 / Tilt(2), 1 / alpha);
        double[] terms = Terms(At("WeiSSVM", alpha, 1, 0, kappa, 0),
            new(new(-0.3, 0.5), new(0, Infinity)),
            new(Interval.Exactly(2), Interval.UpTo(1)),
            new(Interval.Exactly(2), new(far, Infinity)));
        Assert.Equal(Math.Log(Around(0.5) - Around(-0.3)), terms[0], 1e-7);
        Assert.Equal(LogAngle(2) + Math.Log(1 - Math.Exp(-Tilt(2))), terms[1], 1e-7);
        Assert.Equal(LogAngle(2) - 40, terms[2], 1e-7);
    }

    [Fact]
    public void A_value_without_an_angle_has_its_marginal_density()
    {
        Distribution law = At("GGSSVM", 2.5, 0.5, 1.3, 3, 1.2, 0.6);
        double expected = ((IValueDensity)law.Cylindrical).LogValueDensity(9);
        Assert.Equal(expected, Terms(law, new RowCell(Interval.Turn, Interval.Exactly(9)))[0], 1e-9);
    }

    [Fact]
    public void Scores_and_weighted_sums_match_differences_of_the_terms()
    {
        Sample sample = Station.Read(60, (angle, speed) => speed switch
        {
            < 3 => $"VRB,{speed}",
            > 12 => $"{angle},>12",
            < 5 => $"{angle},3-5",
            _ => $"{angle},{speed}",
        }, new() { Rounded = new(0, 0), Calm = 2 }).Sample;
        RowTerms terms = RowTerms.Of(Station.Truth.Model, sample);
        double[] at = Station.Truth.Vector, weights = [.. Enumerable.Range(0, 60).Select(row => row % 4 / 2.0)];
        double[] expected = new double[300], scores = new double[300];
        new DifferencedTerms(Station.Truth.Model, sample, at, moved => terms.At(moved).Values)
            .Scores(0, new double[60], expected);
        terms.At(at).Scores(0, new double[60], scores);
        Assert.All(expected.Zip(scores), pair => Assert.Equal(pair.First, pair.Second, 1e-6));

        // The first two parameters are positive, so their derivatives are in the logarithm.
        double[] Gradient(int j, double move)
        {
            double[] moved = [.. at], gradient = new double[5];
            moved[j] = j < 2 ? at[j] * Math.Exp(move) : at[j] + move;
            terms.At(moved).AddWeighted(0, weights, gradient, []);
            return gradient;
        }

        IEnumerable<double> Bends(int j) => Gradient(j, 1e-4).Zip(Gradient(j, -1e-4), (up, down) => (up - down) / 2e-4);
        double[] bends = [.. Enumerable.Range(0, 5).SelectMany(Bends)];
        foreach (int cut in (int[])[60, 25])
        {
            double[] gradient = new double[5], hessian = new double[25];
            terms.At(at).AddWeighted(0, weights.AsSpan(0, cut), gradient, hessian);
            terms.At(at).AddWeighted(cut, weights.AsSpan(cut), gradient, hessian);
            Assert.All(Enumerable.Range(0, 5),
                j => Assert.Equal(weights.Select((weight, i) => weight * scores[60 * j + i]).Sum(), gradient[j], 1e-9));
            Assert.All(bends.Zip(hessian), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        }
        Assert.Equal(terms.Values(at).Sum(), terms.Sum().Evaluate(at, [], []), 1e-9);
    }

    [Fact]
    public void Shrinking_steps_approach_the_exact_fit()
    {
        Observations exact = Station.Truth.Simulate(150);
        ModelResult target = Station.Fit(new DataSet(exact));
        foreach (double step in (double[])[0.1, 1e-2, 1e-3, 1e-5])
        {
            var steps = new Rounding(step, step);
            ModelResult fit = Station.Fit(DataSet.Rounded(steps.Apply(exact), steps));
            Assert.Equal(
                target.LogLikelihood!.Value, fit.LogLikelihood!.Value - 2 * exact.Count * Math.Log(step), 20 * step);
            Assert.All(
                target.Parameters, pair => Assert.Equal(pair.Value.Estimate, fit.Parameters[pair.Key].Estimate, step));
        }
    }

    [Fact]
    public void A_bare_density_reaches_the_same_fit()
    {
        DataSet data = DataSet.Rounded(
            new Rounding(Math.PI / 4, 4).Apply(Station.Truth.Simulate(300)), new Rounding(Math.PI / 4, 4));
        var catalog = new ModelCatalog([new LoadedPlugin(Toy.Plain("WeiSSVM"), "plain", ModelSource.User)], []);
        ModelResult plain = new ModelComparer(catalog).Compare(data, new() { Models = ["WeiSSVM"] }).Models[0];
        ModelResult fast = Station.Fit(data);
        Assert.Equal(fast.LogLikelihood!.Value, plain.LogLikelihood!.Value, 1e-5);
        Assert.Equal(
            fast.Parameters["alpha"].StandardError!.Value, plain.Parameters["alpha"].StandardError!.Value, 1e-4);
    }

    [Fact]
    public void A_kink_is_integrated_but_a_density_without_end_of_detail_fails()
    {
        DataSet data =
            DataSet.Rounded(Observations.OnCircle([0, 1, 2, 3, 1, 2], [-1, 0, 0, 1, 2, 0]), new Rounding(0, 1));
        ModelResult Fit(Func<double[], double, double, double> logDensity) => Toy.Comparer(
            new Toy("Toy", logDensity, Parameter.Real("centre", ParameterUnit.Value)) { Support = Support.Real })
            .Compare(data).Models[0];

        ModelResult kinked = Fit((p, _, x) => -Math.Abs(x - p[0]) - Math.Log(2 * Math.Tau));
        double centre = kinked.Parameters["centre"].Estimate;
        double Laplace(double x) => x < centre ? Math.Exp(x - centre) / 2 : 1 - Math.Exp(centre - x) / 2;
        double expected =
            data.Observations.Values.ToArray().Sum(x => Math.Log((Laplace(x + 0.5) - Laplace(x - 0.5)) / Math.Tau));
        Assert.Equal(expected, kinked.LogLikelihood!.Value, 1e-6);

        var toy = new Toy("Toy", (p, _, x) => Math.Sin(1e9 * x) / 100 - (x - p[0]) * (x - p[0]) / 2 - Circle.LogTwoPi,
            Parameter.Real("centre", ParameterUnit.Value))
        { Support = Support.Real };
        Fit smooth = new(Toy.Comparer(toy).Catalog.Find("Toy"), FitStatus.Converged, [0.3], -20);
        var settings = new FitSettings(1, null, default);
        Fit verified = QuadratureCheck.Apply(smooth, Problem.Of(smooth.Model, data.Sample), settings, (finer, start) =>
            Optimizer.Maximize(finer, start, settings));
        Assert.Equal(CauseCode.CellsNotIntegrated, verified.Cause!.Code);
    }

    private static double[] Terms(Distribution law, params RowCell[] cells) =>
        RowTerms.Of(law.Model, Station.Of(cells)).Values(law.Vector);
}
