using CsCheck;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using static Cyl.Numerics.Term;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("WeiSSVM")]
    [InlineData("GGSSVM")]
    [InlineData("JohnsonWehrly")]
    [InlineData("MardiaSutton")]
    [InlineData("KatoShimizu")]
    [InlineData("CylindricalPareto")]
    [InlineData("WeibullVonMises")]
    [InlineData("GammaVonMises")]
    public void Scores_and_sums_of_any_run_of_rows_match_differences_of_the_density(string name)
    {
        Model model = Catalog.Find(name), plain = ModelCatalog.Of(Toy.Plain(name)).Find(name);
        int size = model.Parameters.Count;
        Gen.Select(Gen.Long, Gen.Int[0, 9], Gen.Int[1, 290]).ForCases(6, drawn =>
        {
            var (seed, start, count) = drawn;
            var random = new SeededRandom(seed);
            Distribution truth = RandomMember(model, random);
            var sample = new Sample(truth.Simulate(300, random));
            double[] weights = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
            (double[] Rows, double[] Hessian) Results(Model of)
            {
                TermsAt terms = RowTerms.Of(of, sample).At(truth.Vector);
                double[] values = new double[count], scores = new double[count * size];
                double[] gradient = new double[size], hessian = new double[size * size];
                terms.Scores(start, values, scores);
                double sum = terms.AddWeighted(start, weights, gradient, hessian);
                return ([sum, .. values, .. scores, .. gradient], hessian);
            }

            Assert.True(RowTerms.Of(model, sample).HasExactDerivatives);
            var (expected, found) = (Results(plain), Results(model));
            Assert.Equal(expected.Rows, found.Rows, (a, b) => Math.Abs(a - b) < 1e-6 * (1 + Math.Abs(a)));
            Assert.Equal(expected.Hessian, found.Hessian, (a, b) => Math.Abs(a - b) < 2e-5 * (count + Math.Abs(a)));
        });
    }

    [Fact]
    public void A_row_without_weight_adds_nothing_even_where_the_density_is_zero()
    {
        var model = new Written((_, value, p) => Log(value - p["a"]), Parameter.Real("a"));
        double[] gradient = [0], hessian = [0];
        TermsAt terms = RowTerms.Of(model.Model, new Sample(Observations.OnCircle([0, 0, 0], [1, 3, 0]))).At([1]);
        Assert.Equal(
            (Math.Log(2), -0.5, -0.25), (terms.AddWeighted(0, [0, 1, 0], gradient, hessian), gradient[0], hessian[0]));
    }

    [Fact]
    public void A_component_that_overflows_leaves_the_derivatives_of_the_other()
    {
        var model = new Written((_, value, p) => LogSumExp(-Exp(p["a"] * value), -Pow(value - p["b"], 2)),
            Parameter.Real("a"), Parameter.Real("b"));
        var found = model.Sum(Observations.OnCircle([0], [3]), 1000, 1);
        Assert.Equal([-4, 0, 4, 0, 0, 0, -2], [found.Value, .. found.Gradient, .. found.Hessian]);
    }

    [Fact]
    public void A_power_and_a_rate_beyond_floating_point_stay_finite_in_logs()
    {
        var model = new Written(
            (_, value, p) => Log(Pow(p["beta"], p["alpha"]) * Pow(value, p["alpha"] - 1)),
            Parameter.Positive("alpha"), Parameter.Rate("beta"))
        { Support = Support.Positive };
        var found = model.Sum(Observations.OnCircle([0], [1e300]), 500, 1e-300);
        Assert.Equal(-Math.Log(1e300), found.Value, 1e-9);
        Assert.Equal([0, 500, 0, 500, 500, 0], [.. found.Gradient, .. found.Hessian],
            (double a, double b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_formula_with_a_kink_is_fitted_without_derivatives_and_finds_the_median()
    {
        var laplace = new Written(
            (_, value, p) => -Abs(value - p["centre"]) / p["width"] - Log(2 * Tau * p["width"]),
            Parameter.Real("centre", ParameterUnit.Value), Parameter.Scale("width"));
        DataSet data = DataReader.Read(Periwinkles);
        ComparisonResult result = Toy.Comparer(laplace).Compare(data);
        Assert.Equal(
            data.Observations.Values.ToArray().Order().ElementAt(15), result.Best.Parameters["centre"].Estimate, 1e-2);
        Assert.Contains(result.NoteDetails, note => note.Kind == NoteCode.NotSmooth);
    }

    [Fact]
    public void A_mistake_in_a_formula_is_the_cause_of_its_failure()
    {
        string CauseOf(Func<Term, Term, ByName<Term>, Term> formula) =>
            Toy.Comparer(new Written(formula, Parameter.Rate("beta")))
                .Compare(DataReader.Read(Periwinkles)).Models[0].Cause;
        Assert.Contains(
            "There is no parameter 'bta'. The model declares beta", CauseOf((_, value, p) => -p["bta"] * value));
        Assert.Contains(
            "Computed takes the parameters alone", CauseOf((_, value, p) => Computed(at => at[0], p["beta"] * value)));
    }

    [Fact]
    public void The_paper_s_formula_alone_gives_the_bundled_fit_and_its_errors()
    {
        var catalog = ModelCatalog.Load(
            new() { Paths = [InRepository("benchmarks", "plugin", "FormulaWeiSSVM.cs")], CacheFolder = null });
        ComparisonResult result = new ModelComparer(catalog)
            .Compare(new DataSet(At("WeiSSVM", 300, 1e-3, 1, 0.8, 0.4).Simulate(20_000)),
                new() { Models = ["WeiSSVM", "FormulaWeiSSVM"] });
        (ModelResult bundled, ModelResult written) = (result.Row("WeiSSVM"), result.Row("FormulaWeiSSVM"));
        Assert.Equal(bundled.LogLikelihood.Value, written.LogLikelihood.Value, 1e-6);
        Assert.All(bundled.Parameters, pair =>
            Assert.Equal(1, written.Parameters[pair.Key].StandardError.Value / pair.Value.StandardError.Value, 1e-5));
    }
}
