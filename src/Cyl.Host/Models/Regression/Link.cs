namespace Cyl.Host.Models.Regression;

/// <summary>
/// A variable at one row, with its first and second derivatives in its value at the means and in the linear predictor.
/// </summary>
internal readonly record struct Linked(
    double Value, double ByBase, double ByEta, double ByBaseTwice, double ByBoth, double ByEtaTwice);

/// <summary>
/// How a linear predictor η moves a parameter, so that it stays within its bounds. It acts on the parameter's variable,
/// which is its logarithm if its range is (0, ∞), and otherwise the parameter itself.
/// </summary>
internal sealed class Link(Parameter parameter)
{
    /// <summary>The names of links in a result.</summary>
    public const string Identity = "identity", Log = "log", Logit = "logit", Angle = "angle", Toward = "toward";

    // Rounding must not put a parameter on a bound that it may not reach.
    private readonly double lowest = parameter.IncludesLower ? parameter.Lower : Math.BitIncrement(parameter.Lower);
    private readonly double highest = parameter.IncludesUpper ? parameter.Upper : Math.BitDecrement(parameter.Upper);

    public string Name { get; } = (double.IsFinite(parameter.Lower), double.IsFinite(parameter.Upper)) switch
    {
        _ when parameter.Period is not null => Angle,
        (true, true) => Logit,
        (false, false) => Identity,
        _ => Log,
    };

    /// <summary>Whether η is simply added to the variable.</summary>
    public bool IsAdditive => parameter.IsLogScaled || Name == Identity;

    public Linked At(double variable, double eta)
    {
        if (parameter.Period is double period)
        {
            // Fisher and Lee (1992).
            double reach = period / Math.PI, slope = 1 / (1 + eta * eta);
            return new(variable + reach * Math.Atan(eta), 1, reach * slope, 0, 0, -2 * reach * eta * slope * slope);
        }
        if (IsAdditive)
            return new(variable + eta, 1, 1, 0, 0, 0);
        Linked moved = double.IsFinite(parameter.Upper - parameter.Lower)
            ? Between(variable, eta)
            : Beside(variable, eta);
        return moved with { Value = Math.Clamp(moved.Value, lowest, highest) };
    }

    // The distance from the one bound is multiplied by e^η, or by e^−η below an upper bound.
    private Linked Beside(double variable, double eta)
    {
        (double bound, int sign) = double.IsFinite(parameter.Lower) ? (parameter.Lower, 1) : (parameter.Upper, -1);
        double factor = Math.Exp(sign * eta), distance = (variable - bound) * factor;
        return new(bound + distance, factor, sign * distance, 0, sign * factor, distance);
    }

    // The odds of the place between the bounds are multiplied by e^η. This form is regular on both bounds.
    private Linked Between(double variable, double eta)
    {
        double range = parameter.Upper - parameter.Lower, place = (variable - parameter.Lower) / range;
        (double up, double down) = eta > 0 ? (1, Math.Exp(-eta)) : (Math.Exp(eta), 1.0);
        double total = place * up + (1 - place) * down, moved = place * up / total, rest = (1 - place) * down / total;
        double byBase = up * down / (total * total), byEta = range * moved * rest;
        return new(parameter.Lower + range * moved, byBase, byEta,
            -2 * byBase * (up - down) / total / range, byBase * (rest - moved), byEta * (rest - moved));
    }
}
