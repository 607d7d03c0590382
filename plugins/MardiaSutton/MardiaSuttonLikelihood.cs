using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// The likelihood as a regression of the value plus a von Mises fit of the angle, from sufficient statistics.
/// </summary>
internal sealed class MardiaSuttonLikelihood(Observations data) : ILikelihood
{
    private readonly HarmonicRegression regression = new(data);

    public int DerivativeOrder => 2;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double concentration = parameters[5], ratio = Special.BesselRatio(concentration);

        // (I₁/I₀)′ = 1 − ratio/κ − ratio², which cancels at both ends.
        double ratioDerivative = concentration < 1e-8 ? 0.5
            : concentration > 1e4 ? (0.5 + 0.25 / concentration) / (concentration * concentration)
            : 1 - ratio / concentration - ratio * ratio;
        Jet kappa = Jet.Variable(1, concentration), offset = Jet.Variable(0, parameters[4] - regression.Direction);
        Jet perRow = kappa * (regression.ResultantLength * offset.Cos() + -1)
            - kappa.Apply(Special.LogBesselI0Scaled(concentration) + Circle.LogTwoPi, ratio - 1, ratioDerivative);
        hessian.Clear();
        return regression.Evaluate(parameters, gradient, hessian)
            + (regression.Size * perRow).Report(gradient, hessian, count: 2, offset: 4);
    }
}
