using System.Globalization;
using CsCheck;
using Cyl.Reports;
using Cyl.Reports.Comparison;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Tests.Reports;

public class TablesTests
{
    private static ComparisonResult Periwinkles => Fixtures.PeriwinkleResult;

    [Fact]
    public void The_terminal_shows_the_published_periwinkle_figures()
    {
        string[] lines = Periwinkles.ToTables().Squeezed();
        Assert.Contains("Angle direction_deg, in degrees (from the header)", lines);
        Assert.Contains("1 WeiSSVM 5 -168.57 347.13 349.53 354.30 0.00 0.702", lines);
        Assert.Contains("JohnsonWehrly WeiSSVM alpha = 1, lambda = 0 28.73 2 5.8e-7", lines);
        Assert.Contains("WeiSSVM alpha 2.01 0.25 1.57 to 2.57", lines);
        Assert.Contains("mu 1.242 0.071 1.104 to 1.381 71.2 (63.2 to 79.1)", lines);
        Assert.Contains("lambda 1.00† 0.53 to 1.00", lines);
    }

    [Fact]
    public void The_latex_has_a_heading_for_each_family_as_in_the_paper()
    {
        string[] lines = Periwinkles.ToTables(TableFormat.Latex).Squeezed();
        const string Symbols =
            @"$\hat{\alpha}$ & $\hat{\beta}$ & $\hat{\gamma}$ & $\hat{\mu}$ & $\hat{\kappa}$ & $\hat{\lambda}$";
        Assert.Contains($@"Model & {Symbols} & & & MLL & AIC & BIC \\", lines);
        Assert.Contains(
            @"KatoShimizu & 28.58 & 24.43 & 29.63 & 1.03 & 2.17 & 8.16 & 0.73 & 3.46 & $-$168.46 & 352.93 & 364.40 \\",
            lines);
        Assert.Equal(2, lines.Count(line => line.EndsWith(@"MLL & AIC & BIC \\", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_terminal_fits_100_columns_and_passes_no_control_character() => Gen.Select(
        Gen.Int[0, 3].Select(i => new[] { "x", "风", "a b", Samples.Hostile }[i]), Gen.Int[1, 60], Gen.Int[-300, 300])
        .ForCases(40, one =>
        {
            string name = string.Concat(Enumerable.Repeat(one.Item1, one.Item1.Length > 3 ? 1 : one.Item2));
            foreach (string line in Samples.Stretched(
                name, Math.Pow(10, one.Item3 % 2 == 0 ? one.Item3 : one.Item3 / 20))
                .ToTables().Split('\n'))
            {
                Assert.InRange(line.Length + line.Count(letter => letter is '风' or '向'), 0, 100);
                Assert.DoesNotContain(line, letter => char.IsControl(letter) || letter == '\u202e');
            }
        });

    [Fact]
    public void A_table_too_wide_for_the_terminal_is_split_and_loses_no_number()
    {
        var table = new Table("", [Column.Left("Name"), .. Enumerable.Range(0, 30).Select(_ => new Column("N"))]);
        table.Add(["row", .. Enumerable.Range(0, 30).Select(i => Cell.Fixed(1000 + i, 0))]);
        string[] rows =
            [.. TerminalFormat.Write(table).Squeezed().Where(line => line.StartsWith("row", StringComparison.Ordinal))];
        Assert.Equal(2, rows.Length);
        Assert.Equal(Enumerable.Range(1000, 30),
            rows.SelectMany(row => row.Split(' ')[1..]).Select(word => int.Parse(word, CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void A_split_table_drops_its_empty_rows_and_keeps_their_group()
    {
        var table = new Table(
            "", Column.Left("Group"), Column.Left("Row"), new("A"), new("B"))
        { KeyColumns = 2, IsGrouped = true };
        table.Add("g", "one", "1");
        table.Add("", "two", "2", "3");
        Assert.Equal(["g", "two", "3"],
            Assert.Single(table.Split([5, 5, 5, 5], gap: 0, limit: 15)[1].Rows).Select(cell => cell.Text));
    }

    [Theory]
    [InlineData(TableFormat.Terminal)]
    [InlineData(TableFormat.Markdown)]
    [InlineData(TableFormat.Latex)]
    public void Every_format_says_what_was_read_what_failed_and_what_to_beware_of(TableFormat format)
    {
        string text = (Samples.Stretched("Odd") with { Notes = ["Mind the gap."] }).ToTables(format);
        foreach (string part in (string[])["31 used of 40", "Odd (9)", "Odd failed: Odd.", "Mind the gap.",
            "Goodness of fit", "Held-out", "in blocks of 12"])
            Assert.Contains(part, text, StringComparison.Ordinal);
    }

    [Fact]
    public void Limits_edge_references_and_missing_p_values_are_marked()
    {
        ComparisonResult result = Periwinkles with
        {
            Models = [Periwinkles.Models[0] with { Status = FitStatus.Limit, Cause = "it runs off" }],
            Tests =
            [
                new() { Null = "A", Alternative = "B", Statistic = 4000, Df = 1, Reference = TestReference.EdgeMixture,
                    PValue = 0,
                Log10PValue = -870.7 },
                new() { Null = "C", Alternative = "D", Statistic = 3, Df = 6, Reference = TestReference.BootstrapOnly },
            ],
        };
        string[] lines = result.ToTables().Squeezed();
        Assert.Contains("* WeiSSVM is at a limit, not a maximum: it runs off.", lines);
        Assert.Contains("A B 4000.00 1 2.0e-871†", lines);
        Assert.Contains("C D 3.00 6 none", lines);
    }

    [Theory]
    [InlineData(0.123456, "0.123456")]
    [InlineData(100, "100")]
    [InlineData(2.5e-10, "2.5e-10")]
    public void A_held_value_is_shown_as_it_was_given(double value, string shown) =>
        Assert.Equal(Cell.Figure(shown) with { Mark = "‡" },
            EstimateTable.Estimate(new ParameterResult { Estimate = value, Fixed = true }, place: -2));

    [Fact]
    public void An_interval_far_wider_than_its_estimate_keeps_two_digits()
    {
        var rate =
            new ParameterResult { Estimate = 1.4e50, StandardError = 2.38e52, Lower = 5.6e-99, Upper = 3.3231e198 };
        ModelResult model =
            Periwinkles.Models[0] with { Parameters = new Dictionary<string, ParameterResult> { ["rate"] = rate } };
        Assert.Contains("WeiSSVM rate 1.4e50 2.4e52 5.6e-99 to 3.3e198",
            (Periwinkles with { Models = [model] }).ToTables().Squeezed());
    }

    [Fact]
    public void The_verdict_says_when_even_the_winner_fits_badly()
    {
        Observations one = Fixtures.At("WeiSSVM", 3, 1, 0, 2, 0).Simulate(600);
        double[] opposed = [.. one.Angles.ToArray().Select((angle, row) => row < 300 ? angle : angle + Math.PI)],
            values = one.Values.ToArray();
        int[] order = [.. Enumerable.Range(0, 600)];
        new Random(1).Shuffle(order);
        var twoLobes =
            Observations.OnCircle([.. order.Select(row => opposed[row])], [.. order.Select(row => values[row])]);
        Assert.EndsWith("Yet even WeiSSVM fits badly: --auto searches for a better model.",
            Verdict.Of(Samples.Compare(twoLobes, "WeiSSVM")), StringComparison.Ordinal);
        Assert.DoesNotContain("badly", Verdict.Of(Samples.Compare(one, "WeiSSVM")), StringComparison.Ordinal);
    }

    [Fact]
    public void The_csv_is_one_rectangle_at_full_precision_and_its_warnings_go_to_standard_error()
    {
        (int exit, string csv, string error) =
            Fixtures.RunCyl("compare", Fixtures.Periwinkles, "--format", "csv", "--models", "WeiSSVM,Independence");
        string[][] rows = [.. csv.TrimEnd().Split('\n').Select(line => line.Split(','))];
        Assert.Equal(0, exit);
        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        Assert.Equal([2, 1, 9], rows[1..].GroupBy(row => row[0]).Select(table => table.Count()));
        Assert.Equal(
            347.13228, double.Parse(rows[1][Array.IndexOf(rows[0], "aic")], CultureInfo.InvariantCulture), 1e-5);
        Assert.Equal("WeiSSVM", rows[3][Array.IndexOf(rows[0], "alternative")]);
        Assert.Contains("With 31 rows", error, StringComparison.Ordinal);
        Assert.Contains("direction_deg, in degrees", error, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_stay_text_in_every_format()
    {
        ComparisonResult result = Samples.Stretched(Samples.Hostile);
        Assert.Contains("ranking,'=1+1 ", result.ToTables(TableFormat.Csv), StringComparison.Ordinal);
        Assert.DoesNotMatch("(^|,|\n)\"?=", result.ToTables(TableFormat.Csv));
        Assert.DoesNotMatch(@"(?<!\\)(<b|\[l|\$|://)", result.ToTables(TableFormat.Markdown));
        Assert.DoesNotMatch(@"\\input|风|\u001b|(?<!\\)#", result.ToTables(TableFormat.Latex));
        Assert.DoesNotMatch(
            "<b>|\u001b|\u202e", new ComparisonReport(result with { Observations = null }, Fixtures.Catalog).ToHtml());
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        static string All(ComparisonResult result) =>
            string.Concat(Enum.GetValues<TableFormat>().Select(format => result.ToTables(format)))
                + new ComparisonReport(result, Fixtures.Catalog).ToHtml();
        ComparisonResult result = Periwinkles with
        {
            Models = [.. Periwinkles.Models.Take(1)],
            Options = new ComparisonOptions { Threads = 1, Seed = -5 }
        };
        (string expected, CultureInfo before, var odd) = (All(result), CultureInfo.CurrentCulture,
            (CultureInfo)CultureInfo.InvariantCulture.Clone());
        odd.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~" };
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.Equal(expected, All(result));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
