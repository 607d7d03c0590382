using System.Xml.Linq;
using CsCheck;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using Cyl.Reports;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Figures;

namespace Cyl.Tests.Reports;

public class FigureTests
{
    private static readonly AngleDisplay bearings = new(AngleUnit.Degrees, IsSigned: false);

    [Fact]
    public void Every_ranked_model_has_its_figures_and_all_share_their_axes()
    {
        ComparisonReport report = Samples.PeriwinkleReport;
        Assert.Empty(report.Warnings);
        Assert.Equal(3 + 4 * 6, report.Figures.Select(figure => figure.Name).Distinct().Count());
        Assert.Single(report.Figures
            .Where(figure => figure.Name.StartsWith("density-", StringComparison.Ordinal))
            .Select(figure =>
                string.Join(' ', figure.Elements("text").Where(text => text.Attribute("font-weight") is null)))
            .Distinct());
        string[] ids = [.. report.Figures.SelectMany(figure => figure.Elements("clipPath"))
            .Select(clip => clip.Attribute("id")!.Value)];
        Assert.Equal(ids.Distinct(), ids);
    }

    // Read back from the drawing: the share of fresh draws inside the outline, placed by the labels of the axes.
    [Theory]
    [InlineData(ValueScale.Linear)]
    [InlineData(ValueScale.Log)]
    public void The_drawn_contour_encloses_half_of_the_mass(ValueScale scale)
    {
        ComparisonResult result = Samples.Compare(Fixtures.At("WeiSSVM", 2, 1, 0.3, 1.2, 0.5).Simulate(400), "WeiSSVM");
        Figure figure = new ComparisonReport(result, Fixtures.Catalog, new ReportOptions { ValueScale = scale })
            .Named("density-WeiSSVM");
        XElement Label(string text, string anchor) => figure.Elements("text")
            .Single(label => label.Value == text && label.Attribute("text-anchor")?.Value == anchor);
        (double zero, double quarter) = (Label("0", "middle").Number("x"), Label("π/2", "middle").Number("x"));
        (double one, double two) = (Label("1", "end").Number("y") - 3.85, Label("2", "end").Number("y") - 3.85);
        (double X, double Y)[] outline =
            figure.Elements("path").First(path => path.Attribute("stroke-width")?.Value == "2").Vertices();

        Observations draws = result.Fitted(Fixtures.Catalog).Simulate(20_000, seed: 99);
        int inside = Enumerable.Range(0, draws.Count).Count(row =>
        {
            double x = zero + (quarter - zero) * draws.Angles[row] / (Math.PI / 2);
            double y = one
                + (two - one) * (scale == ValueScale.Log ? Math.Log2(draws.Values[row]) : draws.Values[row] - 1);
            return outline.Zip([.. outline[1..], outline[0]], (a, b) =>
                (a.Y > y) != (b.Y > y) && x < a.X + (y - a.Y) / (b.Y - a.Y) * (b.X - a.X))
                .Count(crosses => crosses) % 2 == 1;
        });
        Assert.Equal(0.5, inside / 20_000.0, 0.015);
    }

    [Theory]
    [InlineData("wind_direction_deg", "auto", "Compass", 60)]
    [InlineData("wind_direction_deg", "math", "Mathematical", 30)]
    [InlineData("phase_deg", "auto", "Mathematical", 30)]
    [InlineData("phase_deg", "compass", "Compass", 60)]
    public void Data_from_30_degrees_point_where_the_stated_orientation_says(string column, string flag, string stated,
        double degreesAboveRight)
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        string file = scratch.Write("data.csv", $"{column},speed\n" + string.Concat(Enumerable.Range(0, 60).Select(_ =>
            Text.Invariant($"{28.5 + 3 * random.NextDouble()},{5 + random.NextDouble()}\n"))));
        Assert.Equal(0, Fixtures.RunCyl(
            "compare", file, "--models", "MardiaSutton", "--orientation", flag, "--figures", scratch.Folder).Exit);

