using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Likelihoods.Regression;

/// <summary>
/// A <see cref="VariableWriter"/> for a plugin that has only its density. Its distributions are made once for each
/// pattern of its parameters, since a normalizing constant can cost more than many rows.
/// </summary>
/// <param name="model">The regression.</param>
/// <param name="sample">The rows.</param>
/// <param name="constants">The variables that have no predictor, as parameters.</param>
internal sealed class DifferencedVariables(RegressionModel model, Sample sample, double[] constants)
{
    // Beyond so many patterns the covariates are continuous, and only neighbouring rows share their distributions.
    private const int MaxPatterns = 512;

    private static readonly EqualityComparer<double[]> SamePattern = EqualityComparer<double[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), values => Vectors.Sum(values).GetHashCode());

    private readonly Dictionary<double[], Stencil> stencils = new(SamePattern);

    public void Write(
        int start, ReadOnlySpan<double> variables, int order, Span<double> terms, Span<double> derivatives)
    {
        int size = constants.Length, count = terms.Length;
        double[] values = [.. constants];
        Stencil? stencil = null;
        for (int i = 0; i < count; i++)
        {
            foreach (Predictor predictor in model.Predictors)
            {
                double variable = variables[predictor.Variable * count + i];
                values[predictor.Variable] = predictor.IsLogScaled ? Math.Exp(variable) : variable;
            }
            ReadOnlySpan<double> own = values.AsSpan(0, model.Base.Parameters.Count);
            if (stencil is null || !own.SequenceEqual(stencil.Parameters))
                stencil = StencilAt(own.ToArray());

            RowMove move = model.MoveAt(values);
            terms[i] = LogDensity(stencil.Law, start + i, move);
            if (order == 0)
                continue;
            CentralDifferences differences = Differentiate(stencil, start + i, move, terms[i], order);
            for (int j = 0, entry = size; j < size; j++)
            {
                derivatives[j * count + i] = differences.Gradient[j];
                for (int k = 0; k <= j && order > 1; k++)
                    derivatives[entry++ * count + i] = differences.Hessian[j * size + k];
            }
        }
    }

    // The points of a stencil are always asked for in the same order, so their count identifies them.
    private CentralDifferences Differentiate(Stencil stencil, int row, RowMove move, double term, int order)
    {
        int calls = 0;
        double At(double[] offsets)
        {
            RowMove further = model.MoveAt(offsets);
            return LogDensity(
                stencil.LawAt(calls++, offsets), row, new(move.LogScale + further.LogScale, move.Turn + further.Turn));
        }
        (double[] centre, double[] steps) = stencil.Shape;
        bool isMoved = centre.AsSpan().ContainsAnyExcept(0);
        var differences = new CentralDifferences(At, centre, isMoved ? At(centre) : term, steps);
        differences.AlongAxes();
        if (isMoved || order > 1)
            differences.AlongDiagonals();
        if (isMoved)
            differences.MoveGradientTo(new double[centre.Length]);
        return differences;
    }

    private double LogDensity(Distribution law, int row, RowMove move)
    {
        Observations points = sample.Points;
        double value = move.LogScale == 0 ? points.Values[row] : points.Values[row] * Math.Exp(-move.LogScale);
        if (!points.IsSpherical)
            return law.LogDensity(points.Angles[row] - move.Turn, value) - move.LogScale;
        Span<double> direction = stackalloc double[points.Dimension];
        for (int axis = 0; axis < direction.Length; axis++)
            direction[axis] = points.Component(axis)[row];
        return law.LogDensity(direction, value) - move.LogScale;
    }

    private Stencil StencilAt(double[] parameters)
    {
        lock (stencils)
        {
            if (stencils.TryGetValue(parameters, out Stencil? known))
                return known;
        }
        var made = new Stencil(model, sample, parameters);
        lock (stencils)
        {
            if (stencils.Count < MaxPatterns)
                stencils[parameters] = made;
        }
        return made;
    }

    /// <summary>The plugin's distributions at and around one vector of its parameters.</summary>
    private sealed class Stencil(RegressionModel model, Sample sample, double[] parameters)
    {
        private Distribution?[]? around;
        private Tuple<double[], double[]>? shape;

        public double[] Parameters => parameters;

        public Distribution Law { get; } = model.BaseAt(parameters);

        /// <summary>The offsets of its centre, which is one step inward beside a bound, and its steps.</summary>
        public Tuple<double[], double[]> Shape => shape ??= FindShape();

        public Distribution LawAt(int call, double[] offsets)
        {
            if (!offsets.AsSpan(0, parameters.Length).ContainsAnyExcept(0))
                return Law;
            Distribution?[] laws = around ??= new Distribution?[1 + offsets.Length * (offsets.Length + 1)];
            if (laws[call] is { } known)
                return known;
            Span<double> moved = stackalloc double[parameters.Length];
            for (int j = 0; j < moved.Length; j++)
                moved[j] = DifferenceSteps.Moved(model.Variables[j], parameters[j], offsets[j]);
            return laws[call] = model.BaseAt(moved);
        }

        private Tuple<double[], double[]> FindShape()
        {
            double[] centre = new double[model.Variables.Length], steps = new double[centre.Length];
            for (int j = 0; j < steps.Length; j++)
            {
                double value = j < parameters.Length ? parameters[j] : 0;
                steps[j] = DifferenceSteps.Of(model.Variables[j], value, DifferenceSteps.ForHessian, sample);
                centre[j] = DifferenceSteps.Inward(model.Variables[j], value, steps[j]) * steps[j];
            }
            return Tuple.Create(centre, steps);
        }
    }
}
