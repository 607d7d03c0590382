namespace Cyl.Host.Fitting.Candidates;

/// <summary>A chain of declared nestings, from a submodel up to a compared model.</summary>
/// <param name="SmallerIndex">The submodel's place among the candidates; −1 if it was left out.</param>
/// <param name="LargerIndex">The larger model's place.</param>
/// <param name="Smaller">With its held parameters.</param>
/// <param name="Larger">With its held parameters.</param>
/// <param name="Steps">The declarations, from the bottom up.</param>
internal sealed record NestingPath(int SmallerIndex, int LargerIndex, Model Smaller, Model Larger, NestedPair[] Steps)
{
    /// <summary>
    /// The larger model's free parameters for the smaller one's. Where the larger holds a parameter, its own value
    /// stays.
    /// </summary>
    public double[] Embed(double[] parameters)
    {
        double[] vector = Steps[0].Smaller.Restriction.Reduce(Smaller.Restriction.Expand(parameters));
        foreach (NestedPair pair in Steps)
            vector = pair.Embed(vector);
        return Larger.Restriction.Reduce(Steps[^1].Larger.Restriction.Expand(vector));
    }
}
