using Cyl.Host.Checks;
using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Tests;

public class FormulaCheckTests
{
    private static readonly CheckOptions Options = new() { Catalog = Fixtures.Catalog };

    [Fact]
    public void Parameters_that_At_reads_in_another_order_are_named()
    {
        var failure = FirstFailure(new Twice { Order = [1, 0, 2, 3] });
        Assert.Equal("formula", failure.Check);
        Assert.Contains(
            "order of the parameters. At seems to read them as beta, alpha, mu, kappa", failure.LikelyCause);
    }

    [Fact]
    public void The_order_is_named_for_a_model_without_a_formula_too() => Assert.Contains(
        "read them as alpha, beta, kappa, mu", FirstFailure(Toy.Plain(new Twice { Order = [0, 1, 3, 2] })).LikelyCause);

    [Fact]
    public void A_formula_that_lacks_a_constant_is_not_blamed_on_the_order()
    {
        var failure = FirstFailure(new Twice { Offset = 1e-4 });
        Assert.Equal(
            ("formula", "a term or a constant is missing from one of them"), (failure.Check, failure.LikelyCause));
    }

    [Fact]
    public void A_slip_in_a_derivative_far_smaller_than_the_others_is_found() =>
        Assert.Matches("of the formula in (mu and )?faint", FirstFailure(new Twice { FaintSlope = 2e-5 }).Detail);

    [Fact]
    public void Each_check_is_reported_as_it_begins()
    {
        var seen = new Stages();
        PluginCheck.Run(new FaultyModel(Slip.NaN), Options with { Progress = seen });
        Assert.Equal(["Checking Faulty: finite"], seen);
    }

    private static (string Check, string Detail, string LikelyCause) FirstFailure(IModel model)
    {
        // The checks that follow the first failure are slow, and beside the point.
        ModelCatalog catalog = ModelCatalog.Of(model);
        foreach ((string name, Func<CheckContext, string> run, _) in PluginCheck.Checks)
        {
            var trial = new CheckContext(catalog.Models[0], catalog, 1, name);
            if (Record.Exception(() => run(trial)) is not { } error)
                continue;
            string cause = ParameterOrder.Suspicion(catalog.Models[0], name, Options, default)
                ?? trial.Explain(error).LikelyCause;
            return (name, error.Message, cause);
        }
        throw new InvalidOperationException("Every check passed.");
    }

    private sealed class Stages : List<string>, IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => Add(value.Stage);
    }

    /// <summary>The bundled Weibull and von Mises product, with a formula of its own beside that density.</summary>
    private sealed class Twice : ICylindricalModel, IFormula
    {
        private const double Faintness = 1e-5;

        public int[] Order { get; init; } = [0, 1, 2, 3];

        public double Offset { get; init; }

        /// <summary>
        /// What the formula claims as the slope of the mean direction in a fifth parameter; null for no such parameter.
        /// </summary>
        public double? FaintSlope { get; init; }

        public string Name => "Twice";

        public Support Support => Support.Positive;

        public IReadOnlyList<Parameter> Parameters =>
            [.. Sound.Parameters, .. FaintSlope is null ? [] : new[] { Parameter.Real("faint") }];

        public IReadOnlyList<Submodel> Submodels => [];

        private static ICylindricalModel Sound => (ICylindricalModel)Fixtures.Catalog.Find("WeibullVonMises").Plugin;

        public ICylindricalDistribution At(ReadOnlySpan<double> p) => Sound.At(
            [p[Order[0]], p[Order[1]], p[Order[2]] + (FaintSlope is null ? 0 : Faintness * p[4]), p[Order[3]]]);

        public Term LogDensity(Term angle, Term value, ByName<Term> p)
        {
            Term mu = FaintSlope is null ? p["mu"] : p["mu"] + Computed(Faint, p["faint"]);
            Term power = Pow(p["beta"] * value, p["alpha"]);
            return Log(p["alpha"] * power / value / Tau) - power + p["kappa"] * Cos(angle - mu)
                - LogBesselI0(p["kappa"]) + Offset;
        }

        private double Faint(double[] at, Span<double> gradient, Span<double> hessian)
        {
            gradient.Fill(FaintSlope.Value);
            hessian.Clear();
            return Faintness * at[0];
        }
    }
}
