using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;

namespace Cyl.Tests.RegimeModels;

/// <summary>Mixtures and chains to test with, and short records to try them on.</summary>
internal static class Chains
{
    /// <summary>Resting and travelling, with stays of 10 and 5 steps.</summary>
    public static Distribution Walker { get; } =
        Fixtures.At("GammaVonMises:hmm2", 1.5, 5, 3, 0.6, 3, 1, 0, 2, 0.1, 0.2);

    public static Distribution TwoWinds { get; } = Fixtures.At("WeibullVonMises:mix2", 2, 1, -1, 3, 3, 0.4, 2, 4, 0.65);

    /// <summary>The rows in a few tracks, with gaps of up to so many steps.</summary>
    public static RowOrder BrokenOrder(int count, Random random, int longestGap = 3)
    {
        var order = new RowOrder.Builder();
        (int track, long step) = (0, 0);
        for (int row = 0; row < count; row++)
        {
            order.Add(track, step);
            int kind = random.Next(6);
            (track, step) = kind == 0
                ? (track + 1, 0)
                : (track, step + 1 + (kind == 1 ? random.Next(1, longestGap + 1) : 0));
        }
        return order.Finish();
    }

    public static ComparisonResult Compare(Observations rows, params string[] models) =>
        Fixtures.Comparer.Compare(new DataSet(rows), new ComparisonOptions { Models = models });

    public static Fit Fit(string model, Sample sample, ModelCatalog catalog = null) => Optimizer.Maximize(
        Problem.Of((catalog ?? Fixtures.Catalog).Find(model), sample), [], new FitSettings(1, null, default));

    public static string Csv(Observations rows) => "angle_rad,value\n"
        + string.Concat(Enumerable.Range(0, rows.Count)
            .Select(row => Host.Utilities.Csv.Row(rows.Angles[row], rows.Values[row]) + "\n"));
}

/// <summary>
/// A Laplace value, with a kink at its centre, and a uniform angle. It has the required contract only.
/// </summary>
internal sealed class Kinked : ICylindricalModel
{
    public string Name => "Kinked";

    public Support Support => Support.Real;

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Real("centre"), Parameter.Positive("scale")];

    public IReadOnlyList<Submodel> Submodels => [];

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(parameters[0], parameters[1]);

    private sealed class Member(double centre, double scale) : ICylindricalDistribution
    {
        public double LogDensity(double angle, double value) =>
            -Math.Abs(value - centre) / scale - Math.Log(2 * scale * Math.Tau);

        public (double Angle, double Value) Sample(Random random) => (Math.Tau * random.NextDouble(),
            centre + scale * Math.Log((1 - random.NextDouble()) / (1 - random.NextDouble())));
    }
}

/// <summary>A bundled model with nothing but its density and its sampler.</summary>
internal sealed class DensityOnly(string name) : ICylindricalModel
{
    private readonly ICylindricalModel plugin = (ICylindricalModel)Fixtures.Catalog.Find(name).Plugin;

    public string Name => "Bare";

    public Support Support => plugin.Support;

    public IReadOnlyList<Parameter> Parameters => plugin.Parameters;

    public IReadOnlyList<Submodel> Submodels => [];

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(plugin.At(parameters));

    private sealed class Member(ICylindricalDistribution inner) : ICylindricalDistribution
    {
        public double LogDensity(double angle, double value) => inner.LogDensity(angle, value);

        public (double Angle, double Value) Sample(Random random) => inner.Sample(random);
    }
}
