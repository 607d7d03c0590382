namespace Cyl.Host.Likelihoods.Cells;

/// <summary>
/// The log-likelihood of counted cells, and of the exact rows beside them. Between nearby parameters it keeps one
/// quadrature rule, and so is smooth near a maximum.
/// </summary>
/// <param name="terms">Integrates the cells.</param>
/// <param name="counts">For each distinct cell.</param>
/// <param name="exact">The likelihood of the exact rows, if there are any.</param>
internal sealed class CellLikelihood(CellTerms terms, double[] counts, ILikelihood? exact) : ILikelihood
{
    // Once a parameter has moved by this share, the rule is made afresh, so that the refinements that distant
    // parameters needed are dropped.
    private const double Nearby = 0.03;

    private double[] ruleParameters = [];
    private IntegratedCells? latest;

    public int DerivativeOrder { get; } = terms.HasExactDerivatives ? exact?.DerivativeOrder ?? 2 : 0;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        gradient.Clear();
        hessian.Clear();
        double sum = exact?.Evaluate(parameters, gradient, hessian) ?? 0;
        if (!IsNearRule(parameters))
            (ruleParameters, latest) = (parameters.ToArray(), null);
        latest = terms.Integrate(parameters.ToArray(), latest);
        return sum + latest.AddWeighted(counts, gradient, hessian);
    }

    private bool IsNearRule(ReadOnlySpan<double> parameters)
    {
        for (int j = 0; j < ruleParameters.Length; j++)
        {
            if (Math.Abs(parameters[j] - ruleParameters[j]) > Nearby * Math.Max(Math.Abs(ruleParameters[j]), 1))
                return false;
        }
        return ruleParameters.Length > 0;
    }
}
