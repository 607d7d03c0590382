using Cyl.Host.Utilities;

namespace Cyl.Host.Checks;

/// <summary>
/// A fast likelihood equals the sum of the log-densities, and its derivatives equal differences of what is already
/// confirmed.
/// </summary>
internal sealed class LikelihoodCheck(CheckContext trial, Observations rows, ILikelihood likelihood)
{
    // A kink may lie within the first step, and rounding may spoil the second, so agreement at either will do.
    private static readonly double[] Steps = [1e-4, 1e-6];

    // As a share of a derivative's own scale.
    private const double Tolerance = 1e-4;

    private readonly Model model = trial.Model;

    // For each parameter, the root of its information on these rows: the size of its gradient, and a factor of its
    // Hessian's entries.
    private double[] scales = [];

    public static string? Run(CheckContext trial) =>
        trial.Model.Plugin is IFastLikelihood fast ? Run(trial, fast.Prepare, "Evaluate") : null;

    /// <param name="trial">The check under way.</param>
    /// <param name="prepare">Gives the likelihood of some rows.</param>
    /// <param name="member">What a finding calls it.</param>
    public static string Run(CheckContext trial, Func<Observations, ILikelihood> prepare, string member)
    {
        ILikelihood? likelihood = null;

        // Counts that fill no vector evenly, with and without weights; and one that the host sums in several blocks.
        foreach ((int count, bool isWeighted) in ((int, bool)[])[(37, false), (43, false), (41, true), (29, true),
            (17_011, false)])
        {
            double[] point = trial.Typical(1)[0];
            Observations rows = trial.Visit(point).Simulate(count, trial.Random);
            if (isWeighted)
                rows = rows.Take([.. Enumerable.Range(0, count)],
                    [.. Enumerable.Range(0, count).Select(_ => 1.0 + trial.Random.Next(5))]);
            likelihood = prepare(rows);
            new LikelihoodCheck(trial, rows, likelihood).At(point, member, isLarge: count > 1000);
        }
        List<string> parts = ((List<string>)["value", "gradient", "Hessian"])[..(likelihood!.DerivativeOrder + 1)];
        if (likelihood is IProfiledLikelihood)
            parts.Add("profile");
        return $"its {Text.List(parts)} agree{(parts.Count == 1 ? "s" : "")} with the density";
    }

    private void At(double[] point, string member, bool isLarge)
    {
        if (likelihood.DerivativeOrder is < 0 or > 2)
            throw trial.Fault($"DerivativeOrder is {likelihood.DerivativeOrder}", "it must be 0, 1 or 2");
        if (!isLarge)
            scales = Scales(point);
        Compare(member, point, (at, gradient, hessian) => likelihood.Evaluate(at, gradient, hessian), Plain(point),
            isLarge);
        if (isLarge || likelihood is not IProfiledLikelihood profiled)
            return;

        int index = profiled.ProfiledIndex;
        double[] best = [.. point];
        profiled.EvaluateProfile(best, [], []);
        if (TestPoints.Flaw(model, best) is not null || best.Where((value, i) => i != index && value != point[i]).Any())
            throw trial.Fault(
                $"EvaluateProfile changes another parameter, or leaves the bounds",
                "ProfiledIndex is not the position that it writes to");
        double highest = Plain(best);
        double[][] beside = [TestPoints.Moved(model, best, index, 1e-3), TestPoints.Moved(model, best, index, -1e-3)];
        if (Array.Exists(beside, other =>
            TestPoints.Flaw(model, other) is null && Plain(other) > highest + 1e-9 * (1 + Math.Abs(highest))))
            throw trial.Fault(
                $"EvaluateProfile sets {model.Parameters[index].Name} to {best[index]:G6}, which is not its best value",
                "a slip in the closed form");
        Compare("EvaluateProfile", point,
            (at, gradient, hessian) => profiled.EvaluateProfile([.. at], gradient, hessian), highest, isLarge);
    }

    private double[] Scales(double[] point) => [.. point.Select((_, i) =>
    {
        double step = Steps[0] * Math.Min(1, model.Parameters[i].Upper - model.Parameters[i].Lower);
        double[] Densities(double move) => model.At(TestPoints.Moved(model, point, i, move)).LogDensities(rows);
        IEnumerable<double> scores = Densities(step)
            .Zip(Densities(-step), (above, below) => (above - below) / (2 * step));
        return Math.Sqrt(scores.Where(double.IsFinite).Sum(score => score * score));
    })];

    private double Plain(double[] point) => model.At(point).LogLikelihood(rows);

    private void Compare(
        string member, double[] point, Func<double[], double[], double[], double> evaluate, double expected,
        bool isLarge)
    {
        // The host reuses its buffers, so the second call is the one that counts.
        int size = point.Length, order = likelihood.DerivativeOrder;
        double[] gradient = new double[order > 0 ? size : 0], hessian = new double[order > 1 ? size * size : 0];
        double[] values =
            [evaluate(point, [], []), evaluate(point, gradient, hessian), evaluate(point, gradient, hessian)];
        foreach (double value in values)
        {
            if (!CheckContext.Agree(expected, value, 1e-8) && !(Math.Abs(value - expected) < 1e-8 * rows.TotalWeight))
            {
                string some = Text.Count(rows.Count, "row");
                string cause = !rows.Weights.IsEmpty
                        ? "the rows' weights are ignored; see Observations.Weight and TotalWeight"
                    : isLarge ? "a kernel of Observations.Sum ignores its start, or a product overflows"
                    : "a constant or a term is missing; it must equal the sum of LogDensity";
                throw trial.Fault(
                    $"{member} gives {value:G10} on {some}, whose log-densities sum to {expected:G10}", cause);
            }
        }
        for (int i = 0; i < gradient.Length && !isLarge; i++)
        {
            string name = model.Parameters[i].Name;
            Require(
                gradient[i], scales[i], point, i, at => evaluate(at, [], []), $"the gradient of {member} in {name}");
            for (int j = 0; j < size && order > 1; j++)
            {
                double Derivative(double[] at)
                {
                    var derivatives = new double[size];
                    evaluate(at, derivatives, new double[size * size]);
                    return derivatives[i];
                }

                string entry = $"the Hessian of {member} in {name} and {model.Parameters[j].Name}";
                Require(hessian[i * size + j], scales[i] * scales[j], point, j, Derivative, entry);
            }
        }
    }

    private void Require(
        double given, double scale, double[] point, int index, Func<double[], double> function, string what)
    {
        Parameter parameter = model.Parameters[index];
        double[] differences = Array.ConvertAll(Steps, step =>
        {
            step *= Math.Min(1, parameter.Upper - parameter.Lower);
            return (function(TestPoints.Moved(model, point, index, step))
                - function(TestPoints.Moved(model, point, index, -step))) / (2 * step);
        });
        bool Matches(double difference) =>
            Math.Abs(difference - given) <= Tolerance * (Math.Abs(difference) + Math.Min(scale, 1));
        if (Array.Exists(differences, difference => !double.IsFinite(difference) || Matches(difference)))
            return;
        throw trial.Fault($"{what} is {given:G6}, but differences give {differences[0]:G6}",
            CheckContext.Agree(differences[0], given * point[index], 1e-3)
                ? $"its range is (0, inf), so use the log of {parameter.Name}"
                : CheckContext.Agree(differences[0], given / 2, 1e-3)
                    ? "a factor of 2, or adding to a buffer that was not cleared"
                : rows.Weights.IsEmpty ? "a slip in that derivative"
                : "the rows' weights are ignored in that derivative");
    }
}
