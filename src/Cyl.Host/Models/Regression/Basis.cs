using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using MathNet.Numerics.Interpolation;

namespace Cyl.Host.Models.Regression;

/// <summary>
/// The columns that one part of a formula gives, before any is centred. A factor has one for every level.
/// </summary>
internal sealed class Basis
{
    private readonly FormulaPart part;
    private readonly CovariateSummary summary;

    public Basis(FormulaPart part, CovariateSummary summary)
    {
        (this.part, this.summary) = (part, summary);
        string argument = part.IsLogged ? $"log({part.Column})" : part.Column;
        string cycle = part.IsOfTime ? part.Text.Split('(')[0] : $"cycle({argument},{Messages.Number(part.Period)})";
        IEnumerable<int> orders = Enumerable.Range(1, part.Order);
        Names = part.Kind switch
        {
            _ when summary.Levels is { } levels => [.. levels.Select(level => $"{part.Column}[{level}]")],
            BasisKind.Polynomial => [.. orders.Select(k => k == 1 ? argument : Text.Invariant($"{argument}^{k}"))],
            BasisKind.Spline => [.. orders.Select(k => Text.Invariant($"{part.Text}.{k}"))],
            BasisKind.Cycle =>
            [
                .. orders.SelectMany(
                    k => (string[])[Text.Invariant($"{cycle}.cos{k}"), Text.Invariant($"{cycle}.sin{k}")]),
            ],
            BasisKind.Toward => [$"{part.Text}.cos", $"{part.Text}.sin"],
            _ => [argument],
        };
    }

    public string[] Names { get; }

    public bool IsFactor => summary.Levels is not null;

    /// <summary>One column on a whole table. It is not finite where the covariate is missing or not allowed.</summary>
    public double[] Column(int index, Covariates table)
    {
        var values = new double[table.Count];
        if (table.Find(part.Column) is not { } column || (column.Levels is not null && !IsFactor))
        {
            Array.Fill(values, double.NaN);
            return values;
        }
        Func<double, double> function = IsFactor ? Indicator(index, column) : Function(index);
        for (int row = 0; row < values.Length; row++)
            values[row] = function(part.IsLogged ? Math.Log(column.Values[row]) : column.Values[row]);
        return values;
    }

    /// <summary>Checks the rows that have the covariate.</summary>
    /// <exception cref="InputException">One has a value for which the function is not defined.</exception>
    public void Require(Covariates rows)
    {
        if (rows.Find(part.Column) is not { } column || !(IsFactor || part.IsLogged || column.Levels is not null))
            return;
        double[] values = rows.Gather(column.Values);
        HashSet<double> allowed = [double.NaN];
        for (int row = 0; row < values.Length; row++)
        {
            bool isKnown = IsFactor ? !allowed.Add(values[row]) : double.IsNaN(values[row]);
            if (!isKnown && Fault(column, values[row]) is { } fault)
                throw new InputException($"{rows.PlaceOf(row)}: {fault}");
        }
    }

    private string? Fault(CovariateColumn column, double value)
    {
        string Entry() => $"{Messages.Quote(part.Column)} is {Messages.Quote(column.TextOf(value))}";
        if (summary.Levels is { } levels)
        {
            return levels.Contains(column.TextOf(value))
                ? null
                : $"{Entry()}, a level that the fit has not seen. Its levels are {Messages.Some(levels)}.";
        }
        if (column.Levels is not null)
            return $"{Entry()}, and {Messages.Shorten(part.Text)} needs a number.";
        return value > 0 ? null : $"{Entry()}, which has no logarithm. Leave out such rows, or use spline(x,3) on x.";
    }

    private Func<double, double> Indicator(int index, CovariateColumn column)
    {
        Dictionary<double, double> known = new() { [double.NaN] = double.NaN };
        double Of(string level) =>
            summary.Levels![index] == level ? 1 : summary.Levels.Contains(level) ? 0 : double.NaN;
        return value => known.TryGetValue(value, out double found) ? found : known[value] = Of(column.TextOf(value));
    }

    private Func<double, double> Function(int index)
    {
        // The phase is taken first, so that times a whole period apart give the very same numbers.
        double Phase(double x) => 2 * (index / 2 + 1) * (x % part.Period / part.Period);
        return part.Kind switch
        {
            BasisKind.Polynomial when index > 0 => x => Math.Pow(x - summary.Knots![0], index + 1),
            BasisKind.Spline => Spline([.. summary.Knots!], index + 1),
            BasisKind.Cycle => index % 2 == 0 ? x => double.CosPi(Phase(x)) : x => double.SinPi(Phase(x)),
            BasisKind.Toward => index == 0 ? Math.Cos : Math.Sin,
            _ => x => x,
        };
    }

    // The natural cubic spline that is 1 at one knot and 0 at the others, and linear beyond the ends. So a coefficient
    // is the difference between its knot and the lowest.
    private static Func<double, double> Spline(double[] knots, int knot)
    {
        CubicSpline spline = CubicSpline.InterpolateNaturalSorted(
            knots, [.. knots.Select((_, i) => i == knot ? 1.0 : 0.0)]);
        return x =>
        {
            double inside = Math.Clamp(x, knots[0], knots[^1]);
            if (!double.IsFinite(x))
                return double.NaN;
            return spline.Interpolate(inside) + (x == inside ? 0 : spline.Differentiate(inside) * (x - inside));
        };
    }
}
