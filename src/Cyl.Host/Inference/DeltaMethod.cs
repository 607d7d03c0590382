using Cyl.Numerics;

namespace Cyl.Host.Inference;

/// <summary>The scale on which an interval is symmetric, so that it respects the figure's range.</summary>
internal enum IntervalScale
{
    Linear,
    Log,
    Logit,
    Angle,
}

/// <summary>A figure that follows from a model's parameters; NaN if it does not exist.</summary>
internal readonly record struct Derived(double Value, IntervalScale Scale)
{
    public double Transformed => Scale switch
    {
        IntervalScale.Log => Math.Log(Value),
        IntervalScale.Logit => Math.Log(Value / (1 - Value)),
        _ => Value,
    };

    /// <summary>Its derivative in <see cref="Transformed"/>.</summary>
    public double Slope =>
        Scale switch { IntervalScale.Log => Value, IntervalScale.Logit => Value * (1 - Value), _ => 1 };

    /// <summary>The figure so far away on its scale.</summary>
    public double Moved(double distance) => Scale switch
    {
        IntervalScale.Log => Value * Math.Exp(distance),
        IntervalScale.Logit => Value / (Value + (1 - Value) * Math.Exp(-distance)),
        IntervalScale.Angle =>
            Math.Abs(distance) < Math.PI ? Circle.Wrap(Value + distance) : Math.CopySign(Math.PI, distance),
        _ => Value + distance,
    };
}

/// <summary>
/// Carries a fit's covariance over to figures that follow from its parameters. A parameter without a standard error
/// counts as known.
/// </summary>
/// <param name="row">The fit; null if there is none, and so no covariance.</param>
/// <param name="names">The order in which figures take the parameters.</param>
internal sealed class DeltaMethod(ModelResult? row, IReadOnlyList<string> names)
{
    // In standard errors: short beside any curvature, and long beside the error of a quadrature.
    private const double DifferenceStep = 1e-3;

    private readonly int[] places =
        [.. names.Select(name => row?.Parameters.Keys.TakeWhile(key => key != name).Count() ?? 0)];

    /// <summary>Each figure with its errors and intervals; null for one that does not exist.</summary>
    public ParameterResult?[] Of(double[] estimates, Func<double[], Derived[]> figures)
    {
        Derived[] found = figures(estimates);
        double[][] gradients = Array.ConvertAll(found, _ => new double[estimates.Length]);
        for (int i = 0; i < estimates.Length && row?.Covariance is not null; i++)
        {
            if (row.Parameters[names[i]] is not { StandardError: > 0 and double error } parameter)
                continue;

            double step = DifferenceStep * (estimates[i] + DifferenceStep * error > parameter.Upper ? -error : error);
            double[] moved = [.. estimates];
            moved[i] += step;
            foreach ((int k, Derived figure) in figures(moved).Index())
            {
                double change = figure.Value == found[k].Value ? 0 : figure.Transformed - found[k].Transformed;
                gradients[k][i] = (figure.Scale == IntervalScale.Angle ? Circle.Wrap(change) : change) / step;
            }
        }

        return [.. found.Zip(
            gradients, (figure, gradient) => double.IsFinite(figure.Value) ? Of(figure, gradient) : null)];
    }

    /// <summary>One figure, given the gradient of its transform. Where that is zero, it has no error.</summary>
    public ParameterResult Of(Derived figure, double[] gradient)
    {
        var result = new ParameterResult
        {
            Estimate = figure.Value,
            Period = figure.Scale == IntervalScale.Angle ? Math.Tau : null,
        };
        if (Error(row?.Covariance, gradient) is not double error)
            return result;

        result = result with
        {
            StandardError = error * figure.Slope,
            Lower = figure.Moved(-StudentLaw.Reach(row!.Level) * error),
            Upper = figure.Moved(StudentLaw.Reach(row.Level) * error),
            Interval = IntervalMethod.Wald,
        };
        if (Error(row.RobustCovariance, gradient) is not double robust)
            return result;
        double? freedom = row.DegreesOfFreedomOf(names.Select((name, i) => (name, gradient[i] == 0
            ? 0
            : gradient[i] * gradient[i] * (row.RobustCovariance![places[i]][places[i]] ?? 0))));

        // A record too short for the parameters' intervals is too short for these.
        double reach = robust * StudentLaw.Reach(row.Level, freedom);
        return result with
        {
            Robust = row.Parameters.Values.Any(parameter => parameter.Robust?.Lower is not null)
                ? new RobustEstimate(robust * figure.Slope, figure.Moved(-reach), figure.Moved(reach))
                : new RobustEstimate(robust * figure.Slope, null, null),
        };
    }

    private double? Error(IReadOnlyList<IReadOnlyList<double?>>? covariance, double[] gradient)
    {
        int[] moving = [.. Enumerable.Range(0, gradient.Length).Where(i => gradient[i] != 0)];
        double? variance = 0;
        foreach (int i in moving)
        {
            foreach (int j in moving)
                variance += gradient[i] * covariance?[places[i]][places[j]] * gradient[j];
        }

        return variance is > 0 and < double.PositiveInfinity ? Math.Sqrt(variance.Value) : null;
    }
}
