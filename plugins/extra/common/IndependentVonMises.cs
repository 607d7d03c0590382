using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>A positive value with a shape and a rate, and a von Mises angle that is independent of it.</summary>
public abstract class IndependentVonMises(string description) : ICylindricalModel, IFormula, IStartingValues
{
    /// <inheritdoc />
    public string Name => GetType().Name;

    /// <inheritdoc />
    public string Description => description;

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"), Parameter.Rate("beta"), Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", phase: "mu"),
    ];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels => [];

    /// <inheritdoc />
    public bool HasSingleMaximum => true;

    /// <inheritdoc />
    public abstract ICylindricalDistribution At(ReadOnlySpan<double> parameters);

    /// <inheritdoc />
    public Term LogDensity(Term angle, Term value, ByName<Term> p) => LogValueDensity(value, p["alpha"], p["beta"])
        - p["kappa"] * Versine(angle - p["mu"]) - Log(Tau) - LogBesselI0Scaled(p["kappa"]);

    /// <inheritdoc />
    public abstract IEnumerable<double[]> Starts(Observations data);

    private protected abstract Term LogValueDensity(Term value, Term alpha, Term beta);

    private protected abstract class Product(IFormula model, ReadOnlySpan<double> parameters)
        : FormulaDistribution(model, parameters), IAngleDensity
    {
        private readonly double mu = parameters[2];
        private readonly double kappa = parameters[3];
        private readonly double logPeak = VonMisesAngles.LogPeak(parameters[3]);

        protected double Alpha { get; } = parameters[0];

        protected double LogBeta { get; } = Math.Log(parameters[1]);

        public override (double Angle, double Value) Sample(Random random) =>
            (mu + random.NextVonMises(kappa), SampleValue(random));

        public double LogAngleDensity(double angle) => logPeak - kappa * Circle.Versine(angle - mu);

        protected abstract double SampleValue(Random random);
    }
}
