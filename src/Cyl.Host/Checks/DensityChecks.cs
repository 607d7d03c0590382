using Cyl.Host.Properties;
using Cyl.Host.Utilities;

namespace Cyl.Host.Checks;

/// <summary>Checks of the plain density.</summary>
internal static class DensityChecks
{
    private const int Rows = 24;

    // Polynomial approximations to special functions are about this good, and move a log-likelihood by 0.01 in 1,000
    // rows.
    private const double MassTolerance = 1e-5;

    public static string Repeatable(CheckContext trial)
    {
        const string Cause = "a field that is static or changes after construction; a distribution is used beside "
            + "others, and from many threads";
        double[][] points = trial.Typical(4);
        Observations rows = trial.Visit(points[0]).Simulate(2000, trial.Random);
        double[][] alone = Array.ConvertAll(points, point => trial.Visit(point).LogDensities(rows));
        Distribution[] together = Array.ConvertAll(points, point => trial.Visit(point));
        var shared = new double[8 * points.Length][];
        Workers.For(shared.Length, threads: 4, i => shared[i] = together[i / 8].LogDensities(rows), trial.Cancellation);
        for (int i = 0; i < shared.Length; i++)
        {
            trial.Visit(points[i / 8]);
            if (CheckContext.Disagreement(alone[i / 8], shared[i], rows) is { } difference
                && !alone[i / 8].SequenceEqual(shared[i]))
                throw trial.Fault($"the same call gave two log-densities, {difference}", Cause);
        }
        return "the same call gives the same density, on any thread";
    }

    public static string Periodic(CheckContext trial)
    {
        foreach (double[] point in trial.Typical(6))
        {
            Distribution distribution = trial.Visit(point);
            Observations rows = distribution.Simulate(Rows, trial.Random);
            double[] densities = distribution.LogDensities(rows);
            foreach (int turns in rows.IsSpherical ? [] : (int[])[1, -1, 3])
            {
                var turned = Observations.Own(
                    [.. rows.Angles.ToArray().Select(angle => angle + 2 * Math.PI * turns)], rows.Values.ToArray());
                if (CheckContext.Disagreement(densities, distribution.LogDensities(turned), rows) is { } difference)
                {
                    throw trial.Fault($"adding {2 * turns} pi to the angle changes the log-density: {difference}",
                        "the angle is used outside sin and cos, halved, or taken for degrees; "
                            + "wrap a difference with Circle.Wrap");
                }
            }
            foreach ((int i, Parameter angle) in trial.Model.Parameters.Index()
                .Where(entry => entry.Item.Period is not null))
            {
                double[] turned = TestPoints.Moved(trial.Model, point, i, angle.Period!.Value);
                if (CheckContext.Disagreement(densities, trial.Model.At(turned).LogDensities(rows), rows)
                    is { } difference)
                    throw trial.Fault(
                        $"adding its period to {angle.Name} changes the log-density: {difference}",
                        $"{angle.Name} is no angle, or has another period");
            }
        }
        return "a whole turn of any angle changes nothing";
    }

    public static string TotalMass(CheckContext trial)
    {
        const int Typical = 4;
        double[][] points = trial.Model.SphereDimension is null ? TestPoints.Spread(trial, Typical) : trial.Typical(2);
        (int confirmed, double margin) = (0, MassTolerance);
        Mass?[] early = MassesAtOnce(trial, points);
        foreach ((int index, double[] point) in points.Index())
        {
            Distribution distribution = trial.Visit(point);
            Mass mass = early[index] ?? Mass.Of(distribution, trial.Random, trial.Cancellation);
            if (mass.ProvenError > MassTolerance)
                throw trial.Fault($"the density integrates to {mass}, not 1", MassCause(trial, mass, index < Typical));
            if (mass.IsSharp)
                (confirmed, margin) = (confirmed + 1, Math.Max(margin, mass.Margin));
            else if (index < Typical)
                trial.Warn(trial.Fault(
                    $"the integral, about {mass}, could not be computed well enough to judge",
                    "very sharp peaks, or very heavy tails"));
        }
        return Text.Invariant($"the density integrates to 1 at {confirmed} points, within {100 * margin:G2}%");
    }

