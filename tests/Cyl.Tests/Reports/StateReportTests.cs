using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Cyl.Host.Utilities;
using Cyl.Reports;
using Cyl.Reports.Drawing;
using Cyl.Tests.Data;

namespace Cyl.Tests.Reports;

public class StateReportTests
{
    private const string Chain = "GammaVonMises:hmm2";

    private static readonly Lazy<ComparisonResult> walk =
        new(() => Fixtures.Comparer.Compare(Walk(300), new() { Models = [Chain] }));
    private static readonly Lazy<ComparisonReport> report =
        new(() => new ComparisonReport(walk.Value, Fixtures.Catalog));

    [Fact]
    public void The_tables_give_each_state_its_share_its_dwell_in_hours_and_its_transitions()
    {
        ModelResult fit = walk.Value.Best!;
        (double leaves, double returns) = (fit.Parameters["move1to2"].Estimate, fit.Parameters["move2to1"].Estimate);
        string text = walk.Value.ToTables();
        double First(string pattern) =>
            double.Parse(Regex.Match(text, pattern + @" +([\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.Equal(returns / (leaves + returns), First("\n +share"), 0.005);
        Assert.Equal(0.5 / leaves, First(@"dwell \(h\)"), 0.005);
        Assert.Equal(1 - leaves, First("-\n1"), 0.0005);
        Assert.Equal(text, ComparisonResult.FromJson(walk.Value.ToJson()).ToTables());
        Assert.Contains($"## Transitions of {Chain}\n\n| From state |", walk.Value.ToTables(TableFormat.Markdown));
        text = walk.Value.ToTables(TableFormat.Csv).Replace(',', ' ');
        Assert.Equal(1 / returns, First("state2.meanDwell"), 1e-9);
        Assert.Equal(returns, First("state2.to1"), 1e-9);
        Assert.Matches(@$"\n{Chain} & 1 & .*\n & 2 & ", walk.Value.ToTables(TableFormat.Latex));
    }

    [Fact]
    public void The_map_draws_each_step_in_the_colour_of_its_state_and_in_true_proportion_across_the_date_line()
    {
        Assert.Empty(report.Value.Warnings);
        Figure map = report.Value.Named("track-GammaVonMises_hmm2");
        RowStates states = RowStates.Of(walk.Value.Fitted(Fixtures.Catalog), walk.Value.Rows!);
        double[] PixelsPerKilometre(int state)
        {
            double[] steps = [.. Enumerable.Range(0, states.Count).Where(row => states.MostLikely[row] == state)
                .Select(row => states.Sample.Points.Values[row]).OrderDescending()];
            double[] drawn = [.. Strokes(map, state).OrderDescending()];
            Assert.Equal(steps.Length, drawn.Length);
            return [.. drawn.Zip(steps, (pixels, step) => pixels / step).Take(20)];
        }

        double[] scales = [.. PixelsPerKilometre(1)];
        Assert.Equal(1, scales.Max() / scales.Min(), 0.03);
        Assert.Equal(1, PixelsPerKilometre(0)[0] / scales[0], 0.1);
    }

    [Fact]
    public void The_series_has_two_dots_for_each_row_in_the_colour_of_its_state()
    {
        RowStates states = RowStates.Of(walk.Value.Fitted(Fixtures.Catalog), walk.Value.Rows!);
        Figure series = report.Value.Named("series-GammaVonMises_hmm2");

        // The first step has no turn.
        foreach (int state in (int[])[0, 1])
        {
            int rows = states.MostLikely.Count(k => k == state);
            Assert.Equal(2 * rows - (states.MostLikely[0] == state ? 1 : 0), Strokes(series, state).Count());
        }
        Assert.Contains("one step ahead", report.Value.Named("residuals-GammaVonMises_hmm2").Svg);
    }

    [Fact]
    public void The_page_stays_small_on_a_long_track()
    {
        DataSet data = Walk(9600);
        ComparisonResult result = walk.Value with { Rows = data };
        var page = new ComparisonReport(result, Fixtures.Catalog);
        Assert.Contains("segments of 60 rows", page.Named("shares-GammaVonMises_hmm2").Caption);
        Assert.InRange(page.ToHtml().Length, 100_000, 350_000);
    }

    [Fact]
    public void Of_a_search_only_the_leaders_are_drawn()
    {
        ComparisonResult result = Fixtures.PeriwinkleResult;
        result =
            result with { Models = [.. Enumerable.Range(1, 9).Select(rank => result.Models[0] with { Rank = rank })] };
        var page = new ComparisonReport(result with { Options = new() { Models = ["auto"] } }, Fixtures.Catalog);
        Assert.Equal(6, page.Figures.Count(figure => figure.Name.StartsWith("density-", StringComparison.Ordinal)));
    }

    [Fact]
    public void Describe_gives_each_state_its_closed_forms()
    {
        string[] call = ["describe", "--model", Chain, "--parameters",
            "alpha1=2,beta1=4,mu1=0,kappa1=1,alpha2=3,beta2=0.5,mu2=1,kappa2=2,move1to2=0.1,move2to1=0.4"];
        JsonElement second =
            JsonDocument.Parse(Fixtures.RunCyl([.. call, "--format", "json"]).Out).RootElement.GetProperty("states")[1];
        Assert.Equal(0.2, second.GetProperty("share").GetDouble(), 1e-12);
        Assert.Equal(2.5, second.GetProperty("meanDwell").GetDouble(), 1e-12);
        Assert.Equal(6, second.GetProperty("summary").GetProperty("mean").GetDouble(), 1e-9);
        Assert.Matches(@"\n2 +0\.400000 +0\.600000\n", Fixtures.RunCyl(call).Out);
    }

    // The lengths in pixels of the lines and dots in a state's colour.
    private static IEnumerable<double> Strokes(Figure figure, int state)
    {
        string colour = "#" + Palette.OfState(state).ToString()[3..];
        foreach (XElement path in figure.Elements("path").Where(path => path.Attribute("stroke")?.Value == colour))
        {
            (double x, double y) = (0, 0);
            foreach (Match move in Regex.Matches(path.Attribute("d")!.Value, @"h0|[ML]([\d.]+) ([\d.]+)"))
            {
                double At(int group, double still) =>
                    move.Value == "h0" ? still : double.Parse(move.Groups[group].Value, CultureInfo.InvariantCulture);
                if (move.Value[0] != 'M')
                    yield return double.Hypot(At(1, x) - x, At(2, y) - y);
                (x, y) = (At(1, x), At(2, y));
            }
        }
    }

    // Half-hourly positions at 60 degrees north, of an animal that rests and travels.
    private static DataSet Walk(int steps)
    {
        Observations drawn = Fixtures.At(Chain, 2, 8, 0, 0.5, 4, 2, 0, 2, 0.1, 0.3).Simulate(steps + 1);
        var text = new StringBuilder("time,lon,lat\n");
        (double longitude, double latitude, double heading) = (179.999, 60, 0);
        for (int row = 0; row <= steps; row++)
        {
            DateTime time = new DateTime(2020, 1, 1).AddMinutes(30 * row);
            text.Append(Text.Invariant($"{time:s},{Math.IEEERemainder(longitude, 360):F7},{latitude:F7}\n"));
            heading += drawn.Angles[row];
            longitude += drawn.Values[row] * Math.Cos(heading) / 55.8;
            latitude += drawn.Values[row] * Math.Sin(heading) / 111.4;
        }
        return Tables.Read(text.ToString(), new() { TrackLonLat = ["lon", "lat"], Time = "time" });
    }
}
