using Cyl.Numerics;

namespace Cyl.Tests;

public enum Slip
{
    None, Constant, Jacobian, ReflectionAsPrinted, RateAsPrinted, ValueOffByThreePercent,
    NoSkewInSampler, OwnGenerator, HalvedAngle, NaNOnEdge,
    SharedState, Gradient, GradientNotInLogs, Hessian, Weights, LikelihoodConstant, Profile,
    FalseSubmodel, FalseSupermodel, FalseDrop, ForgottenDrop,
    Symmetry, UnusedParameter, Start, Limits, Canonical, Guard, AngleDensity, Hangs, NaN,
}

/// <summary>The WeiSSVM as a reader of the paper would write it, with every capability, and with one slip.</summary>
internal sealed class FaultyModel(Slip slip)
    : ICylindricalModel, IFastLikelihood, IStartingValues, ISearchLimits, ICanonicalForm, IFitGuard
{
    private readonly Slip slip = slip;
    private double latestBeta;

    public string Name => "Faulty";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", "mu", negates: slip == Slip.Symmetry ? [] : ["lambda"]),
        Parameter.Between("lambda", -1, 1),
        .. slip == Slip.UnusedParameter ? [Parameter.Real("spare")] : Array.Empty<Parameter>(),
    ];

    public IReadOnlyList<Submodel> Submodels => slip switch
    {
        Slip.UnusedParameter => [],
        Slip.FalseSubmodel => [new("JohnsonWehrly", Constraint.Fix("alpha", 2), Constraint.Fix("lambda", 0))],
        Slip.FalseDrop => [new("JohnsonWehrly", Constraint.Fix("alpha", 1), Constraint.Drop("lambda"))],
        Slip.ForgottenDrop => [new("Flat", Constraint.Fix("kappa", 0), Constraint.Fix("lambda", 0))],
        _ => [new("JohnsonWehrly", Constraint.Fix("alpha", 1), Constraint.Fix("lambda", 0))],
    };

    public IReadOnlyList<Supermodel> Supermodels => slip == Slip.UnusedParameter
        ? []
        : [new("GGSSVM", slip == Slip.FalseSupermodel ? Constraint.Fix("gamma", 1) : Constraint.Tie("gamma", "alpha"))];

    public ICylindricalDistribution At(ReadOnlySpan<double> p) =>
        new Member(this, p[0], latestBeta = p[1], p[2], p[3], p[4]);

    public ILikelihood Prepare(Observations data) => new Likelihood(this, data);

    public IEnumerable<double[]> Starts(Observations data) =>
        [[1, 1, 0, 0.5, slip == Slip.Start ? 1.5 : 0, .. new double[Parameters.Count - 5]]];

    public void Narrow(Observations data, Span<double> lower, Span<double> upper) =>
        (upper[0], upper[3]) = (50, slip == Slip.Limits ? 0.3 : 15);

    public void Canonicalize(Span<double> parameters) =>
        parameters[4] = slip == Slip.Canonical ? Math.Abs(parameters[4]) : parameters[4];

    public string Objection(ReadOnlySpan<double> parameters, Observations data) => slip == Slip.Guard ? "" : null;

    private double If(Slip which, double wrong, double right) => slip == which ? wrong : right;

    private sealed class Member(FaultyModel model, double alpha, double beta, double mu, double kappa, double lambda)
        : ICylindricalDistribution, IAngleDensity
    {
        public double LogDensity(double angle, double value)
        {
            if (model.slip == Slip.Hangs)
                Thread.Sleep(Timeout.Infinite);
            double d = (angle - mu) * model.If(Slip.HalvedAngle, 0.5, 1);
            double t = alpha * Math.Log(model.If(Slip.SharedState, model.latestBeta, beta) * value);
            return Math.Log(alpha / (Math.Tau * Math.Cosh(kappa)) * model.If(Slip.Constant, 1.02, 1))
                + Math.Log(1 + lambda * Math.Sin(d)) + t - model.If(Slip.Jacobian, 0, Math.Log(value))
                - Math.Exp(t) * Tilt(d) + model.If(Slip.NaNOnEdge, 0 * Math.Log(kappa), 0)
                + model.If(Slip.NaN, double.NaN, 0);
        }

        public double LogAngleDensity(double angle) => Math.Log((1 + lambda * Math.Sin(angle - mu))
            / (Math.Tau * model.If(Slip.AngleDensity, 1, Math.Cosh(kappa)) * Tilt(angle - mu)));

        public (double Angle, double Value) Sample(Random random)
        {
            random = model.slip == Slip.OwnGenerator ? Random.Shared : random;
            double angle = mu + random.NextWrappedCauchy(kappa);
            if (2 * random.NextDouble() > 1 + model.If(Slip.NoSkewInSampler, 0, lambda) * Math.Sin(angle - mu))
                angle = model.If(Slip.ReflectionAsPrinted, -angle, 2 * mu - angle);
            double rate = beta * Math.Pow(Tilt(angle - mu), 1 / alpha);
            double unit = Math.Pow(random.NextExponential(), 1 / alpha);
            return (angle, model.If(Slip.RateAsPrinted, unit * rate, unit / rate)
                * model.If(Slip.ValueOffByThreePercent, 1.03, 1));
        }

        private double Tilt(double d) => 1 - Math.Tanh(kappa) * Math.Cos(d);
    }

    // The bundled WeiSSVM's likelihood, spoiled.
    private sealed class Likelihood(FaultyModel model, Observations data) : IProfiledLikelihood
    {
        private readonly IProfiledLikelihood sound = (IProfiledLikelihood)((IFastLikelihood)Fixtures.Catalog
            .Find("WeiSSVM").Plugin)
            .Prepare(model.slip == Slip.Weights ? Observations.OnCircle(data.Angles, data.Values) : data);

        public int DerivativeOrder => model.slip == Slip.UnusedParameter ? 0 : 2;

        public int ProfiledIndex => 1;

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            double value = sound.Evaluate(parameters[..5], gradient, hessian);
            if (!gradient.IsEmpty)
                (gradient[0], gradient[3]) = (gradient[0] / model.If(Slip.GradientNotInLogs, parameters[0], 1),
                    gradient[3] * model.If(Slip.Gradient, 1.01, 1));
            if (!hessian.IsEmpty)
                hessian[2 * 5 + 3] *= model.If(Slip.Hessian, -1, 1);
            return value + model.If(Slip.LikelihoodConstant, data.TotalWeight * Circle.LogTwoPi, 0)
                + model.If(Slip.Constant, data.TotalWeight * Math.Log(1.02), 0);
        }

        public double EvaluateProfile(Span<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            double value = sound.EvaluateProfile(parameters[..5], gradient, hessian);
            parameters[1] *= model.If(Slip.Profile, 1.01, 1);
            return value + model.If(Slip.Constant, data.TotalWeight * Math.Log(1.02), 0);
        }
    }
}

/// <summary>The bundled spherical model, with its density or its draws scaled.</summary>
internal sealed class FaultySphere(ISphericalModel sound, double densityFactor, double valueFactor) : ISphericalModel
{
    public string Name => "FaultySphere";

    public Support Support => sound.Support;

    public int Dimension => sound.Dimension;

    public IReadOnlyList<Parameter> Parameters => sound.Parameters;

    public IReadOnlyList<Submodel> Submodels => [];

    public ISphericalModel InDimension(int dimension) =>
        new FaultySphere(sound.InDimension(dimension), densityFactor, valueFactor);

    public ISphericalDistribution At(ReadOnlySpan<double> parameters) =>
        new Member(sound.At(parameters), densityFactor, valueFactor);

    private sealed class Member(ISphericalDistribution sound, double densityFactor, double valueFactor)
        : ISphericalDistribution
    {
        public double LogDensity(ReadOnlySpan<double> direction, double value) =>
            sound.LogDensity(direction, value) + Math.Log(densityFactor);

        public double Sample(Random random, Span<double> direction) => sound.Sample(random, direction) * valueFactor;
    }
}
