using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Samples;

namespace Cyl.Host.Inference;

/// <summary>Likelihood ratio tests along the nestings of a lineup.</summary>
internal static class RatioTests
{
    /// <summary>Differences in a statistic below this are rounding, or the search's tolerance.</summary>
    public const double Resolution = 1e-6;

    // A nesting is confirmed on so many rows, at the optimum and this far from it, where the log-densities must agree to this share.
    private const int ConfirmingRows = 32;
    private const double Aside = 1e-3, Agreement = 1e-7;

    // A larger model that ends this far below its submodel has missed its maximum.
    private const double ClearlyLower = 1e-3;

    /// <summary>The tests that hold, each with its link. A nesting that cannot be tested adds a note.</summary>
    public static List<(NestingPath Link, TestResult Test)> Run(CandidateModels candidates, Fit[] fits, Sample sample, FitSettings settings, List<Note> notes)
    {
        List<(NestingPath, TestResult)> tests = [];
        foreach (NestingPath link in candidates.Nestings.Where(link => link.SmallerIndex >= 0).OrderBy(link => link.Steps[0].Smaller.Parameters.Count))
        {
            (Fit smaller, Fit larger) = (fits[link.SmallerIndex], fits[link.LargerIndex]);
            if (!smaller.IsRanked || !larger.IsRanked)
                continue;
            string? obstacle;
            TestReference reference = default;
            try
            {
                Model suspect = larger.Model.Source == ModelSource.User ? larger.Model : smaller.Model;
                obstacle = settings.Guarded(suspect, _ => Obstacle(link, smaller, larger, sample));
                if (obstacle is null)
                    reference = settings.Guarded(suspect, _ => ReferenceLaw.Of(link));
            }
            catch (Exception error) when (settings.IsTrouble(error))
            {
                obstacle = $"the declared nesting is faulty: {PluginFailure.Describe(error)}";
            }
            if (obstacle is null)
                tests.Add((link, Test(link, reference, Statistic(smaller, larger))));
            else
                notes.Add(NoteCode.NotTested, $"{smaller.Model.Name} is not tested within {larger.Model.Name}: {obstacle}.");
        }
        return tests;
    }

    public static double Statistic(Fit smaller, Fit larger) =>
        2 * (larger.LogLikelihood - smaller.LogLikelihood) is var gap and > Resolution ? gap : 0;

    private static TestResult Test(NestingPath link, TestReference reference, double statistic)
    {
        int df = link.Larger.Parameters.Count - link.Smaller.Parameters.Count;
        double? logP = reference switch
        {
            TestReference.ChiSquare => ChiSquare.LogTail(statistic, df),
            TestReference.EdgeMixture => ChiSquare.LogEdgeTail(statistic, df),
            _ => null,
        };
        IEnumerable<string> heldBelow = link.Steps[0].Smaller.Parameters.Select(parameter => parameter.Name)
            .Where(name => link.Smaller.Restriction.IndexOf(name) < 0 && link.Larger.Restriction.IndexOf(name) >= 0)
            .Except(link.Smaller.Restriction.Dropped)
            .Select(name => $"{name} held");
        return new TestResult
        {
            Null = link.Smaller.Name,
            Alternative = link.Larger.Name,
            Hypothesis = string.Join(
                ", ", Enumerable.Reverse(link.Steps).Select(pair => pair.Hypothesis).Concat(heldBelow).Where(part => part != "")),
            Statistic = statistic,
            Df = df,
            Reference = reference,
            PValue = logP is double log ? Math.Exp(log) : null,
            Log10PValue = logP / Math.Log(10),
        };
    }

    private static string? Obstacle(NestingPath link, Fit smaller, Fit larger, Sample sample)
    {
        bool isHeld = link.Smaller != link.Steps[0].Smaller || link.Larger != link.Steps[^1].Larger;
        if (link.Smaller.Parameters.Count >= link.Larger.Parameters.Count)
            return "with the held parameters it has no fewer to estimate";

        // A second point, off the optimum, shows an agreement that is only chance.
        var problem = Problem.Of(link.Smaller, sample);
        var space = new SearchSpace(problem);
        double[] z = space.ToSearch(smaller.Parameters);
        for (int i = 0; i < z.Length; i++)
            z[i] += z[i] + Aside < space.Coordinates[i].Upper ? Aside : -Aside;
        Observations some = problem.Reduced(ConfirmingRows).Points;
        foreach (double[] parameters in (double[][])[smaller.Parameters, space.ToParameters(z)])
        {
            double[] below = link.Smaller.At(parameters).LogDensities(some);
            double[] above = link.Larger.At(link.Embed(parameters)).LogDensities(some);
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
