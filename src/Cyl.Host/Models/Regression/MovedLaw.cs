namespace Cyl.Host.Models.Regression;

/// <summary>What <c>value ~</c> and <c>angle ~</c> do to a row.</summary>
/// <param name="LogScale">The logarithm of the factor on its value.</param>
/// <param name="Turn">What is added to its angle.</param>
internal readonly record struct RowMove(double LogScale, double Turn);

/// <summary>
/// The law of a row that is drawn from another law and then moved, with the closed forms of that law.
/// </summary>
internal class MovedLaw : ICylindricalDistribution
{
    private readonly ICylindricalDistribution law;
    private readonly double logScale, scale, turn;

    private MovedLaw(ICylindricalDistribution law, RowMove move) =>
        (this.law, logScale, scale, turn) = (law, move.LogScale, Math.Exp(move.LogScale), move.Turn);

    public static ICylindricalDistribution Of(ICylindricalDistribution law, RowMove move) => law switch
    {
        _ when move == default => law,
        ZeroMassLaw mass => new ZeroMassLaw(mass.Zero, Of(mass.Rest, move)),
        not (IAngleDensity and IValueGivenAngle) => new MovedLaw(law, move),
        IValueDensity and IAngleGivenValue and IJointMoments => new WithAllForms(law, move),
        _ => new WithConditionals(law, move),
    };

    public double LogDensity(double angle, double value) => law.LogDensity(angle - turn, value / scale) - logScale;

    public (double Angle, double Value) Sample(Random random)
    {
        (double angle, double value) = law.Sample(random);
        return (angle + turn, value * scale);
    }

    private class WithConditionals(ICylindricalDistribution law, RowMove move)
        : MovedLaw(law, move), IAngleDensity, IValueGivenAngle
    {
        private IValueGivenAngle Form => (IValueGivenAngle)law;

        public double LogAngleDensity(double angle) => ((IAngleDensity)law).LogAngleDensity(angle - turn);

        public double ConditionalCdf(double angle, double value) => Form.ConditionalCdf(angle - turn, value / scale);

        public double ConditionalQuantile(double angle, double probability) =>
            scale * Form.ConditionalQuantile(angle - turn, probability);

        public (double? Mean, double? Deviation) ConditionalMoments(double angle)
        {
            (double? mean, double? deviation) = Form.ConditionalMoments(angle - turn);
            return (scale * mean, scale * deviation);
        }
    }

    private sealed class WithAllForms(ICylindricalDistribution law, RowMove move)
        : WithConditionals(law, move), IValueDensity, IAngleGivenValue, IJointMoments
    {
        public double LogValueDensity(double value) => ((IValueDensity)law).LogValueDensity(value / scale) - logScale;

        public (double Cos, double Sin) ConditionalResultant(double value) =>
            Turned(((IAngleGivenValue)law).ConditionalResultant(value / scale), turn, 1);

        public (double Cos, double Sin)? Moment(int power, int harmonic) =>
            ((IJointMoments)law).Moment(power, harmonic) is { } moment
                ? Turned(moment, harmonic * turn, Math.Pow(scale, power))
                : null;

        private static (double Cos, double Sin) Turned((double Cos, double Sin) vector, double angle, double factor)
        {
            (double sin, double cos) = Math.SinCos(angle);
            return (factor * (cos * vector.Cos - sin * vector.Sin), factor * (sin * vector.Cos + cos * vector.Sin));
        }
    }
}

/// <summary>The same on the sphere, where only the value is moved.</summary>
internal sealed class MovedSphereLaw(ISphericalDistribution law, RowMove move) : ISphericalDistribution
{
    private readonly double scale = Math.Exp(move.LogScale);

    public double LogDensity(ReadOnlySpan<double> direction, double value) =>
        law.LogDensity(direction, value / scale) - move.LogScale;

    public double Sample(Random random, Span<double> direction) => scale * law.Sample(random, direction);
}
