using Cyl.Host.Fitting;
using Cyl.Host.Inference;
using Cyl.Host.Likelihoods;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Checks;

/// <summary>The shared optimizer finds the parameters that rows were drawn from.</summary>
internal static class RecoveryCheck
{
    private const int Rows = 1000, Samples = 3;

    private static readonly string OnRows = Text.Invariant($"on {Rows:N0} rows drawn here");

    public static string Run(CheckContext trial)
    {
        Model model = trial.Model;
        if (Redundant(trial, model) is { } idle)
        {
            throw trial.Fault(
                $"{idle} cannot be estimated: it changes the density not at all, or only as earlier parameters can",
                "it is unused or read from the wrong position, or two parameters appear only as a sum or a product");
        }
        int misses = 0;
        double[][] points = trial.Typical(Samples);
        Observations[] samples = Array.ConvertAll(points, point => trial.Visit(point).Simulate(Rows, trial.Random));
        var fits = new Fit[Samples];
        var settings = new FitSettings(1, null, trial.Cancellation);
        Workers.For(Samples, Samples, i => fits[i] = Optimizer.Maximize(Problem.Of(model, samples[i]), [], settings),
            trial.Cancellation);
        foreach ((double[] point, Observations rows, Fit fit) in points.Zip(samples, fits))
        {
            Distribution truth = trial.Visit(point);
            double atTruth = truth.LogLikelihood(rows), statistic = 2 * (fit.LogLikelihood - atTruth);
            if (statistic < -0.01)
            {
                // One miss may be due to a hard sample. More than one are due to the model.
                double gap = -statistic / 2;
                Finding miss = fit.IsRanked
                    ? trial.Fault(
                        $"{OnRows}, the fit ends {gap:F2} below the true parameters' log-likelihood",
                        "the likelihood has several maxima; declare each parameter's unit, or offer IStartingValues")
                    : trial.Fault($"{OnRows}, {fit.Cause}",
                        "the likelihood has no maximum on such rows, or a search limit or a guard shuts it out");
                trial.Warn(++misses > 1 ? throw miss : miss);
            }
            else if (ChiSquare.LogTail(statistic, point.Length) < Math.Log(1e-8))
            {
                throw trial.Fault(
                    $"{OnRows}, the estimates are {Show(model, fit.Parameters)}, which rule the true values out",
                    "the sampler has passed its own check, so the likelihood is unbounded: a component can collapse "
                        + "onto a few rows. Refuse such maxima with an IFitGuard");
            }
            else if (model.Plugin is not ICanonicalForm
                && model.At(Halfway(model, point, fit.Parameters)).LogLikelihood(rows) < atTruth - 30)
            {
                trial.Warn(trial.Fault(
                    $"the fit gives the same density as {Show(model, fit.Parameters)}",
                    "an undeclared symmetry; declare it with Parameter.Amplitude, a shorter period or ICanonicalForm"));
            }
        }
        return Text.Invariant($"fits to {Samples} samples of {Rows:N0} rows agree with the true parameters");
    }

    /// <summary>
    /// The parameter whose score is a combination of the earlier ones' at every point tried; null if there is none.
    /// </summary>
    public static string? Redundant(CheckContext trial, Model model)
    {
        int index = -1;
        foreach (double[] point in trial.Typical(3, of: model))
        {
            Observations rows = trial.Visit(point, of: model).Simulate(400, trial.Random);
            double[] Densities(int i, double step) =>
                model.At(TestPoints.Moved(model, point, i, step)).LogDensities(rows);
            double[][] scores = [.. model.Parameters.Select((parameter, i) =>
            {
                double step = 1e-5 * Math.Min(1, parameter.Upper - parameter.Lower);
                return Densities(i, step).Zip(Densities(i, -step), (above, below) => (above - below) / (2 * step))
                    .Select(score => double.IsFinite(score) ? score : 0).ToArray();
            })];
            if ((index = FirstDependent(scores)) < 0)
                return null;
        }
        return model.Parameters[index].Name;
    }

    // Gram-Schmidt, in place.
    private static int FirstDependent(double[][] vectors)
    {
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
        foreach ((int index, double[] vector) in vectors.Index())
        {
            double square = Dot(vector, vector);
            foreach (double[] earlier in vectors[..index])
            {
                double share = Dot(vector, earlier) / Dot(earlier, earlier);
                for (int row = 0; row < vector.Length; row++)
                    vector[row] -= share * earlier[row];
            }
            if (Dot(vector, vector) < 1e-12 * (square + 1))
                return index;
        }
        return -1;
    }

    private static double[] Halfway(Model model, double[] from, double[] to) => [.. model.Parameters.Select(
        (parameter, i) => from[i]
            + (parameter.Period is double period ? Circle.Wrap(to[i] - from[i], period) : to[i] - from[i]) / 2)];

    private static string Show(Model model, double[] point) => string.Join(
        ", ", model.Parameters.Zip(point, (parameter, value) => Text.Invariant($"{parameter.Name}={value:G4}")));
}
