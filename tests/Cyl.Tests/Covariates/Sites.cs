using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

/// <summary>Made-up rows with a number x, an angle z and a factor site.</summary>
internal static class Sites
{
    public static readonly double[] Law = [2, 0.5, 1, 1, 0.4];

    /// <summary>
    /// Each unit of x multiplies the value by exp 0.3 and turns the angle, and the north doubles the value.
    /// </summary>
    public static (double Angle, double Value, double X, double Z, string Site)[] Rows(int count, int seed = 1)
    {
        Observations plain = At("WeiSSVM", Law).Simulate(count, seed);
        var random = new SeededRandom(seed);
        return
        [
            .. from row in Enumerable.Range(0, count)
               let x = random.NextNormal()
               let site = row % 3 == 0 ? "north" : "east"
               let value = plain.Values[row] * Math.Exp(0.3 * x) * (site == "north" ? 2 : 1)
               select (Circle.Wrap(plain.Angles[row] + 2 * Math.Atan(0.4 * x)),
                   value, x, Math.Tau * random.NextDouble(), site),
        ];
    }

    public static string Text(int count, int seed = 1) => "angle_rad,value,x,z,site\n"
        + string.Concat(Rows(count, seed).Select(row => Csv.Row(row.Angle, row.Value, row.X, row.Z, row.Site) + "\n"));

    public static DataSet Data(int count, int seed = 1) => Of(Rows(count, seed));

    public static DataSet Of((double Angle, double Value, double X, double Z, string Site)[] rows) =>
        new DataSet(Observations.OnCircle([.. rows.Select(row => row.Angle)], [.. rows.Select(row => row.Value)]))
            .WithCovariate("x", [.. rows.Select(row => row.X)])
            .WithCovariate("z", [.. rows.Select(row => row.Z)])
            .WithCovariate("site", [.. rows.Select(row => row.Site)]);

    public static ComparisonResult Compare(DataSet data, params string[] models) =>
        Comparer.Compare(data, new() { Models = models });

    /// <summary>A model on these rows' designs, at moderate parameters and coefficients.</summary>
    public static Distribution Member(ModelCatalog catalog, string name, Sample sample, Random random)
    {
        Model model = catalog.Find(name, sample.Covariates, "rows");
        return model.At([.. RandomMember(model, random).Vector.Select(
            (value, i) => model.Parameters[i].IsCoefficient ? (value - 1.4) / 3 : value)]);
    }
}
