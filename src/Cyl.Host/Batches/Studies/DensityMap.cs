using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using MathNet.Numerics.LinearAlgebra;

namespace Cyl.Host.Batches.Studies;

/// <summary>A model's log-densities at fixed points, as a function of its search coordinates.</summary>
internal sealed class DensityMap(SearchSpace space, Sample points, CancellationToken cancellation)
{
    private const double Step = 1e-5, Collinear = 1e-6;

    public SearchSpace Space => space;

    /// <summary>The log-density of each point given those before it.</summary>
    public static double[] Terms(Model model, double[] parameters, Sample points) =>
        Problem.Of(model, points).Contributions(parameters);

    /// <summary>
    /// The parameters whose log-densities are nearest to these, by Levenberg and Marquardt's method within the box.
    /// </summary>
    public double[] Match(double[] start, double[] expected, int maxSteps)
    {
        Vector<double> target = Vector<double>.Build.Dense(expected);
        double[] z = space.ToSearch(start);
        Vector<double> residual = target - At(z);
        double damping = 1e-4;
        for (int step = 0; step < maxSteps && damping < 1e4 && residual.InfinityNorm() > 1e-13; step++)
        {
            Vector<double>[] derivatives = [.. z.Select((_, i) => Derivative(z, i))];
            bool IsPinned(int i) =>
                derivatives[i] * residual > 0 ? z[i] >= space.Coordinates[i].Upper : z[i] <= space.Coordinates[i].Lower;
            Matrix<double> jacobian = Matrix<double>.Build.DenseOfColumnVectors(
                derivatives.Select((derivative, i) => IsPinned(i) ? derivative * 0 : derivative));
            Matrix<double> normal = jacobian.TransposeThisAndMultiply(jacobian);
            normal.SetDiagonal(normal.Diagonal() * (1 + damping) + 1e-14);
            double[] trial = space.Along(z, [.. normal.Solve(jacobian.TransposeThisAndMultiply(residual))], share: 1);
            Vector<double>? left = Array.TrueForAll(trial, double.IsFinite) ? target - At(trial) : null;
            (z, residual, damping) = left?.L2Norm() < residual.L2Norm()
                ? (trial, left, damping / 10)
                : (z, residual, Math.Max(damping, 1e-8) * 10);
        }
        return space.ToParameters(z);
    }

    /// <summary>What each parameter is at this vector: regular, on an edge, or not identified.</summary>
    public TrueParameter[] Describe(double[] vector)
    {
        IReadOnlyList<Parameter> parameters = space.Model.Parameters;
        double[] z = space.ToSearch(vector);
        Vector<double> here = At(z);
        bool HasNoEffect(int i) => ((double[])[-0.3, 0.3])
            .All(move => (At(space.Moved(z, i, move)) - here).InfinityNorm() <= 1e-9 * (1 + here.InfinityNorm()));

        // At a zero amplitude, half a turn of its phase with the other signs changed gives the same density, and fits
        // report either.
        bool HasEquivalent(int i) => parameters.Where((amplitude, j) => amplitude.Phase is not null && vector[j] == 0)
            .Any(amplitude => amplitude.Phase == parameters[i].Name
                || (vector[i] != 0 && amplitude.Negates.Contains(parameters[i].Name)));
        ParameterCase[] cases = [.. parameters.Select((parameter, i) =>
            HasEquivalent(i) || HasNoEffect(i) ? ParameterCase.Unidentified
                : parameter.Period is null && (vector[i] == parameter.Lower || vector[i] == parameter.Upper)
                    ? ParameterCase.Edge
                : ParameterCase.Regular)];

        // A parameter that drops out for any other reason, as a mixture's empty component does, lets the rest trade
        // places too.
        bool FollowsZeroAmplitude(int i) => parameters.Where((_, j) => vector[j] == 0)
            .Any(amplitude => amplitude.Phase == parameters[i].Name || amplitude.Negates.Contains(parameters[i].Name))
            || Enumerable.Range(0, z.Length).Any(j => cases[j] == ParameterCase.Edge && IsPhaseOf(z, i, j));
        if (Enumerable.Range(0, z.Length).Any(i => cases[i] == ParameterCase.Unidentified && !FollowsZeroAmplitude(i)))
            cases =
                Array.ConvertAll(cases, found => found == ParameterCase.Unidentified ? found : ParameterCase.Singular);

        // The information is singular where the scores are linearly dependent.
        (int Index, Vector<double> Score)[] scores =
            [.. Enumerable.Range(0, z.Length).Where(i => cases[i] != ParameterCase.Edge && !HasNoEffect(i))
            .Select(i => (i, Derivative(z, i))).Where(pair => double.IsFinite(pair.Item2.L2Norm()))];
        if (scores.Length > 0 && scores.Length < points.Count)
        {
            var parts = Matrix<double>.Build.DenseOfColumnVectors(scores.Select(pair => pair.Score.Normalize(2))).Svd();
            foreach ((int column, (int i, _)) in scores.Index())
            {
                bool isDependent = Enumerable.Range(0, scores.Length)
                    .Any(row => parts.S[row] < Collinear && Math.Abs(parts.VT[row, column]) > 1e-3);
                cases[i] = isDependent && cases[i] == ParameterCase.Regular ? ParameterCase.Singular : cases[i];
            }
        }
        return [.. parameters.Select(
            (parameter, i) => new TrueParameter(parameter.Name, vector[i], parameter.Period, cases[i]))];
    }

    // An amplitude need not be declared as one. Just off its edge, half a turn of its phase reverses its effect.
    private bool IsPhaseOf(double[] z, int phase, int amplitude)
    {
        if (space.Model.Parameters[phase].Period is not double period)
            return false;
        double[] near = space.Moved(z, amplitude, z[amplitude] < space.Coordinates[amplitude].Upper ? Step : -Step);
        double[] turned = space.ToParameters(near);
        turned[phase] += period / 2;
        Vector<double> here = At(z), effect = At(near) - here, reversed = At(space.ToSearch(turned)) - here;
        return (effect + reversed).L2Norm() < 0.02 * (effect - reversed).L2Norm();
    }

    private Vector<double> At(double[] z)
    {
        cancellation.ThrowIfCancellationRequested();
        return Vector<double>.Build.Dense(Terms(space.Model, space.ToParameters(z), points));
    }

    private Vector<double> Derivative(double[] z, int index)
    {
        double[] above = space.Moved(z, index, Step), below = space.Moved(z, index, -Step);
        return (At(above) - At(below)) / (above[index] - below[index]);
    }
}