        var rose = new Figure("rose", "", File.ReadAllText(scratch.PathOf("rose.svg")));
        (double X, double Y)[] sector =
            rose.Elements("path").Single(path => path.Attribute("stroke-width")?.Value == "0.5").Vertices();
        double Direction(IEnumerable<(double X, double Y)> points) => double.RadiansToDegrees(
            Math.Atan2(sector[0].Y - points.Average(point => point.Y), points.Average(point => point.X) - sector[0].X));
        Assert.Equal(degreesAboveRight, Direction(sector[1..]), 1.0);
        Assert.Equal(degreesAboveRight,
            Direction(rose.Elements("path").Where(path => path.Attribute("stroke-width")?.Value == "2.2").SkipLast(1)
                .SelectMany(Samples.Vertices)),
            2.0);
        Assert.Equal(degreesAboveRight + (stated == "Compass" ? -15 : 15),
            Direction(rose.Elements("text").Where(text => text.Value == "45°")
                .Select(text => (text.Number("x"), text.Number("y")))),
            2.0);
        Assert.Contains(
            rose.Elements("text"), text => text.Value.StartsWith($"{stated} orientation", StringComparison.Ordinal));
    }

    [Fact]
    public void The_seam_never_cuts_a_cluster() =>
        Gen.Select(Gen.Double[-4, 7], Gen.Double[0.001, 2.6]).ForCases(40, one =>
    {
        double[] angles = [.. Enumerable.Range(0, 101).Select(i => Circle.Wrap(one.Item1 + one.Item2 * (i - 50) / 50))];
        var axis = new AngleAxis(Observations.OnCircle(angles, angles), bearings, "a");
        Assert.Equal(2 * one.Item2, axis.Angles[^1] - axis.Angles[0], 1e-9);
        Assert.All(axis.Angles, angle => Assert.InRange(axis.Scale.Place(angle), 0, 1));
    });

    [Theory]
    [InlineData(10)]
    [InlineData(22.5)]
    [InlineData(1)]
    public void Evenly_spread_rounded_angles_fill_every_sector_alike(double step)
    {
        double[] angles =
            [.. Enumerable.Range(0, (int)(3 * 360 / step)).Select(i => double.DegreesToRadians(i * step))];
        var axis = new AngleAxis(Observations.OnCircle(angles, angles), bearings, "a");
        foreach (int wanted in (int[])[12, 18, 24, 36, 53, 72])
        {
            double[] edges = axis.Sectored(wanted);
            Assert.Single(edges.Zip(edges[1..], (from, to) =>
                axis.Tally.Between(from, to) + axis.Tally.Between(from + Math.Tau, to + Math.Tau))
                .Distinct());
        }
    }

    [Fact]
    public void Evenly_spread_rounded_values_give_bins_of_one_height() =>
        Gen.Select(Gen.Int[8, 72], Gen.Bool).ForCases(30, one =>
    {
        var tally = new Tally([.. Enumerable.Range(0, 900).Select(i => 0.1 * (1 + i % 150))], []);
        double[] edges = [.. tally.Edges(one.Item2 ? Scale.Log(0.04, 16, "") : Scale.Linear(0, 16, ""), one.Item1)
            .Where(edge => edge is > 0.05 - 1e-9 and < 15.05 + 1e-9)];
        Assert.All(edges.Zip(edges[1..], (from, to) => tally.Between(from, to) / (to - from)), height =>
            Assert.Equal(60, height, 1e-6));
    });

    [Theory]
    [InlineData(0, ValueScale.Linear)]
    [InlineData(1, ValueScale.Linear)]
    [InlineData(7, ValueScale.Linear)]
    [InlineData(1, ValueScale.Log)]
    public void The_outermost_bins_of_coarse_values_are_as_wide_as_the_rest(int lowest, ValueScale scale)
    {
        double[] values = [.. Enumerable.Range(0, 8000).Select(i => (double)lowest + i % 8)];
        var axis = new ValueAxis(Observations.OnCircle(values, values), new DataSummary(), scale);
        double[] edges = axis.Tally.Edges(axis.Scale, 60);
        IEnumerable<double> heights =
            edges.Zip(edges[1..], (from, to) => Math.Round(axis.Tally.Between(from, to) / (to - from), 6));
        Assert.Equal(Enumerable.Repeat(1000.0, 8), heights.Where(height => height > 0));
    }

    [Fact]
    public void A_table_of_counts_is_drawn_as_its_rows_would_be()
    {
        Observations rows = Fixtures.At("WeiSSVM", 2, 1, 0, 1, 0).Simulate(700);
        Observations counted = Observations.OnCircle(rows.Angles, rows.Values, [.. Enumerable.Repeat(3.0, 700)]);
        Observations listed = Observations.OnCircle([.. rows.Angles, .. rows.Angles, .. rows.Angles],
            [.. rows.Values, .. rows.Values, .. rows.Values]);
        ComparisonResult result = Samples.Compare(counted, "JohnsonWehrly");
        ComparisonReport first = new(result, Fixtures.Catalog);
        ComparisonReport second = new(result with { Observations = listed }, Fixtures.Catalog);
        foreach (string name in (string[])["rose", "histogram", "density-JohnsonWehrly"])
            Assert.Equal(second.Named(name).Svg, first.Named(name).Svg);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void Values_of_any_size_give_the_same_dots(double factor)
    {
        Observations rows = Fixtures.PeriwinkleResult.Observations!;
        ComparisonResult result = Samples.Compare(
            Observations.OnCircle(rows.Angles, [.. rows.Values.ToArray().Select(value => value * factor)]), "WeiSSVM");
        var report = new ComparisonReport(result, Fixtures.Catalog);
        static IEnumerable<double> Heights(ComparisonReport of) =>
            of.Named("density-WeiSSVM").Elements("circle").Take(31).Select(dot => dot.Number("cy"));
        Assert.Empty(report.Warnings);
        Assert.Equal(Heights(Samples.PeriwinkleReport), Heights(report));
    }

    [Fact]
    public void The_map_integrates_the_value_out_to_a_density_of_mass_one()
    {
        Distribution fitted = Fixtures.Catalog.InDimension(3).Find("WeiSSFVML").At([2, 0.5, 1, 0.4, 1, 0.5, 0.3]);
        Func<double[], double> height =
            SphereFigures.DirectionDensity(fitted, new Tally(fitted.Simulate(10_000).Values, []));

        // Fibonacci points cover the sphere evenly.
        double mass = 4 * Math.PI * Enumerable.Range(0, 2000).Average(i =>
        {
            (double z, double turn) = (1 - (2 * i + 1) / 2000.0, i * Math.PI * (3 - Math.Sqrt(5)));
            return Math.Exp(height([Math.Sqrt(1 - z * z) * Math.Cos(turn), Math.Sqrt(1 - z * z) * Math.Sin(turn), z]));
        });
        Assert.Equal(1, mass, 1e-3);
    }
}
