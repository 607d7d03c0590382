namespace Cyl.Host;

/// <summary>Each row of a mixture is shared among the components in proportion to their densities there.</summary>
internal sealed class MixtureFilter(Model component, int count, Sample sample) : StateFilter(component, count, sample)
{
    private double[] weights = [];

    public override double Run(Regimes regimes)
    {
        weights = regimes.Mixing;
        Emit(regimes);
        if (Sample.Points.Weights.IsEmpty)
            return StateVectors.Total(Terms);
        Span<double> total = [0];
        StateVectors.AddDots(1, Terms, Sample.Points.Weights, total);
        return total[0];
    }

    public override void Chances(int state, int start, Span<double> chances)
    {
        ReadOnlySpan<double> ratios = Ratios.AsSpan(state * Pitch + start, chances.Length);
        StateVectors.Combine(weights[state], ratios, 0, ratios, chances);
    }

    public override void Predict(int row, Span<double> chances) => weights.CopyTo(chances);

    public override int[] MostLikely()
    {
        var states = new int[Sample.Count];
        for (int row = 0; row < states.Length; row++)
        {
            for (int k = 1; k < Count; k++)
            {
                if (weights[k] * Ratios[k * Pitch + row] > weights[states[row]] * Ratios[states[row] * Pitch + row])
                    states[row] = k;
            }
        }
        return states;
    }

    protected override void Relate(int start, int rows) => StateVectors.Mix(Ratios.AsSpan(start), Pitch, weights, rows, Logs.AsSpan(start));
}
