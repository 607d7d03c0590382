using Cyl.Host.Utilities;

namespace Cyl.Host.Checks;

/// <summary>Parameter values to check a model at, from its declarations alone.</summary>
internal static class TestPoints
{
    /// <summary>
    /// Values of ordinary size, away from every bound and from zero, where mistakes hide. They are short, to be typed
    /// again.
    /// </summary>
    public static double[] Typical(IReadOnlyList<Parameter> parameters, Random random) => [
        .. parameters.Select(parameter =>
    {
        double share = random.NextDouble(), sign = random.Next(2) * 2 - 1, width = parameter.Upper - parameter.Lower;
        double value = parameter switch
        {
            { Period: double period } => sign * period * (0.05 + 0.4 * share),
            _ when width <= 10 => parameter.Lower + width * (0.5 + sign * (0.08 + 0.3 * share)),
            { Lower: > -2 } =>
                parameter.Lower + (parameter.Phase is null ? 0.6 * Math.Exp(1.6 * share) : 0.4 + 1.6 * share),
            { Upper: < 2 } => parameter.Upper - 0.6 * Math.Exp(1.6 * share),

            // Coefficients add up, so each of many gets less.
            _ => sign * (0.3 + 1.2 * share) / Math.Max(1, parameters.Count(IsCoefficient) / 2.0),
        };
        return parameter.Period is null && width < 0.1 ? value : Math.Round(value, 3);
    })];

    /// <summary>
    /// A typical point with one parameter at a time moved onto a bound that it may reach, or toward one that it may
    /// not.
    /// </summary>
    /// <param name="parameters">The declarations.</param>
    /// <param name="random">Gives the other parameters.</param>
    /// <param name="isExtreme">
    /// Whether to go as far as real data can lead, rather than as far as any plain formula should hold.
    /// </param>
    public static IEnumerable<double[]> Outlying(IReadOnlyList<Parameter> parameters, Random random, bool isExtreme)
    {
        for (int i = 0; i < parameters.Count; i++)
        {
            Parameter parameter = parameters[i];
            if (parameter.Period is not null)
                continue;
            (double near, double far) = (parameter.Unit is ParameterUnit.None, isExtreme) switch
            {
                (true, false) when IsCoefficient(parameter) => (0, 2.5),
                (true, true) when IsCoefficient(parameter) => (0, 100),
                (true, false) => (0.1, 10.0),
                (true, true) => (1e-3, 1e3),
                (false, false) => (1e-2, 1e2),
                (false, true) => (1e-9, 1e9),
            };
            near = Math.Min(near, near * (parameter.Upper - parameter.Lower) / 4);
            double centre = Math.Clamp(0, parameter.Lower, parameter.Upper);
            double low = parameter.Lower < centre - far
                ? centre - far
                : parameter.Lower + (parameter.IncludesLower ? 0 : near);
            double high = parameter.Upper > centre + far
                ? centre + far
                : parameter.Upper - (parameter.IncludesUpper ? 0 : near);
            foreach (double value in new[] { low, high }.Where(parameter.Allows))
            {
                double[] point = Typical(parameters, random);
                point[i] = value;
                yield return point;
            }
        }
    }

    /// <summary>A few typical points, then the outlying ones.</summary>
    public static double[][] Spread(CheckContext trial, int typical) =>
        [.. trial.Typical(typical), .. Outlying(trial.Model.Parameters, trial.Random, isExtreme: false)];

    /// <summary>
    /// A point with one parameter moved by a step in the variable that derivatives refer to: its log, if its range is
    /// (0, ∞).
    /// </summary>
    public static double[] Moved(Model model, double[] point, int index, double step)
    {
        double[] moved = [.. point];
        moved[index] = model.Parameters[index].IsLogScaled ? point[index] * Math.Exp(step) : point[index] + step;
        return moved;
    }

    /// <summary>Why a vector is not a set of the model's parameters; null if it is one.</summary>
    public static string? Flaw(Model model, double[] point) => point.Length != model.Parameters.Count
        ? $"{Text.Count(point.Length, "number")} instead of {model.Parameters.Count}"
        : model.Parameters
            .Zip(point)
            .Where(pair => !pair.First.Allows(pair.Second))
            .Select(pair =>
                Text.Invariant($"{pair.First.Name} = {pair.Second:G6}, outside {ParameterRange.Of(pair.First)}"))
            .FirstOrDefault();

    // A pure number without bounds often stands in an exponent, where 2.5 is already a factor of twelve.
    private static bool IsCoefficient(Parameter parameter) => parameter
        is { Unit: ParameterUnit.None, Lower: double.NegativeInfinity, Upper: double.PositiveInfinity, Period: null };
}
