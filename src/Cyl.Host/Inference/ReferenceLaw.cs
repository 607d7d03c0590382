using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Models;

namespace Cyl.Host.Inference;

/// <summary>
/// Chooses the law of a ratio statistic. χ² needs the null inside the larger model's range, and no parameter that only
/// the alternative identifies, bar the phase of a single amplitude: those two are polar coordinates of a regular plane.
/// </summary>
internal static class ReferenceLaw
{
    /// <summary>This runs the plugins' code.</summary>
    public static TestReference Of(NestingPath path)
    {
        if (Array.Exists(path.Steps, pair => pair.Declaration.Reference == TestReference.BootstrapOnly)
            || LosesParameter(path))
            return TestReference.BootstrapOnly;
        int edges = HeldEdges(path), declaredEdges = 0;
        foreach (NestedPair pair in path.Steps)
        {
            IReadOnlyList<Constraint> constraints = pair.Declaration.Constraints;
            Parameter? Free(Constraint constraint) => (pair == path.Steps[^1] ? path.Larger : pair.Larger).Parameters
                .FirstOrDefault(parameter => parameter.Name == constraint.Parameter);
            int found = constraints.Count(constraint =>
                constraint is { DropsOut: false, TiedTo: null } && Free(constraint)?.IsEdge(constraint.Value) == true);
            bool isDeclared = pair.Declaration.Reference == TestReference.EdgeMixture
                && constraints.All(constraint => Free(constraint) is not null);
            edges += Math.Max(found, isDeclared ? 1 : 0);
            declaredEdges += isDeclared ? 1 : 0;
        }
        return (edges, declaredEdges) switch
        {
            (0, _) => TestReference.ChiSquare,
            (1, 1) => TestReference.EdgeMixture,
            _ => TestReference.BootstrapOnly,
        };
    }

    // The parameters that --fix holds on an edge in the submodel only.
    private static int HeldEdges(NestingPath path)
    {
        Model declared = path.Steps[0].Smaller;
        double[] below =
            declared.Restriction.Reduce(path.Smaller.Restriction.Expand(new double[path.Smaller.Parameters.Count]));
        return declared.Parameters.Where((parameter, i) => path.Smaller.Restriction.IndexOf(parameter.Name) < 0
            && path.Larger.Parameters.Any(free => free.Name == parameter.Name && free.IsEdge(below[i]))).Count();
    }

    private static bool LosesParameter(NestingPath path)
    {
        Model larger = path.Larger;
        List<RedundantParameters.Member> nulls = RedundantParameters.Members(path.Smaller)
            .ConvertAll(member => member with { Parameters = path.Embed(member.Parameters) });
        List<Parameter> lost = RedundantParameters.Find(larger, nulls);
        for (int i = 0; i < larger.Parameters.Count && lost.Count > 0; i++)
        {
            Parameter amplitude = larger.Parameters[i];
            if (amplitude.Phase is null || lost.Contains(amplitude)
                || !nulls.TrueForAll(member => member.Parameters[i] == 0))
                continue;

            // A phase that two amplitudes share is lost only with both, and then the alternatives form a cone and no
            // plane.
            Model flat = larger.With(Constraint.Fix(amplitude.Name, 0));
            foreach (Parameter redundant in RedundantParameters.Find(flat, RedundantParameters.Members(flat)))
            {
                if (redundant.Name == amplitude.Phase
                    || (larger.SphereDimension is not null && redundant.Period is not null))
                    lost.RemoveAll(parameter => parameter.Name == redundant.Name);
            }
        }
        return lost.Count > 0;
    }
}
