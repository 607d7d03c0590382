using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Samples;

namespace Cyl.Host.Inference;

/// <summary>Likelihood ratio tests along the nestings of the candidate models.</summary>
internal static class RatioTests
{
    /// <summary>Differences in a statistic below this are rounding, or the search's tolerance.</summary>
    public const double Resolution = 1e-6;

    // A nesting is confirmed on so many rows, at the optimum and this far from it, where the log-densities must agree
    // to this share.
    private const int ConfirmingRows = 32;
    private const double Displacement = 1e-3, Agreement = 1e-7;

    // A larger model that ends this far below its submodel has missed its maximum.
    private const double ClearlyLower = 1e-3;

    /// <summary>The tests that hold, each with its link. A nesting that cannot be tested adds a note.</summary>
    public static List<(NestingPath Link, TestResult Test)> Run(
        CandidateModels candidates, Fit[] fits, Sample sample, FitSettings settings, List<Note> notes)
    {
        List<(NestingPath, TestResult)> tests = [];
        foreach (NestingPath path in candidates.Nestings.Where(path => path.SmallerIndex >= 0)
            .OrderBy(path => path.Steps[0].Smaller.Parameters.Count))
        {
            (Fit smaller, Fit larger) = (fits[path.SmallerIndex], fits[path.LargerIndex]);
            if (!smaller.IsRanked || !larger.IsRanked)
                continue;
            string? obstacle;
            TestReference reference = default;
            try
            {
                Model suspect = larger.Model.Source == ModelSource.User ? larger.Model : smaller.Model;
                obstacle = settings.Guarded(suspect, _ => Obstacle(path, smaller, larger, sample));
                if (obstacle is null)
                    reference = settings.Guarded(suspect, _ => ReferenceLaw.Of(path));
            }
            catch (Exception error) when (settings.IsTrouble(error))
            {
                obstacle = $"the declared nesting is faulty: {PluginFailure.Describe(error)}";
            }
            if (obstacle is null)
                tests.Add((path, Test(path, reference, Statistic(smaller, larger))));
            else
                notes.Add(
                    NoteCode.NotTested, $"{smaller.Model.Name} is not tested within {larger.Model.Name}: {obstacle}.");
        }
        return tests;
    }

    public static double Statistic(Fit smaller, Fit larger) =>
        2 * (larger.LogLikelihood - smaller.LogLikelihood) is var gap and > Resolution ? gap : 0;

    private static TestResult Test(NestingPath path, TestReference reference, double statistic)
    {
        int df = path.Larger.Parameters.Count - path.Smaller.Parameters.Count;
        double? logP = reference switch
        {
            TestReference.ChiSquare => ChiSquare.LogTail(statistic, df),
            TestReference.EdgeMixture => ChiSquare.LogEdgeTail(statistic, df),
            _ => null,
        };
        IEnumerable<string> heldBelow = path.Steps[0].Smaller.Parameters.Select(parameter => parameter.Name)
            .Where(name => path.Smaller.SourceOf(name) < 0 && path.Larger.Restriction.IndexOf(name) >= 0)
            .Except(path.Smaller.Restriction.Dropped)
            .Select(name => $"{name} held");
        return new TestResult
        {
            Null = path.Smaller.Name,
            Alternative = path.Larger.Name,
            Hypothesis = string.Join(", ", Enumerable.Reverse(path.Steps).Select(pair => pair.Hypothesis)
                .Concat(heldBelow).Where(part => part != "")),
            Statistic = statistic,
            Df = df,
            Reference = reference,
            PValue = logP is double log ? Math.Exp(log) : null,
            Log10PValue = logP / Math.Log(10),
        };
    }

    private static string? Obstacle(NestingPath path, Fit smaller, Fit larger, Sample sample)
    {
        bool isHeld = path.Smaller != path.Steps[0].Smaller || path.Larger != path.Steps[^1].Larger;
        if (path.Smaller.Parameters.Count >= path.Larger.Parameters.Count)
            return "with the held parameters it has no fewer to estimate";

        // A second point, off the optimum, guards against densities that agree only there.
        var problem = Problem.Of(path.Smaller, sample);
        var space = new SearchSpace(problem);
        double[] z = space.ToSearch(smaller.Parameters);
        for (int i = 0; i < z.Length; i++)
            z[i] += z[i] + Displacement < space.Coordinates[i].Upper ? Displacement : -Displacement;
        Sample some = (path.Larger.Designs is null ? problem : Problem.Of(path.Larger, sample))
            .Reduced(ConfirmingRows).Summed;
        foreach (double[] parameters in (double[][])[smaller.Parameters, space.ToParameters(z)])
        {
            double[] below = path.Smaller.At(parameters).LogDensities(some.Points, some.Covariates);
            double[] above = path.Larger.At(path.Embed(parameters)).LogDensities(some.Points, some.Covariates);
            if (below.Zip(above, (a, b) => a == b || Math.Abs(a - b) <= Agreement * (1 + Math.Abs(a))).Contains(false))
            {
                return isHeld
                    ? "the held parameters undo the nesting"
                    : "their densities differ under the declared constraints; run 'cyl plugin check'";
            }
        }
        return larger.LogLikelihood < smaller.LogLikelihood - ClearlyLower
            ? "no acceptable maximum of the larger model reaches the smaller one's"
            : null;
    }
}
