namespace Cyl.Host;

/// <summary>Fits one component to its share of the rows, roughly. Parameters are all of the plugin's. For one thread.</summary>
internal sealed class ComponentFitter(Model component, Sample sample, RowTerms terms, CancellationToken cancellation)
{
    // A start needs one good digit, which so many rows and steps give.
    private const int StartRows = 128, StartIterations = 6, SharpIterations = 20;
    private const double StartTolerance = 0.3;

    // A start's rows are blurred with this share of all rows, so that they are never all tied.
    private const double Blur = 0.03;

    // A step of less than this many strides stays where the quadratic holds, and needs no check.
    private const double SafeStep = 0.1;

    private const int MostCuts = 4;
    private const double Cut = 0.3;

    private readonly SearchSpace space = new(Problem.Of(component, sample));

    /// <summary>From one of the plugin's starts, or from where the part came from; null if the part has no rows or no density.</summary>
    public double[]? Afresh(Allotment.Part part, Random random)
    {
        double total = StateVectors.Total(part.Counts);
        if (!(total >= 1))
            return null;
        var blurred = new double[sample.Count];
        for (int row = 0; row < blurred.Length; row++)
            blurred[row] = part.Counts[row] + (part.IsSharp ? 0 : Blur) * total * sample.Points.Weight(row) / sample.Size;
        (int[] rows, double[] times) = RowDraws.Spread(blurred, StartRows);
        var problem = Problem.Of(component, sample.Take(rows, times));
        var objective = new Objective(space, problem.Likelihood(), problem.Size, cancellation);

        List<double[]> starts = Starts.Offered(problem, space);
        starts.Add(ToSearch(part.Parameters));
        int choice = part.IsSharp ? 0 : random.Next(Math.Max(starts.Count, 2));
        double[] start = choice < starts.Count ? starts[choice] : Starts.Centre(objective, problem.Scale);
        Summit summit = new Newton(objective).Climb(start, StartTolerance, part.IsSharp ? SharpIterations : StartIterations);
        return double.IsFinite(summit.Value) ? component.Restriction.Expand(objective.Parameters(summit.Point)) : null;
    }

    /// <summary>One Newton step on the rows under these counts, which is all the maximization that EM needs (Lange 1995).</summary>
    /// <param name="parameters">Where the step begins.</param>
    /// <param name="there">The terms at those parameters.</param>
    /// <param name="counts">For each row.</param>
    /// <param name="stretch">A second result lies so many times as far along the step.</param>
    public (double[] Plain, double[] Stretched) Step(double[] parameters, TermsAt there, double[] counts, double stretch)
    {
        double[] z = ToSearch(parameters);
        var slopes = new Objective(space, new Weighted(_ => there, counts, 2), sample.Size, cancellation);
        var step = new NewtonStep(slopes);
        double value = slopes.Value(z);
        if (!double.IsFinite(value) || !slopes.Derivatives(z, value, step.Gradient, step.Hessian))
            return (parameters, parameters);
        step.Find(z, pinned: -1);
        double strides = 0;
        for (int i = 0; i < z.Length; i++)
            strides = Math.Max(strides, Math.Abs(step[i]) / space.Coordinates[i].Stride(z[i]));

        Objective? heights = strides < SafeStep && !step.IsShifted
            ? null
            : new Objective(space, new Weighted(terms.At, counts, 0), sample.Size, cancellation);
        double[] Along(double share)
        {
            var point = new double[z.Length];
            for (int i = 0; i < z.Length; i++)
                point[i] = space.Coordinates[i].Clamp(z[i] + share * step[i]);
            return point;
        }

        double taken = Math.Min(1, 1 / strides);
        for (int cuts = 0; cuts < MostCuts; cuts++, taken *= Cut)
        {
            if (heights is null || heights.Value(Along(taken)) > value)
                return (FromSearch(Along(taken)), FromSearch(Along(Math.Min(stretch * taken, 1 / strides))));
        }
        return (parameters, parameters);
    }

    private double[] FromSearch(double[] z) => component.Restriction.Expand(space.ToParameters(z));

    private double[] ToSearch(double[] parameters) => space.ToSearch(component.Restriction.Reduce(parameters));

    private sealed class Weighted(Func<ReadOnlySpan<double>, TermsAt> termsAt, double[] counts, int order) : ILikelihood
    {
        public int DerivativeOrder => order;

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            gradient.Clear();
            hessian.Clear();
            return termsAt(parameters).AddWeighted(0, counts, gradient, hessian);
        }
    }
}
