using Cyl.Numerics;

namespace Cyl.Host.Properties;

/// <summary>
/// The integral of a density by importance sampling, which works on a sphere of any dimension. The proposal is a sum of
/// heavy-tailed kernels about some of the model's draws. They only guide it: a wrong sampler costs precision, and does
/// not move the answer.
/// </summary>
internal sealed class SampledMass
{
    private const int Kernels = 64, BroadKernels = 6, HeldOut = 300, Batch = 20_000, MaxBatches = 60;
    private const double WantedError = 0.002;

    private readonly SimulatedPoints cloud;
    private readonly int dimension;

    // A kernel's direction is spherical Cauchy with ρ = 1 − gap, and its level has Student's law with two degrees of
    // freedom.
    private KernelSize size;

    private SampledMass(SimulatedPoints cloud) =>
        (this.cloud, dimension, size) = (cloud, cloud.Dimension, new KernelSize(Gap: 0.3, cloud.Spread / 2));

    /// <summary>The mass, and its standard error as a share of it.</summary>
    public static (double Value, double RelativeError) Of(
        Distribution distribution, Random random, CancellationToken cancellation)
    {
        var proposal = new SampledMass(new SimulatedPoints(distribution, Kernels + HeldOut, random));
        proposal.Tune();
        var point = new double[proposal.dimension + 1];
        double sum = 0, squares = 0, error = 1, count = 0;
        double logArea = Math.Log(2) + proposal.dimension / 2.0 * Math.Log(Math.PI)
            - Special.LogGamma(proposal.dimension / 2.0);
        while (count < Batch * MaxBatches && !(error < WantedError))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < Batch; i++)
            {
                proposal.Draw(random, point);
                double weight =
                    Math.Exp(proposal.cloud.LogDensity(point) + logArea) / proposal.Density(point, proposal.size);
                (sum, squares) = (sum + weight, squares + weight * weight);
            }
            count += Batch;
            error = Math.Sqrt(squares / (sum * sum) - 1 / count);
        }
        return (sum / count, double.IsFinite(error) ? error : 1);
    }

    // Chooses the gap and the width in turn, by the likelihood of the draws that are no kernel's centre.
    private void Tune()
    {
        double HeldOutScore(KernelSize tried) =>
            cloud.Points.Skip(Kernels).Sum(point => Math.Log(Density(point, tried)));
        double[] gaps = [.. Enumerable.Range(0, 24).Select(step => 0.9 * Math.Pow(0.65, step))];
        double[] widths = [.. Enumerable.Range(0, 10).Select(step => cloud.Spread * Math.Pow(0.7, step))];
        for (int round = 0; round < 2; round++)
        {
            size = gaps.Select(gap => size with { Gap = gap }).MaxBy(HeldOutScore);
            size = widths.Select(width => size with { Width = width }).MaxBy(HeldOutScore);
        }
    }

    // The first few kernels cover the whole sphere and a wide range of levels, which keeps every weight moderate.
    private KernelSize SizeOf(int kernel, KernelSize usual) => kernel < BroadKernels ? new(1, 2 * cloud.Spread) : usual;

    // Relative to the uniform law on the sphere.
    private double Density(double[] point, KernelSize usual)
    {
        double total = 0;
        for (int kernel = 0; kernel < Kernels; kernel++)
        {
            double[] centre = cloud.Points[kernel];
            (double g, double h) = SizeOf(kernel, usual);
            double chord = 0, z = (point[dimension] - centre[dimension]) / h, tail = 1 + z * z;
            for (int axis = 0; axis < dimension; axis++)
                chord += (point[axis] - centre[axis]) * (point[axis] - centre[axis]);
            double factor = g * (2 - g) / (g * g + (1 - g) * chord), term = 1 / (2 * h * tail * Math.Sqrt(tail));
            for (int power = 1; power < dimension; power++)
                term *= factor;
            total += term;
        }
        return total / Kernels;
    }

    // A Möbius map takes a uniform direction to a spherical Cauchy one (Kato and McCullagh 2020).
    private void Draw(Random random, double[] point)
    {
        int kernel = random.Next(Kernels);
        double[] centre = cloud.Points[kernel], shifted = SimulatedPoints.UniformDirection(dimension, random);
        (double g, double h) = SizeOf(kernel, size);
        double square = 0, share = 2 * random.NextDouble() - 1;
        for (int axis = 0; axis < dimension; axis++)
        {
            shifted[axis] += (1 - g) * centre[axis];
            square += shifted[axis] * shifted[axis];
        }
        for (int axis = 0; axis < dimension; axis++)
            point[axis] = g * (2 - g) * shifted[axis] / square + (1 - g) * centre[axis];
        point[dimension] = centre[dimension] + h * share / Math.Sqrt(1 - share * share + 1e-300);
    }

    private readonly record struct KernelSize(double Gap, double Width);
}