    /// <summary>
    /// Through a true amplitude's zero, the density on one side continues smoothly into the mirrored one on the other.
    /// </summary>
    public static string? Amplitudes(CheckContext trial)
    {
        Model model = trial.Model;
        (int Index, Parameter Item)[] amplitudes =
            [.. model.Parameters.Index().Where(entry => entry.Item.Phase is not null)];
        foreach ((int i, Parameter amplitude) in amplitudes)
        {
            foreach (double[] point in trial.Typical(3))
            {
                int phase = model.Restriction.IndexOf(amplitude.Phase!);
                double step = 1e-5 * Math.Min(1, amplitude.Upper);
                point[i] = 0;
                double[] mirrored = TestPoints.Moved(model, point, phase, model.Parameters[phase].Period!.Value / 2);
                foreach (int other in amplitude.Negates.Select(model.Restriction.IndexOf))
                    mirrored[other] = -mirrored[other];
                Distribution atZero = trial.Visit(point);
                Observations rows = atZero.Simulate(Rows, trial.Random);
                double[] middle = atZero.LogDensities(rows);
                double[] above = model.At(TestPoints.Moved(model, point, i, step)).LogDensities(rows);
                double[] below = model.At(TestPoints.Moved(model, mirrored, i, step)).LogDensities(rows);
                double kink = middle.Select((density, row) => Math.Abs(above[row] + below[row] - 2 * density)).Sum();
                if (kink > 0.02 * above.Zip(below, (a, b) => Math.Abs(a - b)).Sum() + 1e-7 * Rows)
                {
                    throw trial.Fault(
                        $"passing {amplitude.Name} through zero is not the same as a half turn of {amplitude.Phase}",
                        $"a parameter is missing from 'negates', or {amplitude.Name} is no amplitude and needs "
                            + "Parameter.Between");
                }
            }
        }
        return amplitudes is []
            ? null
            : $"the declared symmetry holds for {Text.List(amplitudes.Select(entry => entry.Item.Name))}";
    }

    public static string? ClosedForms(CheckContext trial)
    {
        double[][] points = trial.Typical(3);
        foreach (double[] point in points)
        {
            Distribution distribution = trial.Visit(point);
            if (!ClosedFormCheck.Applies(distribution))
                return null;
            if (ClosedFormCheck.Run(distribution).Faults is [_, ..] faults)
                throw trial.Fault(
                    $"{string.Join("; ", faults)}",
                    "a slip in that formula; without the interface, Cyl integrates the density itself");
        }
        return $"they agree with quadrature at {points.Length} points";
    }

    // Quadrature uses no random numbers, so it can run on every core. Where it throws, the point is done again in turn,
    // which places the fault.
    private static Mass?[] MassesAtOnce(CheckContext trial, double[][] points)
    {
        var masses = new Mass?[points.Length];
        Workers.For(trial.Model.SphereDimension is null ? points.Length : 0, Environment.ProcessorCount, i =>
        {
            try
            {
                masses[i] = Mass.Of(trial.Model.At(points[i]), trial.Random, trial.Cancellation);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                masses[i] = null;
            }
        }, trial.Cancellation);
        return masses;
    }

    private static string MassCause(CheckContext trial, Mass mass, bool isTypical)
    {
        if (!isTypical)
            return "the constant holds at ordinary parameters, so a series or a grid in it is too short for these";
        (double, string)[] usual =
            [(2 * Math.PI, "2 pi"), (Math.Sqrt(2 * Math.PI), "sqrt(2 pi)"), (Math.PI, "pi"), (2, "2")];
        foreach ((double factor, string name) in usual)
        {
            if (Math.Abs(Math.Abs(Math.Log(mass.Value)) - Math.Log(factor)) < mass.Margin + MassTolerance)
                return $"the normalizing constant is off by a factor of {name}";
        }
        var elsewhere = Mass.Of(trial.Model.At(trial.Typical(1)[0]), trial.Random, trial.Cancellation);
        return Math.Abs(Math.Log(mass.Value / elsewhere.Value)) < mass.Margin + elsewhere.Margin
            ? "the normalizing constant is off by a fixed factor"
            : "the constant lacks a term in the parameters, the Jacobian of a transformed value is missing, or Support "
                + "is wrong";
    }
}
