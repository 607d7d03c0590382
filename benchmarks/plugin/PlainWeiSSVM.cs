using Cyl;
using Cyl.Numerics;

// The WeiSSVM with the required contract only: no starts, no derivatives, no vector code.
public sealed class PlainWeiSSVM : ICylindricalModel
{
    public string Name => "PlainWeiSSVM";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", phase: "mu", negates: ["lambda"]),
        Parameter.Between("lambda", -1, 1),
    ];

    public IReadOnlyList<Submodel> Submodels => [];

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
        new Member(parameters[0], parameters[1], parameters[2], parameters[3], parameters[4]);

    private sealed class Member(double alpha, double beta, double mu, double kappa, double lambda)
        : ICylindricalDistribution
    {
        private readonly double tanh = Math.Tanh(kappa);
        private readonly double logConstant = Math.Log(alpha * beta / (2 * Math.PI * Math.Cosh(kappa)));

        public double LogDensity(double angle, double value)
        {
            (double sin, double cos) = Math.SinCos(angle - mu);
            double log = Math.Log(beta * value);
            return logConstant + Math.Log(1 + lambda * sin) + (alpha - 1) * log
                - Math.Exp(alpha * log) * (1 - tanh * cos);
        }

        public (double Angle, double Value) Sample(Random random)
        {
            double d = random.SineSkew(random.NextWrappedCauchy(kappa), lambda);
            return (mu + d, Math.Pow(random.NextExponential() / (1 - tanh * Math.Cos(d)), 1 / alpha) / beta);
        }
    }
}
