using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;

namespace Cyl.Tests;

internal static class Derivatives
{
    private const double Step = 1e-5;

    /// <summary>Holds a likelihood's gradient and Hessian against central differences.</summary>
    public static void AssertExact(Distribution member, Sample sample)
    {
        var objective = new Objective(Problem.Of(member.Model, sample), default);
        double[] z = objective.Space.ToSearch(member.Vector);
        (double[] Gradient, double[] Hessian) At(double[] at)
        {
            double[] gradient = new double[z.Length], hessian = new double[z.Length * z.Length];
            Assert.True(objective.Derivatives(at, objective.Value(at), gradient, hessian));
            return (gradient, hessian);
        }

        (double[] gradient, double[] hessian) = At(z);
        for (int i = 0; i < z.Length; i++)
        {
            (double[] above, double[] below) = (objective.Space.Moved(z, i, Step), objective.Space.Moved(z, i, -Step));
            Assert.Equal((objective.Value(above) - objective.Value(below)) / (2 * Step), gradient[i], 1e-4);
            double[] bends = [.. At(above).Gradient.Zip(At(below).Gradient, (up, down) => (up - down) / (2 * Step))];
            Assert.Equal(bends, hessian.AsSpan(i * z.Length, z.Length).ToArray(), (a, b) =>
                Math.Abs(a - b) < 1e-3 * (1 + Math.Abs(a)));
        }
    }
}
