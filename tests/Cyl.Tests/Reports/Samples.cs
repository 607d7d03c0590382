using System.Globalization;
using System.Xml.Linq;
using Cyl.Reports;

namespace Cyl.Tests.Reports;

/// <summary>Results to show, and ways to read a figure back.</summary>
internal static class Samples
{
    public const string Hostile =
        "=1+1 </title><b>a&b</b> $x^2$ \\input{y} | [l](http://e.x) %#_~ \u001b[31m\u202e\n风向 µ";

    private static readonly Lazy<ComparisonReport> periwinkleReport = new(() =>
        new ComparisonReport(Fixtures.PeriwinkleResult, Fixtures.Catalog));

    public static ComparisonReport PeriwinkleReport => periwinkleReport.Value;

    /// <summary>
    /// The periwinkle result with every optional figure, the given name everywhere, and its numbers multiplied.
    /// </summary>
    public static ComparisonResult Stretched(string name, double factor = 1)
    {
        ComparisonResult result = Fixtures.PeriwinkleResult;
        ParameterResult Scaled(ParameterResult one) => one.Period is not null ? one
            : one with
            {
                Estimate = one.Estimate * factor,
                StandardError = one.StandardError * factor,
                Lower = one.Lower * factor,
                Upper = one.Upper * factor
            };
        return result with
        {
            Data = result.Data with
            {
                Source = name,
                DirectionColumns = [name],
                ValueColumn = name,
                Rows = 40,
                SetAside = new Dictionary<string, long> { [name] = 9 }
            },
            Options = new ComparisonOptions { Bootstrap = 999, Folds = 5 },
            Resampling = new ResamplingSummary(999, 3, 12),
            Notes = [name],
            Tests = [.. result.Tests.Select(test => test with
            {
                Null = name, Alternative = name, Hypothesis = name, Statistic = test.Statistic * factor,
                BootstrapPValue = 0.001,
                    BootstrapFailed = 12,
            })],
            Models =
            [
                .. result.Models.Select(model => model with
                {
                    Name = name + model.Name,
                    LogLikelihood = model.LogLikelihood * factor, Aic = model.Aic * factor, Aicc = model.Aicc * factor,
                    Bic = model.Bic * factor,
                    DeltaAic = model.DeltaAic * factor, WinShare = 0.25,
                    GoodnessOfFit = new GoodnessOfFitResult(factor, 0.5, 2, true),
                    CrossValidation = new CrossValidationResult(-170 * factor, -factor, factor, 0),
                    Parameters = model.Parameters.ToDictionary(pair => name + pair.Key, pair => Scaled(pair.Value)),
                }),
                new ModelResult { Name = name, Status = FitStatus.Failed, Cause = name },
            ],
        };
    }

    public static ComparisonResult Compare(Observations rows, params string[] models) =>
        Fixtures.Comparer.Compare(new DataSet(rows), new ComparisonOptions { Models = models });

    public static Figure Named(this ComparisonReport report, string name) =>
        report.Figures.Single(figure => figure.Name == name);

    public static IEnumerable<XElement> Elements(this Figure figure, string tag) =>
        XDocument.Parse(figure.Svg).Descendants().Where(element => element.Name.LocalName == tag);

    public static double Number(this XElement element, string attribute) =>
        double.Parse(element.Attribute(attribute)!.Value, CultureInfo.InvariantCulture);

    /// <summary>The vertices of a path of straight lines.</summary>
    public static (double X, double Y)[] Vertices(this XElement path) =>
    [
        .. path.Attribute("d")!.Value
            .Split(['M', ' ', 'z'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))
            .Chunk(2)
            .Select(pair => (pair[0], pair[1])),
    ];

    /// <summary>A line's words, with single spaces between them.</summary>
    public static string[] Squeezed(this string text) =>
        [.. text.Split('\n').Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))];
}
