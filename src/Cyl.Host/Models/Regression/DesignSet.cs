using Cyl.Host.Samples;

namespace Cyl.Host.Models.Regression;

/// <summary>All the designs of one model.</summary>
internal sealed class DesignSet(Design[] designs) : ICovariatePatterns
{
    public Design[] All => designs;

    public int[] PatternsOf(Covariates covariates)
    {
        var patterns = new int[covariates.Count];
        foreach (double[] column in designs.SelectMany(design => design.Matrix(covariates)))
        {
            Dictionary<(int, double), int> finer = [];
            for (int row = 0; row < patterns.Length; row++)
            {
                (int, double) key = (patterns[row], column[row]);
                patterns[row] = finer.TryAdd(key, finer.Count) ? finer.Count - 1 : finer[key];
            }
            if (finer.Count == patterns.Length)
                break;
        }
        return patterns;
    }

    /// <summary>Checks that the designs can be evaluated on the rows, as far as those give the covariates.</summary>
    /// <exception cref="InputException">A value is not allowed.</exception>
    public void Require(Covariates rows)
    {
        foreach (Design design in designs)
            design.Require(rows);
    }
}
